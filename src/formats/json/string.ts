import { mayHit } from '../../values/secrets/hints';
import { NO_SECRETS } from '../../values/secrets/secrets';
import { LineBuffer, SHORT_STRING, charCodeAt } from '../line-buffer';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** Begins U+0080 to U+00BF in UTF-8. JSON.stringify leaves the first 32 raw, but a terminal obeys them. */
const C1_LEAD = 0xc2;
/** Begins U+2000 to U+2FFF, among which are the characters that override the direction of text. */
const BIDI_LEAD = 0xe2;
const OBEYED = /[\x80-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** The letter of each byte's short escape, as in `\n`, or 0. */
const LETTERS = new Uint8Array(256);
for (const character of '"\\\b\f\n\r\t')
  LETTERS[character.charCodeAt(0)] = JSON.stringify(character).charCodeAt(2);

const raw = new LineBuffer();

/** Appends a short string of ASCII in quotes, if it needs no escape and has none of `secrets`. For any other it returns false. */
export function appendSimpleString(out: LineBuffer, text: string, secrets = NO_SECRETS): boolean {
  const count = text.length;
  if (count > SHORT_STRING) return false;
  const bytes = out.reserve(count + 2);
  const { words } = out;
  const start = out.length + 1;
  const { pairs } = secrets;
  let index = 0;
  let before = 0;
  let hits = 0;
  // Four at a time, as checking and storing a character costs more than reading it.
  for (; index + 4 <= count; index += 4) {
    const first = charCodeAt.call(text, index);
    const second = charCodeAt.call(text, index + 1);
    const third = charCodeAt.call(text, index + 2);
    const fourth = charCodeAt.call(text, index + 3);
    const word = first | (second << 8) | (third << 16) | (fourth << 24);
    if ((first | second | third | fourth) > 0x7f || needsLook(word)) return false;
    words.setInt32(start + index, word, true);
    hits |= mayHit(pairs, before, word);
    before = word;
  }
  let last = 0;
  for (; index < count; index++) {
    const code = charCodeAt.call(text, index);
    if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return false;
    bytes[start + index] = code;
    last |= code << (index * 8);
  }
  if (!secrets.isClear(text, hits | mayHit(pairs, before, last))) return false;
  bytes[start - 1] = bytes[start + count] = QUOTE;
  out.length = start + count + 1;
  return true;
}

/** Sets the top bit of some byte if one of the word's four is below `limit`, which is in each byte. */
const below = (word: number, limit: number): number => ((word - limit) | 0) & ~word;

/** Whether one of four bytes is a control character, a quote, a backslash or one of the two leads. */
function needsLook(word: number): boolean {
  const found =
    below(word, 0x20202020) |
    below(word ^ 0x22222222, 0x01010101) |
    below(word ^ 0x5c5c5c5c, 0x01010101) |
    // The leads differ in this one bit.
    below((word & ~0x20202020) ^ 0xc2c2c2c2, 0x01010101);
  return (found & 0x80808080) !== 0;
}

/** Whether the character that begins at `at` is one of `OBEYED`. */
function isObeyed(bytes: Buffer, at: number): boolean {
  if (bytes[at] !== BIDI_LEAD) return bytes[at] === C1_LEAD && bytes[at + 1] < 0xa0;
  const rest = (bytes[at + 1] << 8) | bytes[at + 2];
  return (rest >= 0x80aa && rest <= 0x80ae) || (rest >= 0x81a6 && rest <= 0x81a9);
}

/** Lets the native encoder make UTF-8, then copies that by words. Returns false if it needs a `\u` escape. */
function appendEncoded(out: LineBuffer, text: string): boolean {
  raw.clear();
  const count = raw.reserve(text.length * 3).write(text);
  const { bytes: source, words: sourceWords } = raw;
  const bytes = out.reserve(count * 2 + 2);
  const { words } = out;
  let at = out.length;
  bytes[at++] = QUOTE;
  for (let from = 0; from < count;) {
    for (; from + 4 <= count; from += 4, at += 4) {
      const word = sourceWords.getInt32(from, true);
      if (needsLook(word)) break;
      words.setInt32(at, word, true);
    }
    for (const end = Math.min(from + 4, count); from < end; from++) {
      const byte = source[from];
      const letter = LETTERS[byte];
      if (letter !== 0) bytes[at++] = BACKSLASH;
      else if (byte < 0x20 || (byte >= C1_LEAD && isObeyed(source, from))) return false;
      bytes[at++] = letter || byte;
    }
  }
  bytes[at++] = QUOTE;
  out.length = at;
  return true;
}

/** Appends a string in quotes, unless it needs a `\u` escape. Then it returns false. */
export function appendUnescaped(out: LineBuffer, text: string): boolean {
  return appendSimpleString(out, text) || (text.isWellFormed() && appendEncoded(out, text));
}

/** A string in quotes, as JSON has it, and with nothing in it that a terminal obeys. */
export function quoted(text: string): string {
  return JSON.stringify(text).replace(
    OBEYED,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Appends what `quoted` gives. */
export function appendString(out: LineBuffer, text: string): void {
  if (!appendUnescaped(out, text)) out.text(quoted(text));
}
