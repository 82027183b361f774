import { revealing } from '../../ansi/conceal';
import type { ColorDepth } from '../../ansi/depth';
import { SGR, codesAfter, degrade, endsStyled, nestIn } from '../../ansi/sgr';
import { RESET } from '../../ansi/style';
import { mayHit } from '../../values/secrets/hints';
import { NO_SECRETS } from '../../values/secrets/secrets';
import { type LineBuffer, SHORT_STRING, charCodeAt } from '../line-buffer';

/** What begins the further lines of an entry, so that none can pass for a record. */
export const INDENT = '    ';

/** Control characters, line separators, and those that override the direction of text. */
const CONTROL = '[\\x00-\\x08\\x0a-\\x1f\\x7f-\\x9f\\u2028-\\u202e\\u2066-\\u2069]';
const HAS_CONTROL = new RegExp(CONTROL);
const IN_TEXT = new RegExp(`${SGR.source}|\\r\\n|${CONTROL}`, 'g');
const IN_QUOTES = new RegExp(`${SGR.source}|["\\\\\\t]|${CONTROL}`, 'g');
const NEEDS_QUOTES = /^$|[\x00-\x20"=\x7f-\xa0\u2028-\u202e\u2066-\u2069]/;
/** How each character is shown. It begins with the short forms, and remembers the others. */
const FORMS: Record<string, string> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '"': '\\"',
  '\\': '\\\\',
};

// Characters that JSON leaves raw get JSON's form, so that escaping a JSON line keeps it valid.
function showCharacter(character: string): string {
  if (FORMS[character] !== undefined) return FORMS[character];
  const code = character.charCodeAt(0);
  const hex = code.toString(16);
  return (FORMS[character] =
    code < 0x20 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`);
}

const isColor = (match: string): boolean => match.length > 2;

/** How foreign text is fitted into a line. */
export interface TextPlace {
  depth: ColorDepth;
  /** The colours in force around the text, which come back after the text's own. */
  active: string;
  /** What follows each newline. Undefined leaves line ends as they are. */
  indent: string | undefined;
  /** Set if the text is the program's own, and so may hide itself. */
  mayConceal?: boolean;
}

function recolor(sequence: string, { depth, active, mayConceal }: TextPlace): string {
  const fitted = degrade(mayConceal ? sequence : revealing(sequence), depth);
  return active === '' ? fitted : nestIn(fitted, codesAfter(active), depth);
}

function closeColors(text: string, shown: string, { depth, active }: TextPlace): string {
  if (depth === 0 || !text.includes('\x1b')) return shown;
  return active !== '' || endsStyled(shown) ? shown + RESET + active : shown;
}

/** Text that can do nothing to a terminal but colour itself. */
export function safeText(text: string, place: TextPlace): string {
  if (!HAS_CONTROL.test(text)) return text;
  const shown = text.replace(IN_TEXT, (match) => {
    if (isColor(match)) return recolor(match, place);
    if (!match.endsWith('\n')) return showCharacter(match);
    return place.indent === undefined ? match : `\n${place.indent}`;
  });
  return closeColors(text, shown, place);
}

/** Text on one line, in double quotes. */
export function quotedText(text: string, place: TextPlace): string {
  const shown = text.replace(IN_QUOTES, (match) =>
    isColor(match) ? recolor(match, place) : showCharacter(match),
  );
  return `"${closeColors(text, shown, place)}"`;
}

/** A key or value of `key=value`: quoted only if it would not read as one word. */
export function wordText(text: string, place: TextPlace): string {
  if (!NEEDS_QUOTES.test(text)) return text;
  return NEEDS_QUOTES.test(degrade(text, 0)) ? quotedText(text, place) : safeText(text, place);
}

/**
 * Appends short text if every character is printable ASCII, and for a `word` no space, quote or
 * equals sign either. Otherwise, or if it may hold one of `secrets`, it appends nothing and returns false.
 */
export function appendIfSimple(
  out: LineBuffer,
  text: string,
  word: boolean,
  secrets = NO_SECRETS,
): boolean {
  const count = text.length;
  if (count > SHORT_STRING || count === 0) return false;
  const bytes = out.reserve(count);
  const start = out.length;
  const { pairs } = secrets;
  let before = 0;
  let four = 0;
  let hits = 0;
  for (let index = 0; index < count; index++) {
    const code = charCodeAt.call(text, index);
    if (code < 0x20 || code > 0x7e) return false;
    if (word && (code === 0x20 || code === 0x22 || code === 0x3d)) return false;
    bytes[start + index] = code;
    four |= code << (index * 8);
    if (index % 4 !== 3) continue;
    hits |= mayHit(pairs, before, four);
    before = four;
    four = 0;
  }
  if (!secrets.isClear(text, hits | mayHit(pairs, before, four))) return false;
  out.length = start + count;
  return true;
}
