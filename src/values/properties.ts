import { messageOf } from '../process/report';
import { TOO_LARGE } from './limits';

/** The named values of a record. */
export type Fields = Record<string, unknown>;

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

export function isListed(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

/** Sets a property that may be named `__proto__`, or be read-only on a prototype. */
export function define(target: object, key: PropertyKey, value: unknown, enumerable = true): void {
  if (enumerable && !(key in target)) (target as Record<PropertyKey, unknown>)[key] = value;
  else
    Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** A spread makes a field of each byte of a Buffer, which is slow and of no use past the first few. */
export const MOST_SPREAD_ITEMS = 1024;

/** `{ ...source }`, with a marker for each getter that throws. */
export function ownFields(source: object): Fields {
  if (ArrayBuffer.isView(source) && (source as Uint8Array).length > MOST_SPREAD_ITEMS)
    return { ...(source as Uint8Array).subarray(0, MOST_SPREAD_ITEMS), '...': TOO_LARGE };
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

/** `Object.assign`, where a key may be `__proto__` and a getter may throw. */
export function assignFields(target: Fields, source: object): Fields {
  try {
    // Not a spread: on Node 20, an object that began as one is very slow to take more keys.
    if (!Object.hasOwn(source, '__proto__')) return Object.assign(target, source);
  } catch {
    // Copied key by key below.
  }
  const fields = ownFields(source);
  for (const key of Reflect.ownKeys(fields)) define(target, key, read(fields, key));
  return target;
}

/** Gives `target` the fields of `source` that it lacks, also those under symbols. */
export function addMissing(target: object, source: object = {}): void {
  for (const key of Object.keys(source))
    if (!Object.hasOwn(target, key)) define(target, key, read(source, key));
  for (const key of Object.getOwnPropertySymbols(source))
    if (!Object.hasOwn(target, key) && isListed(source, key))
      define(target, key, read(source, key));
}

/** `key`, with as many underscores in front as it takes to be new among `fields` and `others`. */
export function freeKey(fields: object, key: string, others: readonly string[] = []): string {
  let free = key;
  while (Object.hasOwn(fields, free) || others.includes(free)) free = `_${free}`;
  return free;
}

/** A key as text. A symbol goes by its description. */
export function nameOf(key: PropertyKey): string {
  return typeof key === 'symbol' ? (key.description ?? '') : `${key}`;
}
