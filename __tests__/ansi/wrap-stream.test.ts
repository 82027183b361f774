import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { Cursor, Fore, stripAnsi, styled, wrapStream } from '../../src';
import { isolateEnv } from './looks';

isolateEnv();

function sink(isTTY = false, finish = (next) => next()) {
  const stream = new Writable({
    highWaterMark: 1024,
    write(chunk, _, next) {
      stream.text += chunk;
      finish(next);
    },
  });
  return Object.assign(stream, { isTTY, text: '' });
}

function through(chunks, options, isTTY = false) {
  const target = sink(isTTY);
  const wrapped = wrapStream(target, options);
  for (const chunk of chunks) wrapped.write(chunk);
  return target.text;
}

const TEXT = `\x1b[38;2;255;0;0ma${Cursor.UP()}`;

test.each([
  [false, {}, {}, 'a'],
  [true, {}, {}, '\x1b[38;5;196ma\x1b[1A'],
  [true, {}, { NO_COLOR: '1' }, 'a\x1b[1A'],
  [true, {}, { TERM: 'dumb' }, 'a'],
  [false, {}, { FORCE_COLOR: '3' }, TEXT],
  [true, { strip: true }, {}, 'a'],
  [false, { strip: false }, {}, TEXT],
])('terminal %s, %j and %j give %j', (isTTY, options, env, expected) => {
  Object.assign(process.env, env);
  expect(through([TEXT], options, isTTY)).toBe(expected);
});

test('strips the same wherever the bytes are cut', () => {
  const unit = fc.constantFrom(...'\x1b\x1b[]\\\x07\x9b1;mé😀\n', TEXT, '\x1b]0;título\x1b\\');
  fc.assert(
    fc.property(fc.string({ unit }), fc.integer({ min: 1, max: 5 }), (text, size) => {
      const bytes = Buffer.from(`${text}.\n`);
      const chunks = [];
      for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
      expect(through(chunks)).toBe(stripAnsi(`${text}.\n`));
    }),
    { numRuns: 1000 },
  );
});

test('a sequence that never ends does not hold output back for good', () => {
  expect(through(['\x1b]', 'a'.repeat(10_000), 'b'])).toHaveLength(10_001);
});

test('autoreset ends colours after each write, but never inside a sequence', () => {
  expect(through([`${Fore.RED}a`, 'b\x1b[3', '2mc'], { autoreset: true }, true)).toBe(
    '\x1b[31ma\x1b[0mb\x1b[32mc\x1b[0m',
  );
});

test('keeps its place among direct writes', () => {
  const target = sink();
  const wrapped = wrapStream(target);
  for (const [index, stream] of [wrapped, wrapped, target, wrapped].entries()) {
    stream.write(String(index));
  }
  expect(target.text).toBe('0123');
});

test('waits for a slow target, and ends it', async () => {
  let most = 0;
  const target = sink(false, (next) => {
    most = Math.max(most, target.writableLength);
    setImmediate(next);
  });
  await pipeline(Readable.from(Array(100).fill(Fore.RED + 'a'.repeat(500))), wrapStream(target));
  expect([target.text.length, target.writableFinished]).toEqual([50_000, true]);
  expect(most).toBeLessThanOrEqual(1500);
});

test('fails a pipeline whose target fails', async () => {
  const target = sink(false, (next) => next(new Error('disk full'))).on('error', () => {});
  await expect(pipeline(Readable.from(['a', 'b']), wrapStream(target))).rejects.toThrow(
    'disk full',
  );
});

test('reports the size of its terminal', () => {
  const wrapped = wrapStream(Object.assign(sink(true), { columns: 80, rows: 24 }));
  expect([wrapped.isTTY, wrapped.columns, wrapped.rows]).toEqual([true, 80, 24]);
});

test('refuses what is no stream', () => {
  expect(() => wrapStream('out.txt')).toThrow('stream: must be a writable stream');
});

test('it takes the result of styled()', () => {
  const written = [];
  wrapStream({ write: (text) => written.push(text) }, { strip: true }).write(styled('x', 'red'));
  expect(written).toEqual(['x']);
});
