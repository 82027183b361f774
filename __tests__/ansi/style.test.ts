import fc from 'fast-check';
import winstonStyles from '@colors/colors/lib/styles';
import { Back, ConfigError, Fore, gradient, stripAnsi, styled } from '../../src';
import { textOf } from '../support/memory';
import { atDepth, looks } from './looks';

/** The codes that switch on the style of the one `x` in a text. */
const codesIn = (text) => text.slice(0, text.indexOf('x')).slice(2, -1);
const codes = (spec, depth = 3) => codesIn(atDepth(styled('x', spec), depth));

describe('a style', () => {
  test.each([
    ['bold_red', '1;31'],
    ['red,bg_white', '31;47'],
    ['bold red whiteBG', '1;31;47'],
    ['color=208,background=red', '38;5;208;41'],
    ['color = #f80 , strike_through', '9;38;2;255;136;0'],
    ['#ff8800', '38;2;255;136;0'],
    ['bg#00005f', '48;2;0;0;95'],
    ['208,bold', '1;38;5;208'],
    [208, '38;5;208'],
    ['bright,green', '92'],
    ['  BOLD\tLight-Blue ', '1;94'],
    ['red blue', '34'],
    ['bold reset green', '32'],
    [['underline', 'bold cyan'], '1;4;36'],
    [Fore.RED + Back.WHITE, '31;47'],
    [{ color: 'red', background: 'blue', bright: true }, '91;104'],
    [{ color: 0, bright: true }, '38;5;0'],
    [{ color: [1, 2, 3], background: '17' }, '38;2;1;2;3;48;5;17'],
    [{ bold: true, faint: true, italic: true, underline: true, inverse: true }, '1;2;3;4;7'],
    [{ bold: 'yes', italic: 'false', underline: false, color: null }, '1'],
    ['reset', ''],
    ['default', ''],
    ['', ''],
    [{}, ''],
  ])('reads %j', (spec, expected) => {
    expect(codes(spec)).toBe(expected);
  });

  test("gives each of winston's names winston's code", () => {
    const names = Object.keys(winstonStyles).filter((name) => name !== 'reset');
    expect(names.length).toBeGreaterThan(45);
    for (const name of names) expect(`\x1b[${codes(name, 1)}m`).toBe(winstonStyles[name].open);
  });

  test.each([
    ['bold gren', 'no style named "gren". Did you mean "green"?'],
    ['bg_whit', 'no style named "bg_whit". Did you mean "bg_white"?'],
    ['fg_256', 'no style named "fg_256". A colour number is from 0 to 255.'],
    ['#ff88', 'no style named "#ff88". Write a hex colour as "#ff8800" or "#f80".'],
    ['color=rde', 'no colour named "rde". Did you mean "red"?'],
    [{ colour: 'red' }, 'a style has no option "colour". Did you mean "color"?'],
    [{ bold: 'very' }, 'bold must be true or false.'],
    [{ color: [1, 2, 300] }, expect.stringContaining('[red, green, blue]')],
    ['constructor', expect.stringContaining('no style named')],
    [null, expect.stringContaining('must be a style')],
  ])('refuses %j with advice', (spec, message) => {
    expect(() => styled('x', spec)).toThrow(expect.objectContaining({ path: '', message }));
  });

  test('reads any input or raises the configuration error, and paints only with colours', () => {
    const piece = fc.constantFrom(...'bold red bg fg _ , = color # f80 7 light \x1b[ m'.split(' '));
    fc.assert(
      fc.property(fc.oneof(fc.string({ unit: piece }), fc.anything()), (spec) => {
        try {
          return stripAnsi(styled('text', spec)) === 'text';
        } catch (error) {
          return error instanceof ConfigError;
        }
      }),
      { numRuns: 2000 },
    );
  });
});

describe("colorlog's names", () => {
  beforeAll(() => (process.env.FORCE_COLOR = '3'));
  afterAll(() => delete process.env.FORCE_COLOR);

  test.each([
    ['red', '31'],
    ['purple', '35'],
    ['bold', '1'],
    ['thin', '2'],
    ['fg_bold_red', '1;31'],
    ['thin_cyan', '2;36'],
    ['light_blue', '94'],
    ['bold_light_black', '1;90'],
    ['bg_white', '47'],
    ['bg_bold_red', '101'],
    ['bg_light_purple', '105'],
    ['fg_208', '38;5;208'],
    ['bg_17', '48;5;17'],
  ])('%s is a field of a template, and a style', (name, expected) => {
    const line = textOf(['x'], { template: `%(${name})s%(message)s`, color: true });
    expect([codesIn(line), codes(name)]).toEqual([expected, expected]);
  });

  test.each(['hidden', 'magenta', 'RED', 'fg_256', '208', 'bgRed'])(
    '%s stays a metadata key',
    (name) =>
      expect(textOf(['', { [name]: 'a' }], { template: `%(${name})s`, color: true })).toBe('a'),
  );
});

describe('painting', () => {
  test('degrades from 24-bit to 256 to 16 to none', () => {
    expect([3, 2, 1, 0].map((depth) => codes('bold #ff8800', depth))).toEqual([
      '1;38;2;255;136;0',
      '1;38;5;208',
      '1;93',
      '',
    ]);
  });

  test('adds nothing at depth 0, for the empty style, or to empty text', () => {
    expect(atDepth(styled('a', 'red'), 0)).toBe('a');
    expect(String(styled('a', ''))).toBe('a');
    expect(String(styled('', 'red'))).toBe('');
  });

  test("resumes the style after the text's own colours", async () => {
    expect(await looks(styled('a\x1b[31mb\x1b[39mc\x1b[0md', 'bold green'))).toEqual([
      ['a', 'bold fg=2'],
      ['b', 'bold fg=1'],
      ['cd', 'bold fg=2'],
      ['|', ''],
    ]);
  });
});

describe('gradient', () => {
  test.each([
    [0, {}, '0;255;0'],
    [50, {}, '255;255;0'],
    [100, {}, '255;0;0'],
    [50, { mode: 'rgb' }, '128;128;0'],
    [-5, {}, '0;255;0'],
    [Infinity, {}, '255;0;0'],
    [300, { min: 200, max: 400 }, '255;255;0'],
    [100, { min: 100, max: 0 }, '0;255;0'],
    [4, { min: 5, max: 5 }, '0;255;0'],
    [5, { min: 5, max: 5 }, '255;0;0'],
  ])('colours %d in %j', (value, options, rgb) => {
    expect(codes(gradient(value, options))).toBe(`38;2;${rgb}`);
  });

  test('gives a style that cannot be changed', () =>
    expect(Object.isFrozen(gradient(1))).toBe(true));

  test('gives NaN no colour', () => expect(codes(gradient(NaN))).toBe(''));

  test('is still green, yellow and red in 16 colours', () => {
    expect([10, 50, 90].map((value) => codes(gradient(value), 1))).toEqual(['92', '93', '91']);
  });

  test('refuses bad options', () => {
    expect(() => gradient(1, { mode: 'hsl' })).toThrow('mode: must be "hsv" or "rgb".');
    expect(() => gradient(1, { max: NaN })).toThrow('max: must be a finite number.');
    expect(() => gradient(1, { maxx: 1 })).toThrow('maxx: unknown option. Did you mean "max"?');
  });
});
