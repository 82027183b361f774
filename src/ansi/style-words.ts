/** The words for styles, as winston, colorlog and coloredlogs spell them. */
import { ATTRIBUTES, type Attribute, type Codes } from './codes';
import { BRIGHT, COLOR_NAMES, type Rgb, basicCode, extendedCode } from './palette';

const ATTRIBUTE_ALIASES = new Map<string, Attribute>([
  ['dim', 'faint'],
  ['thin', 'faint'],
  ['reverse', 'inverse'],
  ['strike', 'strikethrough'],
]);

/** What an error offers in place of a colour that it does not know. */
export const COLOR_CHOICES = [...COLOR_NAMES, 'grey', 'purple'];

/** What an error offers in place of a word that it does not know. */
export function wordChoices(): string[] {
  const forms = ['bold_', 'thin_', 'light_', 'bg_'];
  return [
    ...COLOR_CHOICES,
    ...Object.keys(ATTRIBUTES),
    'dim',
    'bright',
    'reset',
    ...forms.flatMap((prefix) => COLOR_CHOICES.map((name) => prefix + name)),
    ...COLOR_NAMES.flatMap((name) => {
      const capital = name[0].toUpperCase() + name.slice(1);
      return [`bright${capital}`, `bg${capital}`, `bgBright${capital}`, `${name}BG`];
    }),
  ];
}

/** Makes `bgBrightRed`, `bg_bright_red` and `bg-bright-red` one word. */
export function normalize(word: string): string {
  return word.toLowerCase().replace(/(?<=[a-z])[_-]/g, '');
}

/** The attribute that a normalized word names. */
export function attributeNamed(word: string): Attribute | undefined {
  return Object.hasOwn(ATTRIBUTES, word) ? (word as Attribute) : ATTRIBUTE_ALIASES.get(word);
}

export function isByte(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 255;
}

/** The code for a colour given by value: an index such as `208`, `#f80` or `#ff8800`. */
export function valueCode(text: string, background: boolean): string | undefined {
  if (/^\d{1,3}$/.test(text)) {
    return isByte(Number(text)) ? extendedCode(Number(text), background) : undefined;
  }
  if (!/^#([\da-f]{3}){1,2}$/i.test(text)) return undefined;
  const digits = text.length === 4 ? text.slice(1).replace(/./g, '$&$&') : text.slice(1);
  const value = parseInt(digits, 16);
  const rgb: Rgb = [value >> 16, (value >> 8) & 255, value & 255];
  return extendedCode(rgb, background);
}

/** The code for a normalized colour: a name, perhaps after `light` or `bright`, or a value. */
export function colorCode(word: string, background: boolean): string | undefined {
  const name = word.replace(/^(light|bright)/, '');
  const light = name !== word;
  if (name === 'grey' || name === 'gray') return basicCode(light ? 7 : BRIGHT, background);
  const index = (COLOR_NAMES as readonly string[]).indexOf(name === 'purple' ? 'magenta' : name);
  if (index < 0) return valueCode(word, background);
  return basicCode(light ? index + BRIGHT : index, background);
}

/** The bright form of a basic colour's code. Any other code stays as it is. */
export function brighten(code: string | undefined): string | undefined {
  return code && /^[34][0-7]$/.test(code) ? String(Number(code) + 60) : code;
}

/** What one normalized word, such as `bold`, `boldred`, `bgwhite` or `whitebg`, switches on. */
export function codesOfWord(word: string): Codes | undefined {
  const attribute = attributeNamed(word);
  if (attribute) return { [attribute]: ATTRIBUTES[attribute] };
  const [, layer, weight, rest] = /^(fg|bg)?(bold|thin)?(.*)$/s.exec(word)!;
  const suffixed = !layer && rest.endsWith('bg');
  const background = layer === 'bg' || suffixed;
  const code = colorCode(suffixed ? rest.slice(0, -2) : rest, background);
  if (!code) return undefined;
  if (!background) return { ...(weight && codesOfWord(weight)), color: code };
  if (weight === 'thin') return undefined;
  // A background cannot be bold, so colorlog's bg_bold_red is the bright one.
  return { background: weight ? brighten(code) : code };
}

const COLORLOG_COLOR = '(black|red|green|yellow|blue|purple|cyan|white)';

/** The shape of colorlog's field names. Any other word may be a key of the user's metadata. */
export const COLORLOG_NAME = new RegExp(
  '^(bold|thin|[fb]g_(0|[1-9]\\d{0,2})' +
    `|(fg_)?(bold_|thin_)?(light_)?${COLORLOG_COLOR}|bg_(bold_|light_)?${COLORLOG_COLOR})$`,
);
