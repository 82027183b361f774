import fc from 'fast-check';
import { createShortcodes, parseShortcodes, raw, stripAnsi } from '../../src';
import { looks } from './looks';

test('a code switches colour until the next one', async () => {
  expect(await looks(parseShortcodes('The `yquick `Gbrown `bfox`0 runs `r!'))).toEqual([
    ['The ', ''],
    ['quick ', 'fg=11'],
    ['brown ', 'dim fg=2'],
    ['fox', 'fg=12'],
    [' runs ', ''],
    ['!', 'fg=9'],
    ['|', ''],
  ]);
});

test.each([
  ['``r', '`r'],
  ['````', '``'],
  ['`z `😀 `\n', '`z `😀 `\n'],
  ['end`', 'end`'],
])('%j gives %j', (text, expected) => expect(parseShortcodes(text)).toBe(expected));

test('raw text is not read, and takes the colour before it', () => {
  expect(parseShortcodes('`r', raw('`g'))).toBe('\x1b[91m`g\x1b[0m');
});

test('the table and the marker can be replaced', () => {
  const { parse } = createShortcodes({ marker: '^', table: { e: 'bold red', n: 'reset' } });
  expect(parse('^eno^n ^r ^^ `r')).toBe('\x1b[1;31mno\x1b[0m ^r ^ `r');
});

test('any escaped string parses back', () => {
  const { parse, escape } = createShortcodes({ marker: '$' });
  const text = fc.string({ unit: fc.constantFrom(...'$$rG0z& ') });
  fc.assert(fc.property(text, (given) => stripAnsi(parse(`$r${escape(given)}$g`)) === given));
});

test.each([
  [{ marker: '^^' }, 'marker: must be one character'],
  [{ table: { ab: 'red' } }, 'table.ab: must be one character'],
  [{ table: { a: 'rde' } }, 'table.a: no style named "rde"'],
])('refuses %j', (options, message) => expect(() => createShortcodes(options)).toThrow(message));
