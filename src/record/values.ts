import { types } from 'node:util';
import { Verbatim } from '../ansi/verbatim';
import type { Fields } from './record';
import { messageOf } from './report';

export const CIRCULAR = '[Circular]';
export const TOO_DEEP = '[Truncated: too deep]';
export const TOO_LARGE = '[Truncated: too large]';

/** Stands in for a value that could not be read. */
export function unreadable(thrown: unknown): string {
  return `[Unreadable: ${messageOf(thrown)}]`;
}

/** `object[key]`, or a marker if that throws. */
export function read(object: object, key: PropertyKey): unknown {
  try {
    return (object as Record<PropertyKey, unknown>)[key];
  } catch (thrown) {
    return unreadable(thrown);
  }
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

export function tagOf(value: object): unknown {
  return (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
}

/** Sets a property that may be named `__proto__`, or be read-only on a prototype. */
export function define(target: object, key: PropertyKey, value: unknown, enumerable = true): void {
  if (enumerable && !(key in target)) (target as Record<PropertyKey, unknown>)[key] = value;
  else
    Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** `{ ...source }`, with a marker for each getter that throws. */
export function ownFields(source: object): Fields {
  try {
    return { ...source };
  } catch (thrown) {
    const fields: Fields = {};
    try {
      for (const key of Object.keys(source)) define(fields, key, read(source, key));
    } catch {
      fields.fields = unreadable(thrown);
    }
    return fields;
  }
}

/** The fields of both, where `over` wins. Copies only if there are two. */
export function mergeFields(
  under: Fields | undefined,
  over: Fields | undefined,
): Fields | undefined {
  if (under === undefined || over === undefined) return under ?? over;
  try {
    return { ...under, ...over };
  } catch {
    return { ...ownFields(under), ...ownFields(over) };
  }
}

/** `key`, with as many underscores in front as it takes to be new among `fields`. */
export function freeKey(fields: object, key: string): string {
  let free = key;
  while (Object.hasOwn(fields, free)) free = `_${free}`;
  return free;
}

/** The first `length` characters and a marker, never ending in half a surrogate pair. */
export function cutText(text: string, length: number): string {
  return `${text.slice(0, Math.max(0, length)).replace(/[\ud800-\udbff]$/, '')}${TOO_LARGE}`;
}

/** The result of `raw` or of the `markup` tag: text that is final. */
export function isVerbatim(value: unknown): value is Verbatim {
  return types.isStringObject(value) && value instanceof Verbatim;
}

export function functionText(value: object): string {
  const name = read(value, 'name');
  return `[Function: ${typeof name === 'string' && name !== '' ? name : 'anonymous'}]`;
}
