import { type Meaning, PARAMETER_STEMS, meaningOf } from './names';
import { CLOSING_QUOTE, type Finder, NEXT_NAME, endOf, endOfSecret, startOfName } from './spans';

// Secrets in the URLs of a text.

/** Up to a password. Neither a host's port nor the letter of a file's drive begins one. */
const USER =
  /(?<!file):\/\/[^\s/:?#["<>]{0,256}:(?!(?<=(?:(?:https?|wss?|hdfs):\/\/[\w-]+|\.[\w-]+|localhost):)\d{1,5}[/?,])/y;
/** How far a password can reach: with the URL, but not past a host that is plainly one, or into the next URL. */
const LOGIN_END = new RegExp(
  String.raw`\s|:\/\/|${CLOSING_QUOTE}|(?<=@)[\w-]{1,64}(?:\.[\w.:-]{2,256}|:\d{1,5})[/?#]|[?&](?=${NEXT_NAME})(?<=@[^@]{1,256})`,
  'g',
);
/** A token in place of the user's name, as in Git's remotes. */
const URL_TOKEN = /(?<=https?):\/\/([\w-]{10,256})(?=@)/y;

/** `shortest` is the length from which a user's name with a digit is taken for a token. */
export function loginFinders(shortest: number): Finder[] {
  const password: Finder['find'] = (text, _, start) => {
    // A password that nobody has encoded may hold any character, so it runs to the last `@`.
    const length = text.slice(start, endOfSecret(text, start, LOGIN_END)).lastIndexOf('@');
    return length > 0 ? [start, start + length, 'password'] : undefined;
  };
  const token: Finder['find'] = (_, [, word], end) =>
    word.length >= shortest && /\d/.test(word) ? [end - word.length, end, 'token'] : undefined;
  return [
    { start: USER, words: [], find: password },
    { start: URL_TOKEN, words: [], find: token },
  ];
}

/** A `;` begins one in a path, as in `/cart;jsessionid=…`. */
const PARAMETER = /(?<=[?&#]|&amp;|;(?=\w{0,8}sess))([\w.%[\]-]{1,64})=/iy;
const NAME_SO_FAR = /(?<=([\w.%[\]-]{1,64}))/y;
const PARAMETER_END = new RegExp(
  String.raw`[\s#]|(?:&amp;|[&?])(?=\s|$|${NEXT_NAME})|${CLOSING_QUOTE}`,
  'g',
);
/** A parameter of a URL that is itself a parameter, as in `?next=%2Freset%3Ftoken%3Dabc`. */
const INNER_PARAMETER = /(?<=%(?:25)?(?:3f|26|23)([\w.-]{1,64}))%(?:25)?3d/iy;
const INNER_END = /[^\w.~+*!%()'-]|'(?![\w%])|%(?:25)?2[36]/g;

const decoded = (name: string): string =>
  name
    .replace(/%5[bd]/gi, '')
    .replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** `start` is the start of the parameter's value. */
export type IsSecretParameter = (meaning: Meaning, start: string, name: string) => boolean;

export function parameterFinders(
  isSecret: IsSecretParameter,
  stems: readonly string[] = [],
): Finder[] {
  const upTo =
    (end: RegExp): Finder['find'] =>
    (text, [, name], at) => {
      const plain = name.includes('%') ? decoded(name) : name;
      const start = text.slice(at, at + 64);
      return isSecret(meaningOf(plain), start.slice(0, endOf(start, 0, end)), plain)
        ? [at, endOfSecret(text, at, end), name]
        : undefined;
    };
  const startOf = (text: string, at: number): number =>
    startOfName(text, '?&#;'.includes(text[at]) ? at + 1 : at, NAME_SO_FAR);
  return [
    { start: PARAMETER, words: [...stems, ...PARAMETER_STEMS], startOf, find: upTo(PARAMETER_END) },
    { start: INNER_PARAMETER, words: ['%3d', '%253d'], find: upTo(INNER_END) },
  ];
}
