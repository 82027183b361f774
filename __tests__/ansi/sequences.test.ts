import fc from 'fast-check';
import {
  Back,
  Cursor,
  Fore,
  Style,
  clearLine,
  clearScreen,
  markup,
  setTitle,
  stripAnsi,
  visibleWidth,
} from '../../src';
import { screen } from '../support/screen';
import { atDepth, endsStyled, looks } from './looks';

const sgr = (codes) => (codes === null ? '' : `\x1b[${codes}m`);

describe('stripAnsi', () => {
  test.each([
    ['colours', 'a\x1b[1;38;5;208mb\x1b[mc'],
    ['cursor movements', 'a\x1b[2J\x1b[?25lb\x1b[1 q\x1b7c'],
    ['titles', 'a\x1b]0;title\x07b\x1b]2;x\x1b\\c'],
    ['links', 'a\x1b]8;;https://example.com/?a=1\x1b\\b\x1b]8;;\x1b\\c'],
    ['device strings', 'a\x1bPq#0\x1b\\b\x1b_Gf=1\x1b\\c'],
    ['character sets and resets', 'a\x1b(Bb\x1bcc'],
    ['C1 forms', 'a\x9b31mb\x9d0;title\x9cc'],
    ['a cut sequence', 'abc\x1b[3'],
  ])('removes %s', (_, text) => expect(stripAnsi(text)).toBe('abc'));

  test('keeps the text after a title that never ends', () => {
    expect(stripAnsi('a\x1b]0;b\nc\x07')).toBe('a0;b\nc\x07');
  });

  test('never leaves the start of a sequence', () => {
    const unit = fc.constantFrom(...'\x1b\x1b[]P\\\x07\x9b\x9d\x9c1;m \n');
    fc.assert(
      fc.property(fc.string({ unit }), (text) => !/[\x1b\x9b\x9d]/.test(stripAnsi(text))),
      { numRuns: 2000 },
    );
  });
});

test.each([
  ['plain', 5],
  ['\x1b[31mred\x1b[0m', 3],
  ['\x1b]8;;https://example.com/a b\x07link\x1b]8;;\x07', 4],
  ['日本語', 6],
  ['e\u0301\u200b', 1],
  ['น้ำ', 2],
  ['👩‍💻❤️', 4],
  [markup`<b>ab</b>`, 2],
])('the visible width of %j is %d', (text, width) => expect(visibleWidth(text)).toBe(width));

describe('a terminal with fewer colours', () => {
  test.each([
    ['1;38;2;255;0;0;48;5;17', '1;38;5;196;48;5;17', '1;91;44'],
    ['38:2::0:0:95', '38;5;17', '34'],
    ['48:5:9', '48;5;9', '101'],
    ['38;5;240', '38;5;240', '90'],
    ['38;2;250;250;250', '38;5;231', '97'],
    ['58;2;255;0;0', '58;5;196', null],
    ['4:3;31', '4:3;31', '4:3;31'],
    ['1;38;2;300', '1', '1'],
    ['', '', ''],
  ])('gets %j as %j and %j', (full, of256, of16) => {
    const at = (depth) => atDepth(`a${sgr(full)}\x1b[2Kb`, depth);
    expect([3, 2, 1, 0].map(at)).toEqual(
      [full, of256, of16, null].map((codes) => `a${sgr(codes)}\x1b[2Kb`),
    );
  });

  test('gets each of the 256 colours exactly', () => {
    const levels = [0, 95, 135, 175, 215, 255];
    const cube = levels.flatMap((r) => levels.flatMap((g) => levels.map((b) => `${r};${g};${b}`)));
    const greys = Array.from({ length: 24 }, (_, step) =>
      Array(3)
        .fill(8 + 10 * step)
        .join(';'),
    );
    for (const [index, rgb] of [...cube, ...greys].entries())
      expect(atDepth(sgr(`38;2;${rgb}`), 2)).toBe(sgr(`38;5;${16 + index}`));
  });
});

test('autoreset finds a style on exactly where a terminal does', async () => {
  const code = fc.constantFrom(
    ...',0,00,1,2,22,3,23,4,4:0,4:3,24,7,27,31,39,44,49,97,38;5;0,48;2;0;0;0,38:5:1'.split(','),
  );
  const sequences = fc.array(fc.array(code, { minLength: 1, maxLength: 2 }), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(sequences, async (list) => {
      const text = list.map((codes) => sgr(codes.join(';'))).join('');
      expect(endsStyled(text)).toBe((await looks(text))[0][1] !== '');
    }),
    { numRuns: 100 },
  );
});

describe('constants', () => {
  test('colour as their names say', async () => {
    const text = `${Fore.RED}a${Back.LIGHTBLUE_EX}${Style.BRIGHT}b${Fore.RESET}${Style.NORMAL}c`;
    expect(await looks(text + Style.RESET_ALL)).toEqual([
      ['a', 'fg=1'],
      ['b', 'bold fg=1 bg=12'],
      ['c', 'bg=12'],
      ['|', ''],
    ]);
  });

  test('move the cursor, clear, and set the title', async () => {
    const shown = await screen(
      `old\n${clearScreen()}${Cursor.POS(3, 2)}a${Cursor.UP()}${Cursor.BACK(2)}b` +
        `${Cursor.DOWN(2)}gone${clearLine()}\r${Cursor.FORWARD()}c${setTitle('my\x07 job')}`,
    );
    expect(shown).toMatchObject({ lines: [' b', '  a', ' c'], title: 'my job' });
  });
});
