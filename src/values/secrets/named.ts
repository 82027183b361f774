import { COUNT_OR_FOLDER, type Meaning, isCredential, meaningOf } from './names';
import { isInDoubt, isNoValue, isProse, opensObject } from './prose';
import {
  CLOSING_QUOTE,
  type Finder,
  NEXT_NAME,
  OPENING_QUOTE,
  type Span,
  closingBracket,
  closingQuote,
  endOf,
  endOfSecret,
  matchAt,
  startOfName,
} from './spans';

// Secrets in a text that follow their names: `"password": "…"`, `password=…` or `--password …`.

/** A name with its `:` or `=`, but no parameter of a URL, and no part of a path or of a name such as `a:secret:b`. */
const NAME =
  /(?<![\w?&#/.-]|:(?=\w+:\S))([\w.-]{1,64})\]?(\\{0,15}["'`]|)([ \t]{0,8}(?:=>|:)[ \t]{0,8}|[ \t]{1,8}=(?!=)[ \t]{0,8}|=(?!=*\s)|(?<=--[\w-]{1,62}) (?!-))/y;
const KIND_OF_KEY = /(?<=\b(api|access|secret|private) )/iy;
const NAME_SO_FAR = /(?<=([\w.-]{1,64}))/y;
const JSON_SCALAR = /[\w.+-]*/y;
const SCHEME = /(?:Basic|Bearer) {1,8}/y;
const ANY_SCHEME = /[A-Za-z][\w-]{0,19} {1,8}/y;
const PARAMETER = String.raw`[\w-]{1,64}=(?:\\{0,3}"[^"\r\n]{0,4096}"|[^\s,"'\\]*)`;
/** A scheme such as Digest has a list of parameters, with quotes and spaces. */
const PARAMETERS = new RegExp(String.raw`${PARAMETER}(?:, ?${PARAMETER}){1,32}`, 'y');
const REST_OF_LINE = /[^\r\n"'\\]*/y;
const COOKIES_END = new RegExp(
  String.raw`\\{1,4}[rn]|(?<!;)\s|[\r\n]|(?!\\{0,7}";)${CLOSING_QUOTE}`,
  'g',
);
/** Between the semicolons of a connection string, a value may have spaces. */
const UP_TO_SEMICOLON = new RegExp(String.raw`[^;\r\n=]{1,128}(?=;(?:$|${NEXT_NAME}))`, 'y');

/** Which names to look for, and how sure to be. */
export interface Names {
  /** `before` is the text in front of the name, and `rest` the start of its value. */
  isSecret(name: string, meaning: Meaning, before: string, rest: string): boolean;
  /** What is left alone: `prose`, anything in `doubt`, or nothing. */
  readonly leaves?: 'prose' | 'doubt';
}

const LOGIN = /\b(?:user|username|uid|login|email)["']? ?[:=]/i;

export const CREDENTIAL_NAMES: Names = {
  leaves: 'doubt',
  isSecret(_name, { kind }, before, rest) {
    if (kind === 'token') return !/^[\d.]+\b(?![\w-])/.test(rest);
    if (kind !== 'pass') return isCredential(kind);
    return !COUNT_OR_FOLDER.test(rest) && (before.endsWith(';') || LOGIN.test(`${before} ${rest}`));
  },
};

/** Where a value ends that has no quotes or brackets around it. */
function bareEnd(text: string, named: RegExpExecArray, at: number, { leaves }: Names): number {
  const { kind } = meaningOf(named[1]);
  const isHeader = named[3].includes(':') && (kind === 'authorization' || kind === 'cookie');
  let from = at;
  if (isHeader && leaves !== 'doubt') from += matchAt(REST_OF_LINE, text, at).trimEnd().length;
  if (kind === 'cookie') return endOfSecret(text, from, COOKIES_END);
  const scheme = matchAt(isHeader ? ANY_SCHEME : SCHEME, text, at);
  const list = scheme && matchAt(PARAMETERS, text, at + scheme.length);
  if (list) return Math.max(from, at + scheme.length + list.length);
  const spaced = text[named.index - 1] === ';' && matchAt(UP_TO_SEMICOLON, text, at);
  return endOfSecret(text, Math.max(from, at + (spaced || scheme).length));
}

function spanAfter(
  text: string,
  named: RegExpExecArray,
  at: number,
  names: Names,
): Span | undefined {
  const [, word, keyQuote, sign] = named;
  KIND_OF_KEY.lastIndex = named.index;
  const first = word.length === 3 ? KIND_OF_KEY.exec(text)?.[1] : undefined;
  const name = first ? `${first} ${word}` : word;
  const meaning = meaningOf(name);
  // Decided by the start alone: reading all of a value that is then left would take quadratic time.
  const rest = text.slice(at, at + 64);
  if (!names.isSecret(name, meaning, text.slice(Math.max(0, named.index - 64), named.index), rest))
    return undefined;
  if (names.leaves && !keyQuote && isProse(name, meaning.kind, sign, rest)) return undefined;
  const quote = matchAt(OPENING_QUOTE, text, at);
  if (quote) {
    // This one may close the string around a name with no value, as in `{ label: 'Password:' }`.
    if (!keyQuote && /^["'](?:,?$|,\s|\s[}\]])/.test(rest)) return undefined;
    const start = at + quote.length;
    const end = closingQuote(text, start, quote);
    // After a bare `=`, the quotes may be only the start of the value.
    const goesOn = sign === '=' && /[^\s,;&)\]}/>]/.test(text[end + quote.length] ?? ' ');
    return [start, goesOn ? endOfSecret(text, end) : end, name];
  }
  if (names.leaves === 'doubt' && !keyQuote && isInDoubt(meaning.kind, sign, rest))
    return undefined;
  let end: number;
  if (opensObject(rest) || (keyQuote ? /^[{[]/ : /^\{[^}\s]+\};/).test(rest)) {
    end = closingBracket(text, at);
    if (sign === '=') end = endOfSecret(text, end);
  } else {
    end = keyQuote ? at + matchAt(JSON_SCALAR, text, at).length : bareEnd(text, named, at, names);
  }
  return isNoValue(text.slice(at, end)) ? undefined : [at, end, name, keyQuote];
}

/** Finds the values of secret names. JSON stays valid when they are hidden. */
export function namedFinder(names: Names, words: readonly string[] = []): Finder {
  return {
    start: NAME,
    words,
    startOf: (text, at) => startOfName(text, at, NAME_SO_FAR),
    find: (text, named, at) => spanAfter(text, named, at, names),
  };
}

/** SQL names a password with no sign before its text. */
export const SQL_PASSWORD: Finder = {
  start: /(?:PASSWORD|IDENTIFIED (?:WITH \w+ )?BY|(?<=with )password) '/y,
  words: ['PASS', 'IDENTIFIED'],
  find: (text, _, at) => [at, closingQuote(text, at, "'"), 'password'],
};

const ELEMENT_END = /</g;

/** An element of XML, as in `<wsse:Password>…`. */
export const XML_ELEMENT: Finder = {
  start: /(?<=<(?:\w{1,16}:)?)(password|secret|token)(?: [^<>]{0,256})?>(?=[^<\s]{1,4096}<\/)/iy,
  words: ['pass', 'secret', 'token'],
  find: (text, [, name], at) => [at, endOf(text, at, ELEMENT_END), name],
};
