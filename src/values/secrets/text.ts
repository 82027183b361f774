import { hideCards } from './cards';
import { KNOWN_KEYS, KNOWN_PATHS, anyOf } from './known-keys';
import { CREDENTIAL_NAMES, type Names, hideNamed } from './named';
import { isCredentialParameter } from './names';
import { isBearerToken, isNoValue } from './prose';
import { type Hide, endOf, hideSpans } from './spans';
import { type IsSecretParameter, hideLogins, hideParameters } from './urls';

// The full search of a text. It takes linear time: each pattern is bounded, or what it has looked at
// is not looked at again.

const PRIVATE_KEY = /-----BEGIN [A-Z0-9 ]{0,32}PRIVATE KEY(?: BLOCK)?-----/g;
const PRIVATE_KEY_END = /(?<=-----END [A-Z0-9 ]{0,48}-----)/g;
const JWT = /eyJ[\w.-]{16,}/g;
const JWT_PARTS = /^[\w-]+\.[\w-]*\.(?:[\w.-]*[\w-])?/;
const SCHEME = /\b(bearer|basic)[ \t]{1,8}/gi;
/** At the start of a word, which may also follow an escape such as `\n` or `%20`. */
const KNOWN_KEY = new RegExp(
  String.raw`(?<=^|[^A-Za-z0-9]|\\[nrt]|%[\dA-F]{2})(?:${anyOf(KNOWN_KEYS)})`,
  'g',
);
const KNOWN_PATH = new RegExp(anyOf(KNOWN_PATHS), 'g');
const KEY_END = /[^\w.-]|\.(?![\w-])/g;
const BASE64_END = /[^\w+/=-]/g;

function hideSchemes(text: string, hide: Hide, isWide: boolean): string {
  return hideSpans(text, SCHEME, hide, ({ 1: scheme, index }, at) => {
    const name = scheme.toLowerCase();
    const start = text.slice(at, at + 256);
    if (name === 'basic') {
      const login = Buffer.from(start.slice(0, endOf(start, 0, BASE64_END)), 'base64');
      const isLogin = /^[!-9;-~]+:[^\0-\x1f]*$/.test(login.toString('latin1'));
      return isLogin ? [at, endOf(text, at, BASE64_END), name] : undefined;
    }
    const word = start.slice(0, endOf(start, 0));
    const isAlone = index === 0 && at + word.length === text.length;
    return !isNoValue(word) && isBearerToken(scheme, word, isAlone, isWide)
      ? [at, endOf(text, at), name]
      : undefined;
  });
}

const WIDE_NAMES: Names = {
  leaves: 'prose',
  isSecret: (name, meaning, ...around) =>
    meaning.isWideKey || CREDENTIAL_NAMES.isSecret(name, meaning, ...around),
};

const isWideParameter: IsSecretParameter = (meaning, start) =>
  meaning.isWideParameter || isCredentialParameter(meaning, start);

/** Hides the credentials in a text or, if `isWide`, all the usual secrets. docs/secrets.md lists both. */
export function searchText(text: string, hide: Hide, isWide: boolean): string {
  const pass = (given: string, starts: RegExp, end: RegExp, name: string, isKept = false): string =>
    hideSpans(given, starts, hide, ({ index }, at) => [
      isKept ? at : index,
      endOf(given, at, end),
      name,
    ]);
  let shown = pass(text, PRIVATE_KEY, PRIVATE_KEY_END, 'privateKey');
  shown = hideLogins(shown, hide, isWide ? 10 : 20);
  shown = hideParameters(shown, isWide ? isWideParameter : isCredentialParameter, hide);
  shown = hideNamed(shown, isWide ? WIDE_NAMES : CREDENTIAL_NAMES, hide);
  shown = hideSchemes(shown, hide, isWide);
  shown = shown.replace(JWT, (run) => run.replace(JWT_PARTS, (token) => hide(token, 'jwt')));
  shown = pass(shown, KNOWN_KEY, KEY_END, 'apiKey');
  shown = pass(shown, KNOWN_PATH, KEY_END, 'token', true);
  return isWide ? hideCards(shown, hide) : shown;
}
