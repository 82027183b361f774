import fc from 'fast-check';
import { keyCache } from '../../src/formats/key-cache';
import { Chunk, LineBuffer } from '../../src/formats/line-buffer';

test('numbers come out as String gives them', () => {
  const decimals = fc
    .tuple(fc.integer({ min: -10, max: 3e9 }), fc.constantFrom(1, 10, 100, 1000, 10_000))
    .map(([digits, scale]) => digits / scale);
  fc.assert(
    fc.property(
      fc.oneof(
        fc.double(),
        fc.integer(),
        decimals,
        decimals.map((value) => value * (1 + 2 ** -52)),
      ),
      (value) => {
        const out = new LineBuffer(1);
        out.number(value);
        return out.toString() === String(value);
      },
    ),
    { numRuns: 50_000 },
  );
});

test('text and chunks survive the growth of the buffer', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: 'binary', maxLength: 40 })), (texts) => {
      const out = new LineBuffer(1);
      texts.forEach((text, index) => (index % 2 ? out.text(text) : out.chunk(new Chunk(text))));
      expect(out.toString()).toBe(texts.join(''));
    }),
  );
});

test('the key cache stays bounded when keys are data, and lets a lasting key back in', () => {
  const encode = jest.fn((key) => key.toUpperCase());
  const cached = keyCache(encode);
  for (let id = 0; id < 20_000; id++) cached(`id${id}`);
  expect(encode).toHaveBeenCalledTimes(5000);
  expect(Array.from({ length: 100_000 }, () => cached('late')).at(-1)).toBe('LATE');
});
