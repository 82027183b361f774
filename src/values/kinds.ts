import { types } from 'node:util';
import { Verbatim } from '../ansi/verbatim';
import { type Fields, read } from './properties';

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** An object literal or one with no prototype, from any realm. */
export function isPlain(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  try {
    const prototype: unknown = Object.getPrototypeOf(value);
    return (
      prototype === Object.prototype || prototype === null || !Object.getPrototypeOf(prototype)
    );
  } catch {
    return false;
  }
}

/** An Error from any realm. */
export function isError(value: unknown): value is Error {
  if (typeof value !== 'object' || value === null) return false;
  try {
    if (value instanceof Error) return true;
    // The native check is slow, and needed only for what another realm made.
    return (
      !(value instanceof Object) && (types.isNativeError(value) || tagOf(value) === 'DOMException')
    );
  } catch {
    return false;
  }
}

/** Whether a Snapshot always copies such a value. Any other object may pass by reference. */
export function isCopied(value: unknown): value is object {
  return Array.isArray(value) || isPlain(value) || isError(value);
}

export function tagOf(value: object): unknown {
  return (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
}

/** The result of `raw` or of the `markup` tag: text that is final. */
export function isVerbatim(value: unknown): value is Verbatim {
  return types.isStringObject(value) && value instanceof Verbatim;
}

export function functionText(value: object): string {
  const name = read(value, 'name');
  return `[Function: ${typeof name === 'string' && name !== '' ? name : 'anonymous'}]`;
}

export function className(object: object): string {
  const name = read(Object(read(object, 'constructor')) as object, 'name') ?? tagOf(object);
  return typeof name === 'string' && name !== '' ? name : 'Object';
}
