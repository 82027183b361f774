// No output shows what is remembered, so this goes by the cache's own name.
import { keyCache } from '../../src/values/key-cache';

test('the key cache stays bounded when keys are data, and lets a lasting key back in', () => {
  let made = 0;
  const cached = keyCache(() => ++made);
  const isKept = (key) => cached(key) === cached(key);
  const ids = Array.from({ length: 20_000 }, (_, id) => `id${id}`);
  expect(ids.filter(isKept)).toHaveLength(5000);
  expect(isKept('late')).toBe(false);
  for (let count = 0; count < 100_000; count++) cached('late');
  expect(isKept('late')).toBe(true);
});
