import { isSecretKey, isSecretParameter } from './secret-names';

// Finding secrets inside text. Each pattern takes linear time: it is bounded, or it consumes what
// it has looked at, and a function then decides.

/** Gives what to show in place of a secret. `name` is what the text calls it, or its kind. */
export type Hide = (secret: string, name: string) => string;

/** The second branch is for a password with a raw `/`, `?` or `#`, which is what makes a URL invalid. */
const URL_PASSWORD = /(:\/\/[^\s/:?#["<>]{0,256}:)([^\s/?#"<>]+|(?!\d*[/?])[^\s@"<>]{1,128})(?=@)/g;
/** A token in place of the user's name, as in Git's remotes. */
const URL_TOKEN = /(https?:\/\/)([\w-]{10,256})(?=@)/g;
const PARAMETER = /(?:[?&#]|&amp;)([\w.%[\]-]{1,64})=/g;
const PARAMETER_VALUE = /[^\s&#"'<>\\]*/y;

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}

/** What to put in place of a text from `start` to `end`. */
type Replacement = [start: number, end: number, shown: string];

/** Asks `replace` about each match of `names`. The search goes on after what it has replaced. */
function replaceValues(
  text: string,
  names: RegExp,
  replace: (named: RegExpExecArray) => Replacement | undefined,
): string {
  let [shown, from] = ['', 0];
  // Set anew each time, as `replace` may run the program's censor, which may log.
  for (let at = 0, named; (names.lastIndex = at), (named = names.exec(text));) {
    at = names.lastIndex;
    const replacement = replace(named);
    if (!replacement) continue;
    shown += text.slice(from, replacement[0]) + replacement[2];
    at = from = replacement[1];
  }
  return shown + text.slice(from);
}

export function hideUrlPasswords(text: string, hide: Hide): string {
  if (!text.includes('@')) return text;
  return text
    .replace(URL_PASSWORD, (_, start: string, word: string) => start + hide(word, 'password'))
    .replace(URL_TOKEN, (match, start: string, word: string) =>
      /\d/.test(word) ? start + hide(word, 'token') : match,
    );
}

/** A parameter of a URL that is itself a parameter, as in `?next=%2Freset%3Ftoken%3Dabc`. */
const INNER_PARAMETER = /%(?:25)?(?:3f|26|23)([\w.-]{1,64})%(?:25)?3d/gi;
const INNER_VALUE = /(?:[\w.~+*!-]|%(?!(?:25)?2[36]))+/y;

const decoded = (name: string): string =>
  name.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

export function hideParameters(
  text: string,
  isSecret: (name: string) => boolean,
  hide: Hide,
): string {
  const pass = (given: string, names: RegExp, values: RegExp): string =>
    replaceValues(given, names, ({ 0: { length }, 1: name, index }) => {
      const start = index + length;
      const plain = name.includes('%') ? decoded(name.replace(/%5[bd]/gi, '')) : name;
      const value = isSecret(plain) && matchAt(values, given, start);
      return value ? [start, start + value.length, hide(value, name)] : undefined;
    });
  const shown = pass(text, PARAMETER, PARAMETER_VALUE);
  return shown.includes('%') ? pass(shown, INNER_PARAMETER, INNER_VALUE) : shown;
}

/**
 * A name with its `:` or `=`, but no query parameter or part of a path. In JSON within JSON, its
 * closing quote is escaped.
 */
const NAME =
  /(?<![\w?&#/-])((?:(?:api|access|secret|private) )?[\w-]{1,64})\]?(\\{0,3}["']|)[ \t]{0,8}(=>|[:=])[ \t]{0,8}/gi;
const OPENING_QUOTE = /\\{0,3}["']/y;
const JSON_SCALAR = /[\w.+-]*/y;
const WORD = /(?:(?:Basic|Bearer) {1,8})?[^\s&;,"'<>\\]*/y;
const REST_OF_LINE = /[^\r\n"'\\]*/y;
const HEADER = /(?:authorization|cookie)$/i;
const NO_SECRET = /^(?:true|false|null|undefined|)$/;
/** What could as well be a word of a sentence, or an error's code, as in "invalid token: expired". */
const PROSE = /^(?:(?:[A-Z]?[a-z]{0,19}|E[A-Z_]{3,40})[.!?:)]*|.{0,5})$/;
/** The words with which a sentence goes on after "Bearer" or "password:". */
const VERDICTS =
  'is|was|not|no|too|must|should|cannot|missing|required|expired|invalid|incorrect|wrong|empty|ok|denied|failed';
const ABOUT_PASSWORDS = new RegExp(`^(?:${VERDICTS}|changed|updated|reset|mismatch|does)\\b`, 'i');
const ABOUT_BEARERS = new RegExp(
  `^(?:${VERDICTS}|tokens?|auth[a-z]*|scheme|header|prefix|format|jWT|credentials?|realm=|error=|of|or|and|in)[.:]?$`,
);

/** Whether what follows a name that has no quotes reads as a sentence, a version or a count. */
function isProse(name: string, separator: string, rest: string): boolean {
  if (separator !== ':') return name === 'pass' && /^\d+\b/.test(rest);
  if (/^["'{\\]/.test(rest)) return /^(["'])\W\1/.test(rest);
  if (/pass(?:word|wd|phrase)$/i.test(name) || HEADER.test(name)) return ABOUT_PASSWORDS.test(rest);
  const word = matchAt(WORD, rest, 0);
  return PROSE.test(word) || /^\d{1,5}[./]/.test(word);
}

/** Where the quote that closes a string is, or else the end of the text. */
function closingQuote(text: string, from: number, quote: string): number {
  // At each level of quoting, a backslash is written as twice as many.
  const period = quote.length * 2;
  for (let at = from, backslashes = 0; at < text.length; at++) {
    if (text[at] === quote.at(-1) && backslashes % period === quote.length - 1)
      return at + 1 - quote.length;
    backslashes = text[at] === '\\' ? backslashes + 1 : 0;
  }
  return text.length;
}

/** Where the JSON object or array at `from` ends. */
function closingBracket(text: string, from: number): number {
  for (let at = from, depth = 0; at < text.length; at++) {
    const quote = matchAt(OPENING_QUOTE, text, at);
    if (quote) at = closingQuote(text, at + quote.length, quote) + quote.length - 1;
    else if ('[{'.includes(text[at])) depth++;
    else if (']}'.includes(text[at]) && --depth === 0) return at + 1;
  }
  return text.length;
}

/** Where the value after a name lies. */
function valueAfter(text: string, named: RegExpExecArray): [start: number, end: number] {
  const [{ length }, name, keyQuote] = named;
  const at = named.index + length;
  const quote = matchAt(OPENING_QUOTE, text, at);
  if (quote) return [at + quote.length, closingQuote(text, at + quote.length, quote)];
  if (text[at] === '{' || (keyQuote && text[at] === '[')) return [at, closingBracket(text, at)];
  const isHeader = named[3] === ':' && HEADER.test(name);
  const pattern = keyQuote ? JSON_SCALAR : isHeader ? REST_OF_LINE : WORD;
  return [at, at + matchAt(pattern, text, at).length];
}

/**
 * Hides the values in `"name": "value"`, `name=value` and the like. JSON stays valid. In text that
 * `mayBeProse`, an ordinary word after a bare `name:` is left.
 */
export function hideNamed(
  text: string,
  isSecret: (name: string) => boolean,
  hide: Hide,
  mayBeProse = true,
): string {
  return replaceValues(text, NAME, (named) => {
    const [{ length }, name, keyQuote, separator] = named;
    if (!isSecret(name)) return undefined;
    const at = named.index + length;
    // Decided by the start alone: reading all of a value that is then left would take quadratic time.
    if (mayBeProse && !keyQuote && isProse(name, separator, text.slice(at, at + 64)))
      return undefined;
    const [start, end] = valueAfter(text, named);
    const value = text.slice(start, end);
    if (start > at ? value === '' : NO_SECRET.test(value)) return undefined;
    const quote = start > at ? '' : keyQuote;
    return [start, end, quote + hide(value, name) + quote];
  });
}

const PRIVATE_KEY =
  /-----BEGIN [A-Z0-9 ]{0,32}PRIVATE KEY(?: BLOCK)?-----[^]*?(?:-----END [A-Z0-9 ]{0,48}-----|$)/g;
const JWT = /eyJ[\w.-]{16,}/g;
const JWT_PARTS = /^[\w-]+\.[\w-]*\.[\w-]*(?:\.[\w-]+)*/;
const SCHEME = /\b(bearer|basic)([ \t]{1,8})([\w.~+/|:-]+=*)/gi;

function isCredential(scheme: string, word: string): boolean {
  if (/^basic$/i.test(scheme))
    return /^[!-9;-~]+:[ -~]*$/.test(Buffer.from(word, 'base64').toString('latin1'));
  if (ABOUT_BEARERS.test(word[0].toLowerCase() + word.slice(1))) return false;
  return scheme === 'Bearer' || word.length >= 12 || !PROSE.test(word);
}

/** Digits in a row, or in the groups that are printed on cards. Not a part of a longer word or number. */
const CARD =
  /(?<!\w|\d\.)(?:\d{13,19}|(?<!\w-)\d{4}([ -])(?:\d{4}\1\d{4}\1\d{4}|\d{6}\1\d{4,5})(?!-\w))(?!\w|\.\d)/g;
/** Each issuer's first digits and lengths. */
const ISSUERS: [RegExp, number[]][] = [
  [/^4/, [13, 16, 19]], // Visa
  [/^(?:5[1-5]|222[1-9]|22[3-9]|2[3-6]|27[01]|2720)/, [16]], // Mastercard
  [/^3[47]/, [15]], // American Express
  [/^3(?:0[0-5]|[689])/, [14, 16]], // Diners Club
  [/^(?:6011|64[4-9]|6[25]|35(?:2[89]|[3-8]))/, [16, 17, 18, 19]], // Discover, UnionPay, JCB
];

function isCardNumber(text: string): boolean {
  const digits = text.replace(/\D/g, '');
  // Luhn's check: from the right, every second digit counts as the digit sum of its double.
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const digit = Number(digits.at(-1 - place));
    sum += place % 2 === 0 ? digit : digit * 2 - (digit > 4 ? 9 : 0);
  }
  return (
    sum % 10 === 0 &&
    ISSUERS.some(([start, lengths]) => start.test(digits) && lengths.includes(digits.length))
  );
}

/** Every secret below has one of these, and most strings have none. */
const HINT = /[:=]|eyJ|\d{4}|-----|bearer|basic/i;

/** Hides the usual secrets. docs/secrets.md lists them. */
export function hideSecrets(text: string, hide: Hide): string {
  if (!HINT.test(text)) return text;
  let shown = text.replace(PRIVATE_KEY, (key) => hide(key, 'privateKey'));
  shown = hideUrlPasswords(shown, hide);
  shown = hideParameters(shown, isSecretParameter, hide);
  shown = hideNamed(shown, isSecretKey, hide);
  return shown
    .replace(SCHEME, (match, scheme: string, space: string, word: string) =>
      isCredential(scheme, word) ? scheme + space + hide(word, scheme.toLowerCase()) : match,
    )
    .replace(JWT, (run) => run.replace(JWT_PARTS, (token) => hide(token, 'jwt')))
    .replace(CARD, (number) => (isCardNumber(number) ? hide(number, 'card') : number));
}
