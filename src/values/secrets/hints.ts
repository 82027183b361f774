// Finds a few dozen words in a text, in any letter case, far faster than a pattern does. It goes by
// the rarest four characters of each, so whoever asks must check the rest, and it looks up three
// characters at every second place.

const PAIR = 0x7f7f;
const ANY = -1;

/** Up to this length, reading a string's characters is faster than having them made bytes. */
const SHORT = 32;
/** Bytes before and after a text, so that no read is out of bounds. */
const MARGIN = 8;

const { charCodeAt } = String.prototype;

/** For each pair of characters, a bit for each character that follows it in some word. */
export type Pairs = Int32Array;

export const NO_PAIRS: Pairs = new Int32Array(PAIR + 1);

/**
 * 1 if a word may reach into four characters, which follow the four of `before`. Each is a byte, and
 * the first is the lowest. A writer asks this as it copies a string, and once more with what is left.
 */
export function mayHit(pairs: Pairs, before: number, four: number): number {
  // A shift counts only the low five bits, which are the same in both cases of a letter.
  return ((pairs[(before >>> 16) & PAIR] >>> four) | (pairs[four & PAIR] >>> (four >>> 16))) & 1;
}

const casesOf = (character: string): number[] =>
  [character.toLowerCase(), character.toUpperCase()].map((one) => one.charCodeAt(0));

/** The first three of four characters, in one letter case. */
const startOf = (four: number): number => (four & 0xffffff) | 0x202020;

const usual = Buffer.alloc(32 * 1024);
const usualView = new DataView(usual.buffer);

/** From the rarest to the commonest in logs. Any other character is rarer still. */
const BY_FREQUENCY = 'zqjxkwvybfgh-m./pudclrsnioat e';

/** Where in a word the four characters begin that are least likely to come up by chance. */
function rarestIn(word: string): number {
  const ranks = [...word.toLowerCase()].map((one) => BY_FREQUENCY.indexOf(one));
  const sums = ranks.slice(3).map((last, at) => ranks[at] + ranks[at + 1] + ranks[at + 2] + last);
  return Math.max(0, sums.indexOf(Math.min(...sums)));
}

/** A word of three characters or more, and what to do where it stands. */
export interface Hint<Action> {
  readonly word: string;
  readonly action: Action;
}

export class Hints<Action> {
  readonly pairs: Pairs = new Int32Array(PAIR + 1);
  private readonly byStart = new Map<number, (Hint<Action> & { offset: number })[]>();

  /** `signs` are single characters that `mayHit` is to tell of as well. */
  constructor(hints: readonly Hint<Action>[], signs: string) {
    for (const { word: whole, action } of hints) {
      const offset = rarestIn(whole);
      const word = whole.slice(offset, offset + 4);
      this.mark(word[0], word[1], 1 << word.charCodeAt(2));
      this.mark(word[1], word[2], word.length > 3 ? 1 << word.charCodeAt(3) : ANY);
      const start = startOf(Buffer.from(word.padEnd(4)).readInt32LE());
      this.byStart.set(start, [...(this.byStart.get(start) ?? []), { word, action, offset }]);
    }
    for (const sign of Buffer.from(signs))
      for (let code = 0; code < 128; code++)
        this.pairs[sign | (code << 8)] = this.pairs[code | (sign << 8)] = ANY;
  }

  /** True if a text is short, and has neither a word nor a sign. */
  isClear(text: string): boolean {
    const { length } = text;
    if (length > SHORT) return false;
    const { pairs } = this;
    let hits = 0;
    let before = 0;
    let four = 0;
    for (let at = 0; at < length; at++) {
      four |= (charCodeAt.call(text, at) & 0xff) << (at * 8);
      if (at % 4 !== 3) continue;
      hits |= mayHit(pairs, before, four);
      before = four;
      four = 0;
    }
    return (hits | mayHit(pairs, before, four)) === 0;
  }

  /** Calls `look` wherever one of the words begins. That returns the place from which to go on. */
  each(text: string, look: (start: number, action: Action) => number): void {
    const { pairs, byStart } = this;
    const to = MARGIN + text.length;
    const bytes = to + MARGIN > usual.length ? Buffer.alloc(to + MARGIN) : usual;
    const view = bytes === usual ? usualView : new DataView(bytes.buffer);
    bytes.write(text, MARGIN, 'latin1');
    let from = MARGIN;
    for (let at = MARGIN; (at = nextHit(pairs, view, at, to)) < to + 2; at += 4) {
      for (let start = Math.max(at - 3, from); start <= at && start < to - 2; start++) {
        const four = view.getInt32(start, true);
        const hints = mayHit(pairs, 0, four) !== 0 && byStart.get(startOf(four));
        if (!hints) continue;
        for (const { word, action, offset } of hints) {
          const isWhole = word.length === 3 || ((four >>> 24) | 32) === (word.charCodeAt(3) | 32);
          if (isWhole && start - offset >= from)
            from = MARGIN + look(start - offset - MARGIN, action);
        }
      }
    }
  }

  private mark(first: string, second: string, next: number): void {
    for (const left of casesOf(first))
      for (const right of casesOf(second)) this.pairs[left | (right << 8)] |= next;
  }
}

/** A function of its own, as V8 makes the best of a loop that calls nothing. */
function nextHit(pairs: Pairs, view: DataView, from: number, to: number): number {
  let at = from;
  for (let before = view.getInt32(at - 4, true); at < to + 2; at += 4) {
    const four = view.getInt32(at, true);
    if (mayHit(pairs, before, four) !== 0) break;
    before = four;
  }
  return at;
}
