const MOST_KEYS = 5000;
const LONGEST_KEY = 64;

interface Entry<T> {
  readonly key: string;
  readonly value: T;
  /** The key that followed it last time. */
  next: Entry<T> | undefined;
}

/**
 * Remembers what `make` gives for each key, as programs log the same few again and again. A key that
 * is not worth keeping is passed to `makeOnce` each time.
 */
export function keyCache<T>(make: (key: string) => T, makeOnce = make): (key: string) => T {
  const known = new Map<string, Entry<T>>();
  let misses = 0;
  let last: Entry<T> = { key: '', value: undefined as T, next: undefined };

  function lookUp(key: string): Entry<T> | undefined {
    let entry = known.get(key);
    if (entry || key.length > LONGEST_KEY) return entry;
    if (known.size >= MOST_KEYS) {
      // Keys can be data, such as ids. Starting afresh now and then lets the lasting ones back in.
      if (++misses < MOST_KEYS * 20) return undefined;
      for (const old of known.values()) old.next = undefined;
      known.clear();
      misses = 0;
    }
    known.set(key, (entry = { key, value: make(key), next: undefined }));
    return entry;
  }

  return (key) => {
    // Keys mostly come in the order of the last time, and comparing one is faster than a lookup.
    const entry = last.next?.key === key ? last.next : (last.next = lookUp(key));
    return entry ? (last = entry).value : makeOnce(key);
  };
}
