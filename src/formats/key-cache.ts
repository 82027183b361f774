const MOST_KEYS = 5000;
const LONGEST_KEY = 64;

/**
 * Remembers what `encode` makes of each key, as programs log the same few again and again. It gives
 * undefined for a key that is not worth keeping, and the caller then encodes that itself.
 */
export function keyCache<T>(
  encode: (key: string) => T | undefined,
): (key: string) => T | undefined {
  const known = new Map<string, T | undefined>();
  let misses = 0;
  return (key) => {
    const found = known.get(key);
    if (found !== undefined || key.length > LONGEST_KEY || known.has(key)) return found;
    if (known.size >= MOST_KEYS) {
      // Keys can be data, such as ids. Starting afresh now and then lets the lasting ones back in.
      if (++misses < MOST_KEYS * 20) return undefined;
      known.clear();
      misses = 0;
    }
    known.set(key, encode(key));
    return known.get(key);
  };
}
