import fc from 'fast-check';
import { format } from '../../src';
import { jsonOf, ndjsonOf, textOf } from '../support/memory';

const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ a: inner }), 'core');

test.each([
  ['text', {}],
  ['NDJSON', { format: format.ndjson() }],
  ["a user's format", { format: format.json() }],
])('%s keeps 32 levels and cuts the next, or as many as limits.depth says', (_, options) => {
  expect(textOf(['', { v: nested(32) }], options)).toContain('core');
  expect(textOf(['', { v: nested(33) }], options)).toContain('[Truncated: too deep]');
  expect(textOf(['', { v: nested(33) }], { ...options, limits: { depth: 40 } })).toContain('core');
});

test('a record just under 1 MiB is whole', () => {
  const text = 'é'.repeat(500_000);
  expect(jsonOf(['m', { text }]).text).toBe(text);
  expect(textOf(['m', { text }])).toBe(`m text=${text}`);
});

test('a huge message or field leaves room for the fields after it', () => {
  const huge = 'x'.repeat(3_000_000);
  for (const args of [
    [huge, { id: 7 }],
    ['m', { huge, id: 7 }],
  ]) {
    expect(textOf(args).slice(-27)).toMatch(/too large\]"? id=7$/);
    expect(jsonOf(args).id).toBe(7);
    expect(jsonOf(args, { format: format.json() }).id).toBe(7);
  }
});

test('no record is larger than limits.size, and NDJSON stays valid', () => {
  const text = fc
    .tuple(fc.constantFrom('x', '日', '\0', '😀', '"', '\n'), fc.nat(1500))
    .map(([unit, count]) => unit.repeat(count));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.double(),
      text.map((message) => new Error(message)),
      fc.array(tie('value')),
      fc.dictionary(text, tie('value')),
      fc.array(fc.nat(), { minLength: 300 }),
    ),
  }));
  fc.assert(
    fc.property(text, fc.dictionary(fc.string(), value), (message, fields) => {
      const limits = { size: 1024 };
      const json = ndjsonOf([message, fields], { limits });
      expect(JSON.parse(json).level).toBe('info');
      for (const line of [json, textOf([message, fields], { limits, color: true })])
        expect(Buffer.byteLength(line)).toBeLessThanOrEqual(1024);
    }),
    { numRuns: Number(process.env.TEST_RUNS ?? 150) },
  );
});
