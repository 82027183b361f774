import fc from 'fast-check';
import { format, markup, raw, styled } from '../../src';
import { memoryLogger, textOf, thirdParty } from '../support/memory';
import { screen } from '../support/screen';

// Keeps a JSON line narrower than the terminal, which would wrap it.
Error.stackTraceLimit = 1;

const hostile = fc.string({
  maxLength: 6,
  unit: fc.oneof(
    fc.constantFrom(
      '\n',
      '\r',
      '\r\n',
      '\b',
      '\v',
      '\f',
      '\x85',
      '\u2028',
      '\x1b',
      '\x9b',
      '\x1b[2J',
      '\x1b[1A',
      '\x9b1A',
      '\x1bc',
      '\x1bM',
      '\x1b]0;title\x07',
      '\x1b[31m',
      '\x1b[8m',
      '[2J',
      '\x0e',
      '%s',
      '%(name)s',
      '<b>',
      '[INFO ',
    ),
    fc.string({ unit: 'binary', maxLength: 2 }),
  ),
});

const value = fc.oneof(
  hostile,
  hostile.map((text) => new Error(text, { cause: text })),
  hostile.map((text) => Object.assign(new Error('x'), { name: text, stack: text, [text]: text })),
  hostile.map((text) => ({ [text]: [Symbol(text), new Map([[text, text]])] })),
  hostile.map((text) => Object.defineProperty(() => {}, 'name', { value: text })),
  hostile.map((text) => ({ [Symbol.for('nodejs.util.inspect.custom')]: () => text })),
);

test.each([
  ['the default line', () => format.template({})],
  ['NDJSON', () => format.ndjson()],
  ["winston's simple()", () => format.simple()],
])(
  'in %s, one call gives one line at the margin and leaves earlier lines alone',
  async (_, makeFormat) => {
    await fc.assert(
      fc.asyncProperty(hostile, hostile, value, value, async (message, key, field, argument) => {
        const { log, lines, problems } = memoryLogger({ format: makeFormat(), color: true });
        log.child(`n${key.replaceAll('.', '')}`).error(message, argument, { [key]: field });
        const shown = await screen(`first\nsecond\n${lines.join('\n')}\nlast`, { cols: 1500 });
        expect(problems).toEqual([]);
        expect(shown.title).toBeUndefined();
        expect(shown.lines.slice(0, 2)).toEqual(['first', 'second']);
        expect(shown.lines.slice(2, -1).filter((line) => /^\S/.test(line))).toHaveLength(1);
        expect(shown.runs.at(-1)).toEqual([['last', '']]);
      }),
      { numRuns: 100 },
    );
  },
);

test('controls are shown escaped, and further lines are indented', () => {
  expect(textOf(['a\rb\x1b[2J\tc\nd\r\ne', { 'k y': 'v\n"w"', e: '' }])).toBe(
    'a\\rb\\x1b[2J\tc\n    d\n    e "k y"="v\\n\\"w\\"" e=""',
  );
});

test("a user's printf keeps its newlines, but not a cursor move", () => {
  expect(textOf(['x\x1b[1A'], { format: format.printf(({ message }) => `a\n${message}`) })).toBe(
    'a\nx\\x1b[1A',
  );
});

test.each([
  ['\x00', '\\x00'],
  ['\x1f', '\\x1f'],
  ['\x7f', '\\u007f'],
  ['\x9b', '\\u009b'],
  ['\\u001b[1m', ''],
  [' ~é', ' ~é'],
])("a user's printf is checked at every place in its line: %j", (given, shown) => {
  const { log, lines } = memoryLogger({ format: format.printf(({ message }) => message) });
  const around = (text) =>
    Array.from({ length: 25 }, (_, n) => '~'.repeat(n % 5) + text + ' '.repeat(n / 5));
  for (const message of around(given)) log.info(message);
  expect(lines).toEqual(around(shown));
});

test('format.plain() also removes the colours that JSON has spelled out', () => {
  const { infos, transport } = thirdParty({ format: format.plain() });
  memoryLogger({
    format: format.combine(format.colorize(), format.json()),
    transports: [transport],
  }).log.info('x');
  expect(infos[0][Symbol.for('message')]).toBe('{"level":"info","message":"x"}');
});

test('format.plain() removes escape sequences from a copy', () => {
  const nested = { text: '\x1b[1mb\x1b[0m' };
  const info = { level: '\x1b[32minfo\x1b[39m', message: '\x1b]0;t\x07a', nested };
  expect(format.plain().transform(info)).toEqual({
    level: 'info',
    message: 'a',
    nested: { text: 'b' },
  });
  expect(info.level + nested.text).toBe('\x1b[32minfo\x1b[39m\x1b[1mb\x1b[0m');
});

describe('conceal', () => {
  const hiddenText = async (args, options = {}) =>
    (await screen(textOf(args, { color: true, ...options }))).runs
      .flat()
      .flatMap(([text, style]) => (style.includes('invisible') ? text : []))
      .join('');

  test.each(['\x1b[8m', '\x1b[1;8m', '\x1b[08m', '\x1b[38;5;1;8m', '\x1b[8:1m', '\x1b[\x1b[8m8m'])(
    '%j in logged text hides nothing',
    async (sequence) => {
      const text = `a${sequence}b`;
      const error = new Error(text);
      const calls = [
        [text],
        [raw(text)],
        ['%s c', raw(text)],
        ['%s c', text, { [text]: text, v: [text] }, error],
      ];
      for (const args of [...calls, [markup`<b>${text}</b>`], ['%s%s', 'a\x1b[', '8mb']])
        for (const options of [{}, { markup: true }, { format: format.simple() }])
          expect(await hiddenText(args, options)).toBe('');
    },
  );

  test('the colours beside it stay', () => {
    expect(textOf(['\x1b[1;8;38;5;8ma'], { color: true })).toMatch(/^.\[1;(38;5;8|90)ma/);
  });

  test("the program's own markup and styles still hide, and only what they cover", async () => {
    const text = 'a\x1b[8mb';
    expect(await hiddenText(['%s <hide>x</hide> c', text], { markup: true })).toBe('x');
    expect(await hiddenText(['%s %s c', text, styled('x', 'hidden')])).toBe('x');
    expect(await hiddenText([markup`${text} <hide>x</hide> c`])).toBe('x');
    expect(await hiddenText(['%s c', 'x'], { highlightArgs: ['hidden'] })).toBe('x');
    const template = { format: '%(message)s', fieldStyles: { message: 'hidden' } };
    expect(await hiddenText(['x'], { template })).toBe('x');
  });
});

test.each([
  ['the default line', () => format.template()],
  ['NDJSON', () => format.ndjson()],
  ['json()', () => format.json()],
  ['simple()', () => format.simple()],
])('in %s, overrides of direction are escaped, and other scripts stay', (_, makeFormat) => {
  const kept = 'مرحبا שלום\u200f 👨‍👩‍👧 … \u202f\u2065\u206a';
  for (const code of ['202a', '202b', '202c', '202d', '202e', '2066', '2067', '2068', '2069']) {
    const text = `a${String.fromCharCode(parseInt(code, 16))}b`;
    const error = Object.assign(new Error(text), { stack: text });
    const line = textOf([text, { [text]: text, list: [text], error, kept }], {
      format: makeFormat(),
    });
    expect(line).not.toContain(text);
    expect(line).toContain(`a\\u${code}b`);
    expect(line).toContain(kept);
  }
});
