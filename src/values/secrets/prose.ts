import type { Kind } from './names';
import { endOf } from './spans';

// A secret's name also comes up in sentences, as in "invalid token: expired", and before what only
// stands for a value. Each function here gets the first characters of what follows such a name.

/** What the program has put in a secret's place itself. */
const MASKS = String.raw`\*{3,}\w{0,4}|[[<_]*(?:redacted|filtered|hidden|masked)[\]>_]*|`;
export const MASK = new RegExp(`^(?:${MASKS})$`, 'i');

/** Nothing, a mask, or a placeholder of SQL, a template or a shell. */
const NO_VALUE = new RegExp(
  String.raw`^(?:true|false|null|nil|none|undefined|\(null\)|\?|\$\d{1,2}|%s|\$\{\w+\}|\{\}|\[\]|${MASKS})[)\]}.]?$`,
  'i',
);

export const isNoValue = (value: string): boolean => value.length < 64 && NO_VALUE.test(value);

/** What could as well be a word of a sentence, or an error's code. */
const WORD = /^(?:(?:[A-Z]?[a-z]{0,19}|E[A-Z_]{3,40})[.!?:)]*|.{0,5})$/;
/** A name made of words, such as `shop-tls` or `pkg.TokenError`. Each word has one way to match, or this would backtrack without end. */
const PHRASE =
  /^[(<:]?(?:\w\.)?[A-Z]?[a-z]{2,19}(?:(?:[./-][A-Z]?|[A-Z])[a-z]{2,19}){0,7}[.!?)>]*$/;
/** A duration, an address, or the name of what comes next. */
const OTHER_VALUE = /^(?:[\d.]{1,8}m?s|[\w.+-]+@[\w-]+\.[a-z.]+|[a-z]+=[^=]+|[\w.]+:)$/;
/** An object as Java, Python or Go prints one that it knows nothing of. */
const OBJECT =
  /^(?:(?:[A-Z][a-z]{2,19}){1,6}[{(]|\w+\.[\w.$]+@[\da-f]{1,8}\b|<\w|0x[\da-f]{1,16}\b)/;
/** The words with which a sentence goes on after "Bearer" or "password:". */
const VERDICTS =
  'is|was|not|no|yes|too|must|should|cannot|missing|required|expired|invalid|incorrect|wrong|empty|ok|denied|failed';
const ABOUT_PASSWORDS = new RegExp(
  `^(?:${VERDICTS}|changed|updated|reset|mismatch|does)[.,;:!)]?(?:\\s|$)`,
  'i',
);
const ABOUT_BEARERS = new RegExp(
  `^(?:${VERDICTS}|tokens?|auth[a-z]*|scheme|header|prefix|format|jWT|credentials?|realm=.*|error=.*|of|or|and|in)[.:]?$`,
);
/** One word, with no sentence going on behind it. */
const LONE_WORD = /^[^\s:]+(?: *$| *[\r\n]|(?<=[,;}]) | [})\]|]| [\w.-]+[:=])/;

/** Whether an object or a list of texts begins here, and not just a bracket. */
export const opensObject = (rest: string): boolean =>
  /^(?:\{\s*(?:\\*["']|\w+ ?[:=])|\[\s*\\*["'{])/.test(rest);

const firstWord = (rest: string): string => rest.slice(0, endOf(rest, 0));

const isWordy = (word: string): boolean =>
  WORD.test(word) || PHRASE.test(word) || OTHER_VALUE.test(word);

/** Whether what follows a name that has no quotes reads as a sentence, a version or a count. */
export function isProse(name: string, kind: Kind | undefined, sign: string, rest: string): boolean {
  if (!sign.includes(':')) return name === 'pass' && /^\d+\b/.test(rest);
  // As in "Unexpected token: '<'".
  if (/^["'`\\]/.test(rest))
    return /^(["'])\W\1/.test(rest) || (kind !== 'password' && /^.\s/.test(rest));
  if (opensObject(rest)) return false;
  if (kind === 'password' || kind === 'authorization' || kind === 'cookie')
    return ABOUT_PASSWORDS.test(rest);
  const word = firstWord(rest);
  return WORD.test(word) || /^\d{1,5}[./]/.test(word);
}

/** The default's further doubts about a value with no quotes. `sign` is what stands after the name, with its spaces. */
export function isInDoubt(kind: Kind | undefined, sign: string, rest: string): boolean {
  if (opensObject(rest)) return false;
  const word = firstWord(rest);
  if (kind !== 'password' && (OBJECT.test(rest) || /^-?\d{1,5}\W?$/.test(word))) return true;
  if (sign === '=') return false;
  if (kind === 'cookie') return !/^[^\s=]+=/.test(rest);
  if (!isWordy(word)) return false;
  if (kind === 'password')
    return ABOUT_PASSWORDS.test(rest) || OTHER_VALUE.test(word) || !LONE_WORD.test(rest);
  if (kind !== 'authorization') return true;
  // The first word may be a scheme.
  return (
    !/^(?:(?:Bearer|Basic) \S|\S+ \w+=\\*")/.test(rest) &&
    isWordy(firstWord(rest.slice(word.length + 1)))
  );
}

/** Whether the word after `Bearer` is a token. It `isAlone` if the text has nothing else. */
export function isBearerToken(
  scheme: string,
  word: string,
  isAlone: boolean,
  isWide: boolean,
): boolean {
  if (!/^[^<$%"':=]/.test(word) || ABOUT_BEARERS.test(word[0].toLowerCase() + word.slice(1)))
    return false;
  const isLong = word.length >= 12;
  if (isWide) return scheme === 'Bearer' || isLong || !WORD.test(word);
  return scheme === 'Bearer' ? isAlone || !isWordy(word) : isLong && !isWordy(word);
}
