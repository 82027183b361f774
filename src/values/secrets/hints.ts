// Finds a few dozen words in a text, in any letter case, far faster than a pattern does. It goes by
// the rarest four characters of each, so whoever asks must check the rest, and it looks up three
// characters at every second place.

const PAIR = 0x7f7f;
const ANY = -1;

/** Up to this length, reading a string's characters is faster than having them made bytes. */
const SHORT = 48;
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

/** The first three of four characters, in one letter case. */
const startOf = (four: number): number => (four & 0xffffff) | 0x202020;

const usual = Buffer.alloc(32 * 1024);
const usualView = new DataView(usual.buffer);

/** From the rarest to the commonest in logs. Any other character is rarer still. */
const BY_FREQUENCY = 'zqjxkwvybfgh-m./pudclrsnioat e';

/** Where in a word the four characters begin that are least likely to come up by chance. */
function rarestIn(word: string): number {
  let [rarest, least] = [0, Infinity];
  for (let at = 0; word.length > 4 && at + 4 <= word.length; at++) {
    let sum = 0;
    for (let place = at; place < at + 4; place++) sum += BY_FREQUENCY.indexOf(word[place]);
    if (sum < least) [rarest, least] = [at, sum];
  }
  return rarest;
}

/** A word of three characters or more, and what to do where it stands. */
export interface Hint<Action> {
  readonly word: string;
  readonly action: Action;
}

export class Hints<Action> {
  readonly pairs: Pairs = new Int32Array(PAIR + 1);
  /** By three characters of a word: where those stand in it, and the fourth or 0. */
  private readonly byStart = new Map<number, { action: Action; offset: number; last: number }[]>();

  /** `signs` are the codes of single characters that `mayHit` is to tell of as well. */
  constructor(hints: readonly Hint<Action>[], signs: readonly number[]) {
    for (const { word, action } of hints) {
      const offset = rarestIn(word.toLowerCase());
      let four = 0;
      for (let at = 0; at < 4; at++) four |= word.charCodeAt(offset + at) << (at * 8);
      this.mark(four, 1 << (four >>> 16));
      this.mark(four >>> 8, word.length > 3 ? 1 << (four >>> 24) : ANY);
      const others = this.byStart.get(startOf(four)) ?? [];
      this.byStart.set(startOf(four), others.concat({ action, offset, last: four >>> 24 }));
    }
    for (const sign of signs)
      for (let code = 0; code < 128; code++)
        this.pairs[sign | (code << 8)] = this.pairs[code | (sign << 8)] = ANY;
  }

  /** True if a text is short, and has neither a word nor a sign. It errs far less often than `mayHit`. */
  isClear(text: string): boolean {
    const { length } = text;
    if (length > SHORT) return false;
    const { pairs } = this;
    // A word gives hits at two places in a row. So does a sign, with two zeros behind the text.
    for (let at = 0, pair = 0, wasHit = 0; at < length + 2; at++) {
      const code = at < length ? charCodeAt.call(text, at) & 0x7f : 0;
      const isHit = (pairs[pair] >>> code) & 1;
      if (isHit & wasHit) return false;
      wasHit = isHit;
      pair = (pair >>> 8) | (code << 8);
    }
    return true;
  }

  /** Calls `look` wherever one of the words begins. That returns the place before which it wants no more. */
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
        for (const { action, offset, last } of hints) {
          const isWhole = last === 0 || ((four >>> 24) | 32) === (last | 32);
          if (isWhole && start - offset >= from)
            from = Math.max(from, MARGIN + look(start - offset - MARGIN, action));
        }
      }
    }
  }

  /** Notes what follows the first two of four characters, in either case. */
  private mark(four: number, next: number): void {
    const upper = four & 0x5f5f;
    this.pairs[upper] |= next;
    this.pairs[upper | 0x20] |= next;
    this.pairs[upper | 0x2000] |= next;
    this.pairs[upper | 0x2020] |= next;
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
