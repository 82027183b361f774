// Where a value ends within a text, and how to replace it. Nothing says which characters a secret
// may hold, so it runs on until something follows that can only be the text around it.

/** Gives what to show in place of a secret. `name` is what the text calls it, or its kind. */
export type Hide = (secret: string, name: string) => string;

/** A secret in a text, and the quote to put around what replaces it. */
export type Span = [start: number, end: number, name: string, quote?: string];

/** What follows the `&`, `;` or `,` between two values. Connection strings have spaces in their names. */
export const NEXT_NAME = String.raw`(?:[\w.%[\]-]{1,64}|(?<=;)\w{1,16} \w{1,16})=`;

/** A quote that closes the string around a value. In JSON within JSON it is escaped. */
export const CLOSING_QUOTE = String.raw`\\{0,7}["'\x60](?=[.,;:]?(?:\s|$)|/?>|[)\]}](?!\w)|[,:]\\{0,7}["']|[,;&]${NEXT_NAME})`;

/** The end of a value with no quotes of its own. */
export const VALUE_END = new RegExp(
  String.raw`\s|(?:&amp;|[&;,])(?=\s|$|${NEXT_NAME})|\?(?=${NEXT_NAME})|${CLOSING_QUOTE}`,
  'g',
);

/** Where `end`, a global pattern, next matches, or else the end of the text. */
export function endOf(text: string, from: number, end = VALUE_END): number {
  end.lastIndex = from;
  return end.exec(text)?.index ?? text.length;
}

/** What a sticky pattern matches at a place. */
export function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}

/** Asks `find` about each match of `starts`, and hides what it finds. The search goes on after that. */
export function hideSpans(
  text: string,
  starts: RegExp,
  hide: Hide,
  find: (match: RegExpExecArray, after: number) => Span | undefined,
): string {
  let [shown, from] = ['', 0];
  // Set anew each time, as `hide` may run the program's censor, which may log.
  for (let at = 0, match; (starts.lastIndex = at), (match = starts.exec(text));) {
    at = starts.lastIndex;
    const [start = 0, end = 0, name = '', quote = ''] = find(match, at) ?? [];
    if (end <= start) continue;
    const secret = text.slice(start, end);
    const censored = hide(secret, name);
    shown += text.slice(from, start) + (censored === secret ? secret : quote + censored + quote);
    from = end;
    at = Math.max(at, end);
  }
  return from === 0 ? text : shown + text.slice(from);
}

export const OPENING_QUOTE = /\\{0,3}["'`]/y;

/** Where the quote that closes a string is, or else the end of the text. */
export function closingQuote(text: string, from: number, quote: string): number {
  // At each level of quoting, a backslash is written as twice as many.
  const period = quote.length * 2;
  for (let at = from, backslashes = 0; at < text.length; at++) {
    if (text[at] === quote.at(-1) && backslashes % period === quote.length - 1)
      return at + 1 - quote.length;
    backslashes = text[at] === '\\' ? backslashes + 1 : 0;
  }
  return text.length;
}

/** Where the object or array at `from` ends. */
export function closingBracket(text: string, from: number): number {
  for (let at = from, depth = 0; at < text.length; at++) {
    const quote = matchAt(OPENING_QUOTE, text, at);
    if (quote) at = closingQuote(text, at + quote.length, quote) + quote.length - 1;
    else if ('[{'.includes(text[at])) depth++;
    else if (']}'.includes(text[at]) && --depth === 0) return at + 1;
  }
  return text.length;
}
