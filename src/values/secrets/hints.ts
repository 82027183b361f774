import { KNOWN_KEYS, KNOWN_PATHS, literally } from './known-keys';

// Nearly all text holds no secret, and this is the quick way to know. Each secret has a hint in it or
// before it: a word in any letter case, and what follows that. A table of the words' last three
// characters finds the few places at which a pattern has to look.

type Hints = readonly [words: string, rest: string][];

/** The rest of a name up to its `=` or `:`, or of a command's option. */
const NAMED = String.raw`[\w%[\]-]{0,32}(?:[\\"' \t]{0,12}[:=]|(?<=--[\w-]{3,64}) )`;

const USUAL: Hints = [
  ['pas secr token cooki auth key pwd jwt sessi sid sig', NAMED],
  ['code=', String.raw`\S{16}`],
  ['%3d %253d eyj -----beg', ''],
  ['bearer basic', '[ \t]'],
  ['://', String.raw`[^\s/:@]{0,256}(?:@|:(?!\d+/))`],
  // A colour can stand in the middle of any of the others.
  [[...'0123456789;:m'].map((code) => `\x1b[${code}`).join(' '), ''],
  ...KNOWN_KEYS,
  ...KNOWN_PATHS,
];

const WIDE: Hints = [...USUAL, ['cred otp card cvv cvc', NAMED]];

const { charCodeAt } = String.prototype;

/** Five bits of each of the last three characters, which ignores their case. */
const after = (slot: number, code: number): number => ((slot << 5) | (code & 31)) & 0x7fff;

function finder(hints: Hints): (text: string) => boolean {
  /** For each slot, which of the patterns looks there, or 0. */
  const table = new Uint8Array(0x8000);
  const sources: string[][] = [[]];
  const patterns: RegExp[] = [];
  for (const [words, rest] of hints) {
    for (const word of words.split(' ')) {
      const slot = [...word].reduce((last, one) => after(last, one.charCodeAt(0)), 0);
      table[slot] ||= sources.push([]) - 1;
      sources[table[slot]].push(`(?<=${literally(word)})${rest}`);
    }
  }

  function endsAt(text: string, end: number, which: number): boolean {
    const pattern = (patterns[which] ??= new RegExp(sources[which].join('|'), 'iy'));
    pattern.lastIndex = end;
    return pattern.test(text);
  }

  return (text) => {
    for (let at = 0, slot = 0, count = text.length; at < count; at++) {
      slot = after(slot, charCodeAt.call(text, at));
      if (table[slot] !== 0 && endsAt(text, at + 1, table[slot])) return true;
    }
    return false;
  };
}

/** False if the default finds nothing to hide in a text. */
export const hasHint = finder(USUAL);

const DIGITS = /\d{4}[ -]?\d{4}/;
let hasWideWord: ((text: string) => boolean) | undefined;

/** The same for `redact: true`, which also looks for the numbers of cards. */
export function hasWideHint(text: string): boolean {
  return (hasWideWord ??= finder(WIDE))(text) || (text.length >= 13 && DIGITS.test(text));
}
