import fc from 'fast-check';
import { format } from '../../src';
import { jsonOf, ndjsonOf, textOf } from '../support/memory';
import { runScript } from '../support/process';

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
    { numRuns: 400 },
  );
});

test('monstrous values are cut under a 256 MB heap, in every layout and position', async () => {
  const { stdout, stderr } = await runScript(
    `const { createLogger, format } = require('huelog');
    let deep = {}, wide = [], chain = new Error('root');
    for (let i = 0; i < 100_000; i++) deep = { deep };
    for (let i = 0; i < 60; i++) wide = Array(6).fill(wide);
    for (let i = 0; i < 1000; i++) chain = new Error('x', { cause: chain });
    class Box { constructor(value) { this.value = value; } }
    const results = new Set();
    const stream = { write: (line) => results.add(line.includes('[Truncated') && line.length < 2 * 2 ** 20) };
    for (const redact of [undefined, ['password']]) {
      for (const layout of [format.template(), format.ndjson(), format.json()]) {
        const log = createLogger({ format: layout, redact, transports: [{ type: 'stream', stream }] });
        for (const value of [deep, wide, chain, new Box(wide), new Map([[1, wide]]), new Array(1e9), Buffer.alloc(5e7)].slice(0, layout.layout ? 7 : 4)) {
          if (!Buffer.isBuffer(value) || layout.layout === format.ndjson().layout) log.info('m', { value });
        }
        if (layout.layout) log.info('%j', wide).info('%j', deep);
      }
    }
    console.log([...results]);`,
    { nodeArgs: ['--max-old-space-size=256'] },
  );
  expect(stdout + stderr).toBe('[ true ]\n');
});
