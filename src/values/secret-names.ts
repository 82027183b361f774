// Which names usually hold a secret. They are compared in lower case, with only their letters, so
// that `apiKey`, `api_key` and `X-API-Key` are alike.

const KEY_KINDS =
  'api|app|application|access|account|auth|secret|private|signing|encryption|master|subscription|functions';
const ENDINGS = [
  'password(?:s|hash|confirm|confirmation)?',
  'passwd',
  'passphrase',
  'secret(?:s|keybase)?',
  'token',
  'jwt',
  `(?:${KEY_KINDS})keys?`,
  'authorization',
  'cookies?',
  'credentials?',
  'cardnumber',
  'creditcard',
  'cvv',
  'cvc',
];
/** Too short to go by as an ending: `bypass` is no password. */
const WHOLE_NAMES = ['x?auth', '(?:db|smtp|user)?(?:pass|pwd)', 'otp'];

const SECRET_KEY = new RegExp(`(?:${ENDINGS.join('|')}|^(?:${WHOLE_NAMES.join('|')}))$`);
const SECRET_PARAMETER = /^(?:key|sig|sid)$|(?:signature|sessionid)$/;
/** No name of a secret is longer. */
const LONGEST_NAME = 64;

const lettersOf = (name: string): string =>
  name
    .slice(-LONGEST_NAME)
    .toLowerCase()
    .replace(/[^a-z]/g, '');

/** Whether a field or a header of this name usually holds a secret. */
export function isSecretKey(name: string): boolean {
  return SECRET_KEY.test(lettersOf(name));
}

/** The same for a query parameter, where a few more names do. */
export function isSecretParameter(name: string): boolean {
  const letters = lettersOf(name);
  return SECRET_KEY.test(letters) || SECRET_PARAMETER.test(letters);
}
