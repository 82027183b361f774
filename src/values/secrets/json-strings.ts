import { closingQuote } from './spans';

// A text often holds JSON, and a string in that holds a text of its own. Read as such, a secret in it
// ends where it really does, and the JSON stays valid.

/** What stands before a string that is a value. A key comes after `{` or `,`, and has a `:` behind it. */
const BEFORE_VALUE = /(?<=(?:":|\[|,) ?)/y;
const AFTER_VALUE = /"\s{0,64}[,}\]]/y;

function matchesAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** Finds the strings around places in one text. The places must not go back, which keeps it linear. */
export class JsonStrings {
  /** The last quote with no backslash before it, and the next quote of any kind. */
  private opening = -1;
  private next: number;

  constructor(private readonly text: string) {
    this.next = text.indexOf('"');
  }

  /** The value of the string that holds a place, and where its contents begin and end. Each is given once. */
  around(at: number): [value: string, start: number, end: number] | undefined {
    const { text } = this;
    for (; this.next >= 0 && this.next < at; this.next = text.indexOf('"', this.next + 1))
      if (text[this.next - 1] !== '\\') this.opening = this.next;
    const { opening } = this;
    this.opening = -1;
    if (opening < 0 || !matchesAt(BEFORE_VALUE, text, opening)) return undefined;
    const end = closingQuote(text, opening + 1, '"');
    if (end <= at || !matchesAt(AFTER_VALUE, text, end)) return undefined;
    try {
      return [JSON.parse(text.slice(opening, end + 1)) as string, opening + 1, end];
    } catch {
      return undefined;
    }
  }
}
