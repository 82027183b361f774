import { type Meaning, meaningOf } from './names';
import { CLOSING_QUOTE, type Hide, NEXT_NAME, type Span, endOf, hideSpans } from './spans';

// Secrets in the URLs of a text.

/** Up to a password. Neither a port nor the letter of a file's drive begins one. */
const USER = /(?<!file):\/\/[^\s/:?#["<>]{0,256}:(?!\d{1,5}[/?,])/g;
/** How far a password can reach: with the URL, but not past a host that is plainly one, or into the next URL. */
const LOGIN_END = new RegExp(
  String.raw`\s|:\/\/|${CLOSING_QUOTE}|(?<=@)[\w-]{1,64}(?:\.[\w.:-]{2,256}|:\d{1,5})[/?#]|[?&](?=${NEXT_NAME})(?<=@[^@]{1,256})`,
  'g',
);
/** A token in place of the user's name, as in Git's remotes. */
const URL_TOKEN = /https?:\/\/([\w-]{10,256})(?=@)/g;

/** `shortest` is the length from which a user's name with a digit is taken for a token. */
export function hideLogins(text: string, hide: Hide, shortest = 10): string {
  if (!text.includes('@')) return text;
  const shown = hideSpans(text, USER, hide, (_, start) => {
    // A password that nobody has encoded may hold any character, so it runs to the last `@`.
    const length = text.slice(start, endOf(text, start, LOGIN_END)).lastIndexOf('@');
    return [start, start + length, 'password'];
  });
  return hideSpans(shown, URL_TOKEN, hide, ([, word], end) =>
    word.length >= shortest && /\d/.test(word) ? [end - word.length, end, 'token'] : undefined,
  );
}

/** A `;` begins one in a path, as in `/cart;jsessionid=…`. */
const PARAMETER = /(?:[?&#]|&amp;|;(?=\w{0,8}sess))([\w.%[\]-]{1,64})=/gi;
const PARAMETER_END = new RegExp(
  String.raw`[\s#]|(?:&amp;|[&?])(?=\s|$|${NEXT_NAME})|${CLOSING_QUOTE}`,
  'g',
);
/** A parameter of a URL that is itself a parameter, as in `?next=%2Freset%3Ftoken%3Dabc`. */
const INNER_PARAMETER = /%(?:25)?(?:3f|26|23)([\w.-]{1,64})%(?:25)?3d/gi;
const INNER_END = /[^\w.~+*!%-]|%(?:25)?2[36]/g;

const decoded = (name: string): string =>
  name
    .replace(/%5[bd]/gi, '')
    .replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** `start` is the start of the parameter's value. */
export type IsSecretParameter = (meaning: Meaning, start: string, name: string) => boolean;

export function hideParameters(text: string, isSecret: IsSecretParameter, hide: Hide): string {
  const pass = (given: string, names: RegExp, end: RegExp): string =>
    hideSpans(given, names, hide, ([, name], at): Span | undefined => {
      const plain = name.includes('%') ? decoded(name) : name;
      const start = given.slice(at, at + 64);
      return isSecret(meaningOf(plain), start.slice(0, endOf(start, 0, end)), plain)
        ? [at, endOf(given, at, end), name]
        : undefined;
    });
  const shown = pass(text, PARAMETER, PARAMETER_END);
  return shown.includes('%') ? pass(shown, INNER_PARAMETER, INNER_END) : shown;
}
