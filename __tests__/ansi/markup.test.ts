import { format } from 'node:util';
import fc from 'fast-check';
import {
  Fore,
  MarkupError,
  createMarkup,
  escapeMarkup,
  markup,
  parseMarkup,
  printMarkup,
  raw,
  stripAnsi,
  stripMarkup,
} from '../../src';
import cases from '../fixtures/markup.json';
import { endsStyled, isolateEnv, looks } from './looks';

isolateEnv();

const pieces = '< > / \\ b r lt nop , { } fg\u00a0 <b> </b> <r> </r> <n> <lt> <gt> <nop> {b} {lt}';
const tagSoup = fc.string({ unit: fc.constantFrom(...pieces.split(' '), ' ', '\n', '😀') });
const anyText = fc.oneof(tagSoup, fc.string({ unit: 'binary' }));

describe('tags', () => {
  test.each(cases)('$input looks as it does in ansimarkup', async ({ input, expected }) => {
    expect(await looks(parseMarkup(input))).toEqual(await looks(expected));
    expect(stripMarkup(input)).toBe(stripAnsi(expected));
  });

  test.each([
    ['b bold', 'bold'],
    ['d dim', 'dim'],
    ['i italic', 'italic'],
    ['u underline', 'underline'],
    ['s strike', 'strikethrough'],
    ['l blink', 'blink'],
    ['v reverse', 'inverse'],
    ['h hide', 'invisible'],
    ['k black', 'fg=0'],
    ['e blue', 'fg=4'],
    ['W WHITE', 'bg=7'],
    ['lr light-red', 'fg=9'],
    ['LE LIGHT-BLUE', 'bg=12'],
    ['fg_0,95,0 fg_#005f00', 'fg=#005f00'],
    ['bg_#f80', 'bg=#ff8800'],
    ['bg_lr bg_9', 'bg=9'],
    ['b,,y bold,,yellow', 'bold bg=3'],
  ])('%s show as %s', async (names, style) => {
    for (const name of names.split(' ').map((text) => text.replace('_', ' '))) {
      expect(await looks(parseMarkup(`<${name}>x</${name}>`))).toEqual([
        ['x', style],
        ['|', ''],
      ]);
    }
  });

  test.each([
    'Map<string, Array<number>> a <> b </> <B> <Red> <constructor> <__proto__> </lt>',
    '<fg 256> <fg #12> <fg 1,2> <bg RED> <r,> <,y> <b,,> <x,r,y> <b,r,y,g> < b>',
    '%(levelname)-8s {name:<8} {line:>4} ${x} %s',
    'C:\\temp\\<dir>\\\\host\\',
  ])('leaves %j untouched', (text) => {
    expect(parseMarkup(text, { strict: true })).toBe(text);
    expect(stripMarkup(text)).toBe(text);
  });

  test('a backslash before a tag is only a backslash', () => {
    expect(parseMarkup('C:\\<b>dir\\</b>')).toBe('C:\\\x1b[1mdir\\\x1b[0m');
  });

  test('closing restores the outer style, also after <n>', async () => {
    expect(await looks(parseMarkup('<b><r>a<g><n>b</n></g>c</r></b>'))).toEqual([
      ['a', 'bold fg=1'],
      ['b', 'fg=2'],
      ['c', 'bold fg=1'],
      ['|', ''],
    ]);
  });

  test('nests inside and around colours that are already there', async () => {
    expect(await looks(parseMarkup('\x1b[32ma<b>b\x1b[0mc</b>d\x1b[39m'))).toEqual([
      ['a', 'fg=2'],
      ['bc', 'bold fg=2'],
      ['d', 'fg=2'],
      ['|', ''],
    ]);
  });
});

describe('unbalanced tags', () => {
  test('close what they name, and are dropped if that is nothing', async () => {
    expect(await looks(parseMarkup('</u>a<r><b>b</r>c'))).toEqual([
      ['a', ''],
      ['b', 'bold fg=1'],
      ['c', 'bold'],
      ['|', ''],
    ]);
  });

  test('never leave a style on, and never change the text', () => {
    fc.assert(
      fc.property(tagSoup, (text) => {
        expect(endsStyled(parseMarkup(text))).toBe(false);
        expect(stripAnsi(parseMarkup(text))).toBe(stripMarkup(text));
      }),
      { numRuns: 500 },
    );
  });

  test.each([
    ['ab<b>c', 2, '"<b>" at position 2 is never closed. Add "</b>".'],
    ['a</b>', 1, '"</b>" at position 1 has no opening tag. Remove it.'],
    ['<b></bold>', 3, '"</bold>" at position 3 has no opening tag. Did you mean "</b>"?'],
    ['<r><b></r></b>', 6, '"</r>" at position 6 closes too early. Put "</b>" before it.'],
  ])('strict parsing reports %j', (text, position, message) => {
    expect(() => parseMarkup(text, { strict: true })).toThrow(MarkupError);
    expect(() => createMarkup({ strict: true }).strip(text)).toThrow(
      expect.objectContaining({ position, message }),
    );
  });
});

