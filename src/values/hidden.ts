import { inspect, types } from 'node:util';
import { tagOf } from './kinds';
import { isListed } from './properties';
import type { Secrets } from './secrets/secrets';

// What an object holds beside its enumerable properties. `%o` prints it, and a format can read it.

type Entry = [key: string | symbol, value: unknown];

/** Stands for a getter's value. Running a getter that no layout would run could do anything. */
const UNREAD = '';

function entryOf(holder: object, key: string | symbol): Entry {
  const descriptor = Object.getOwnPropertyDescriptor(holder, key);
  return [key, descriptor?.get ? UNREAD : descriptor?.value];
}

/** The keys of each prototype that are not methods. */
const stateKeys = new WeakMap<object, (string | symbol)[]>();

/** The data and getters that an object inherits. */
export function inheritedEntries(object: object): Entry[] {
  const entries: Entry[] = [];
  let holder = Object.getPrototypeOf(object) as object | null;
  for (; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder) as object) {
    const prototype = holder;
    let keys = stateKeys.get(prototype);
    keys ??= Reflect.ownKeys(prototype).filter(
      (key) => typeof entryOf(prototype, key)[1] !== 'function',
    );
    stateKeys.set(prototype, keys);
    for (const key of keys) entries.push(entryOf(prototype, key));
  }
  return entries;
}

/** Those, and its own properties that are not enumerable. */
export function hiddenEntries(object: object): Entry[] {
  const own = Reflect.ownKeys(object)
    .filter((key) => !isListed(object, key))
    .map((key) => entryOf(object, key));
  const prototype = typeof object === 'function' && own.find(([key]) => key === 'prototype');
  if (prototype) {
    // Without `constructor`, which leads back to the function.
    const members = Object(prototype[1]) as object;
    const keys = Reflect.ownKeys(members).filter((key) => key !== 'constructor');
    prototype[1] = Object.fromEntries(keys.map((key) => entryOf(members, key)));
  }
  return [...own, ...inheritedEntries(object)];
}

/** The kind of an object whose contents `util.inspect` can print, but no program can read. */
export function sealedKind(object: object): string | undefined {
  const tag = tagOf(object);
  if (types.isPromise(object)) return 'Promise';
  if (types.isWeakMap(object)) return 'WeakMap';
  if (types.isWeakSet(object)) return 'WeakSet';
  if (types.isMapIterator(object)) return 'Map Iterator';
  if (types.isSetIterator(object)) return 'Set Iterator';
  return typeof tag === 'string' && /^WeakRef$|Iterator$/.test(tag) ? tag : undefined;
}

/** A marker for such an object, if it would print a secret. Only its text can tell. */
export function sealedSecret(object: object, secrets: Secrets): string | undefined {
  const kind = sealedKind(object);
  if (!kind) return undefined;
  const text = inspect(object, {
    depth: 8,
    maxArrayLength: 100,
    showHidden: true,
    breakLength: Infinity,
  });
  // The entries of a Map and raw headers show as `'name', 'value'`.
  const named = text.replaceAll("', '", "': '");
  return text.includes('isAxiosError') || secrets.text(named, Infinity) !== named
    ? `[${kind}]`
    : undefined;
}
