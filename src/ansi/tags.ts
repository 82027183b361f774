/** ansimarkup's tags. They are strict about spelling, so that other text in brackets stays text. */
import { ATTRIBUTES, type Attribute, type Codes } from './codes';
import { BRIGHT, COLOR_NAMES, type Rgb, basicCode, extendedCode } from './palette';
import { isByte, valueCode } from './style-words';

const STYLE_TAGS: [letter: string, name: string, attribute?: Attribute][] = [
  ['b', 'bold', 'bold'],
  ['d', 'dim', 'faint'],
  ['n', 'normal'],
  ['i', 'italic', 'italic'],
  ['u', 'underline', 'underline'],
  ['s', 'strike', 'strikethrough'],
  ['l', 'blink', 'blink'],
  ['v', 'reverse', 'inverse'],
  ['h', 'hide', 'hidden'],
];

// In the order of COLOR_NAMES. `b` is bold, so black is `k` and blue is `e`.
const COLOR_LETTERS = 'krgyemcw';

const styles = new Map<string, Codes>();
for (const [letter, name, attribute] of STYLE_TAGS) {
  const codes = attribute ? { [attribute]: ATTRIBUTES[attribute] } : { bold: '', faint: '' };
  styles.set(letter, codes).set(name, codes);
}

const colors = new Map<string, number>();
COLOR_NAMES.forEach((name, index) => {
  const letter = COLOR_LETTERS[index];
  colors.set(letter, index).set(name, index);
  colors.set(`l${letter}`, index + BRIGHT).set(`light-${name}`, index + BRIGHT);
});

function namedCode(name: string, background: boolean): string | undefined {
  const index = colors.get(name);
  return index === undefined ? undefined : basicCode(index, background);
}

function tripleCode(text: string, background: boolean): string | undefined {
  const rgb = /^(\d{1,3}),(\d{1,3}),(\d{1,3})$/.exec(text)?.slice(1).map(Number);
  return rgb?.every(isByte) ? extendedCode(rgb as unknown as Rgb, background) : undefined;
}

function colorCodes(code: string | undefined, background: boolean): Codes | undefined {
  if (code === undefined) return undefined;
  return background ? { background: code } : { color: code };
}

/** `<r,y>` is text and background. `<b,r,y>` has a style in front, and may leave one colour out. */
function shorthand(names: string[]): Codes | undefined {
  const [color, background] = names.slice(-2);
  const parts = [color, background].map((name, place) =>
    name === '' && names.length === 3 ? {} : colorCodes(namedCode(name, place > 0), place > 0),
  );
  if (names.length === 3) parts.push(styles.get(names[0]));
  const valid = names.length <= 3 && color + background !== '' && parts.every(Boolean);
  return valid ? (Object.assign({}, ...parts) as Codes) : undefined;
}

/** What the built-in tag of that name switches on, or undefined if there is none. */
export function builtInTag(name: string): Codes | undefined {
  if (name.startsWith('fg ') || name.startsWith('bg ')) {
    const [color, background] = [name.slice(3), name.startsWith('bg')];
    const code =
      namedCode(color, background) ?? valueCode(color, background) ?? tripleCode(color, background);
    return colorCodes(code, background);
  }
  if (name.includes(',')) return shorthand(name.split(',', 4));
  const background = /^[A-Z-]+$/.test(name);
  const color = background ? name.toLowerCase() : name;
  return styles.get(name) ?? colorCodes(namedCode(color, background), background);
}