describe('data stays data', () => {
  const braces = createMarkup({ delimiters: '{}' });

  test('any escaped string parses back, alone, between tags and next to another', () => {
    fc.assert(
      fc.property(anyText, tagSoup, (text, other) => {
        const escaped = escapeMarkup(text);
        expect(parseMarkup(escaped, { strict: true })).toBe(text);
        expect(stripMarkup(`<b>${escaped}</b>${escaped}<r>`)).toBe(text + text);
        expect(stripMarkup(escaped + escapeMarkup(other))).toBe(text + other);
        expect(braces.parse(braces.escape(text))).toBe(text);
      }),
      { numRuns: 1000 },
    );
  });

  test('no escaped string completes a tag with a bracket next to it', () => {
    fc.assert(
      fc.property(anyText, fc.constantFrom('', '<', '</'), fc.constantFrom('', '>'), (...args) => {
        const [text, before, after] = args;
        expect(parseMarkup(before + escapeMarkup(text) + after)).toBe(before + text + after);
      }),
      { numRuns: 1000, examples: ['b', '/b', 'b>', 'lt', 'fg 1'].map((text) => [text, '<', '>']) },
    );
  });

  test('escaping leaves ordinary text and colour sequences as they are', () => {
    expect(escapeMarkup('C:\\temp\\ 100% {x}')).toBe('C:\\temp\\ 100% {x}');
    expect(parseMarkup(escapeMarkup('\x1b[31m<b>'))).toBe('\x1b[31m<b>');
  });

  test('raw text is passed on, inside tags that span the arguments', () => {
    expect(parseMarkup('<b>', raw('</b><r>'), '</b>')).toBe('\x1b[1m</b><r>\x1b[0m');
    expect(stripMarkup('<', raw('b'), '>')).toBe('<b>');
  });

  test('other values must be marked as raw', () => {
    expect(() => parseMarkup('<b>', 5)).toThrow('Argument 2 must be a string.');
    expect(() => parseMarkup('<b>', { strcit: true })).toThrow('Did you mean "strict"?');
  });

  test('the tagged template reads no value, and nests', async () => {
    const inner = markup`<r>${'</r>'}</r>`;
    expect(await looks(markup`<b>${inner}${7}</b><${'u'}>C:\users`)).toEqual([
      ['</r>', 'bold fg=1'],
      ['7', 'bold'],
      ['<u>C:\\users|', ''],
    ]);
  });

  test('its result prints as text, and is never parsed again', () => {
    const text = markup`${'<b>'}`;
    expect([`${text}`, format(text), format('%s', text), parseMarkup(text)]).toEqual(
      Array(4).fill('<b>'),
    );
    expect(JSON.stringify({ text })).toBe('{"text":"<b>"}');
  });
});

describe('createMarkup', () => {
  test('user tags win, in any spelling of a style', async () => {
    const turns = ['cyan', 'blue'];
    const { parse } = createMarkup({
      tags: { b: { color: 208 }, ok: Fore.GREEN, turn: () => turns.shift() },
      delimiters: ['{', '}'],
    });
    expect(await looks(parse('{b}a{/b}{ok}b{/ok}{turn}c{/turn}{turn}d{/turn}<u>'))).toEqual([
      ['a', 'fg=208'],
      ['b', 'fg=2'],
      ['c', 'fg=6'],
      ['d', 'fg=4'],
      ['<u>|', ''],
    ]);
  });

  test('square brackets work, also next to colour sequences', () => {
    const { parse } = createMarkup({ delimiters: '[]' });
    expect(parse('\x1b[0m[b]a[1][/b]')).toBe('\x1b[0m\x1b[1ma[1]\x1b[0m');
  });

  test.each([
    [{ delimiters: '||' }, 'delimiters: must be two different brackets'],
    [{ delimiters: ['{{', '}}'] }, 'delimiters: must be two different brackets'],
    [{ tags: { ok: 'gren' } }, 'tags.ok: no style named "gren". Did you mean "green"?'],
    [{ tags: { '<ok>': 'green' } }, 'tags.<ok>: must be a bare name'],
    [{ tags: { lt: 'green' } }, 'tags.lt: is reserved'],
    [{ tag: {} }, 'tag: unknown option. Did you mean "tags"?'],
  ])('refuses %j', (options, message) => expect(() => createMarkup(options)).toThrow(message));
});

describe('printMarkup', () => {
  function printed(values, options = {}, isTTY = false) {
    let output = '';
    printMarkup(...values, { stream: { isTTY, write: (text) => (output += text) }, ...options });
    return output;
  }

  test('colours as far as its stream does', () => {
    const values = ['<fg #ff8800>a'];
    expect(printed(values)).toBe('a\n');
    expect(printed(values, {}, true)).toBe('\x1b[38;5;208ma\x1b[0m\n');
    expect(printed(values, { color: true })).toBe('\x1b[38;5;208ma\x1b[0m\n');
    expect(printed(values, { color: false }, true)).toBe('a\n');
  });

  test('shows other values as data', () => {
    expect(printed(['<b>a', raw('<r>'), 1, { tag: '<u>' }, '</b>'], { end: '' })).toBe(
      "a <r> 1 { tag: '<u>' } ",
    );
    expect(printed(['a', 'b'], { separator: '<b>' })).toBe('a<b>b\n');
  });
});
