import { keyCache } from '../key-cache';

// What a name says of its value. A name is read as lower-case words, so that `apiKey`, `api_key` and
// `X-API-Key` are alike. docs/secrets.md lists them.

/** The kinds of name. Some hold a credential wherever they stand, and the others only in some places. */
export type Kind =
  /** Its value may look like any word. */
  | 'password'
  | 'authorization'
  | 'cookie'
  /** An API key, a secret or a token. */
  | 'key'
  /** Some other kind of token. A number is then a count, as in `costPerToken`. */
  | 'token'
  /** A password beside a user's name or in a URL, and elsewhere a count or a folder. */
  | 'pass'
  /** A credential among headers or in a URL, and elsewhere an id or the name of a method. */
  | 'session'
  /** A credential only as a long parameter of a URL. */
  | 'parameter'
  /** These hold headers, and the parameters of a URL. */
  | 'headers'
  | 'query'
  /** Holds what a `name` beside it names, as in `{ name: 'DB_PASSWORD', value }`. */
  | 'value'
  /** An item of a list that winston has spread among the fields. */
  | 'index';

const KEYS =
  'api|app|application|access|account|auth|secret|private|signing|encryption|master|subscription|functions|jwt|priv|storage|servicerole';
const PASSWORDS = 'password(?:s|hash|confirm|confirmation)?|passwd|passphrase|passcode';
const SERVERS =
  'db|database|user|admin|root|smtp|mail|ftp|ldap|redis|mysql|mongo|postgres|pg|sql|auth|mailer|default|new|old';

/** By a name's letters alone. The first that fits decides. */
const KINDS: [Kind, RegExp][] = [
  ['password', new RegExp(`(?:${PASSWORDS}|(?:${SERVERS})(?:pass|pwd?))$|^bindcredentials$`)],
  ['authorization', /authorization$|^authheader$/],
  ['cookie', /cookies?$/],
  ['key', new RegExp(`(?:(?:${KEYS})keys?|secret(?:s|keybase)?|jwt|jsessionid|phpsessid)$`)],
  ['key', /(?:^|access|refresh|auth|api|session)token$/],
  ['key', /^(?:bearer|(?:x|mcp)sessionid|xauth)$/],
  ['token', /token$/],
  ['pass', /^(?:pass|pwd)$/],
  ['session', /^x?(?:auth|session|sid)$|sess(?:ion)?id$/],
  ['parameter', /^(?:code|key|sig)$|signature$/],
  ['value', /^(?:value|args)$/],
  ['headers', /headers$/],
  ['query', /^query(?:params|stringparameters)?$/],
];

/** A place in a list or in a text is no login. */
const OTHER_TOKENS =
  /\b(?:page|paging|pagination|next|prev|previous|continuation|cursor|resume|delta|cancel|cancellation|idempotency|fencing|max|min|num|total|per|first|last|start|stop|end|eos|bos|pad|input|output|expected|unexpected) token$/;
const QUESTION = /^(?:has|is|needs|requires?|show|uses?|num|forgot|accepts?) |^image pull/;
/** Last words that say which one, or in which form. */
const QUALIFIER = / (?:prod|production|staging|dev|test|v|repeat|again|pem|string|value)$/;

const WIDE_ENDINGS = `${PASSWORDS}|secret(?:s|keybase)?|token|jwt|(?:${KEYS})keys?|authorization|cookies?|credentials?|cardnumber|creditcard|cvv|cvc`;
/** Too short to go by as an ending: `bypass` is no password. */
const WIDE_NAMES = 'x?auth|(?:db|smtp|user)?(?:pass|pwd)|otp';
const WIDE_KEY = new RegExp(`(?:${WIDE_ENDINGS}|^(?:${WIDE_NAMES}))$`);
const WIDE_PARAMETER = /^(?:key|sig|sid)$|(?:signature|sessionid)$/;

/** Each of these names has one of these in it. */
export const STEMS = 'pass pwd secret token jwt key auth cookie session sessid bearer bindcr'.split(
  ' ',
);
export const WIDE_STEMS = 'cred card cvv cvc otp'.split(' ');
export const PARAMETER_STEMS = ['?cod', '&cod', '#cod', ';cod', 'sid=', 'sig=', 'igna'];

/** No name of a secret is longer. */
const LONGEST_NAME = 64;

export interface Meaning {
  readonly kind: Kind | undefined;
  /** Set if it ends as a credential's name does, and its other words say that it is none. */
  readonly isLookalike: boolean;
  /** Whether `redact: true` hides it as a key, and as a parameter of a URL. */
  readonly isWideKey: boolean;
  readonly isWideParameter: boolean;
}

const NOTHING: Meaning = {
  kind: undefined,
  isLookalike: false,
  isWideKey: false,
  isWideParameter: false,
};
/** This spares most programs the compiling of all the other patterns. */
const MAY_MEAN = new RegExp(
  `^\\d|${[...STEMS, ...WIDE_STEMS].join('|')}|code|si[dg]|sess|headers|query|pw|value|args`,
  'i',
);

export const meaningOf = keyCache((name): Meaning => {
  if (!MAY_MEAN.test(name)) return NOTHING;
  const words = name
    .slice(-LONGEST_NAME)
    .replace(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/g, ' ')
    .trim()
    .toLowerCase();
  const letters = words.replaceAll(' ', '');
  const isLookalike = OTHER_TOKENS.test(words) || QUESTION.test(words) || name.startsWith('/');
  const stem = words.replace(QUALIFIER, '').replaceAll(' ', '');
  const kind = /^\d+$/.test(name) ? 'index' : KINDS.find(([, names]) => names.test(stem))?.[0];
  const isWideKey = WIDE_KEY.test(letters);
  return {
    kind: isLookalike ? undefined : kind,
    isLookalike,
    isWideKey,
    isWideParameter: isWideKey || WIDE_PARAMETER.test(letters),
  };
});

/** Whether a name of this kind holds a credential wherever it stands. */
export function isCredential(kind: Kind | undefined): boolean {
  return (
    kind === 'password' ||
    kind === 'authorization' ||
    kind === 'cookie' ||
    kind === 'key' ||
    kind === 'token'
  );
}

/** What a parameter such as `code` or `key` is to hold before it counts. `code=404` and a file's name do not. */
const RANDOM = /^(?=.*(?:\d|[a-z][A-Z]))(?!.*\.[a-z]{3,4}$)[^\s,:]{16}/;

/** What `pass` and `pwd` are if they are no password. */
export const COUNT_OR_FOLDER = /^["']?(?:\d{1,3}(?![^\s,;}])|\/(?:[A-Z]?[a-z]+\b|\s|$)|[A-Z]:\\)/;

/** Whether a parameter of a URL is a credential. `value` may be only the start of its value. */
export function isCredentialParameter({ kind }: Meaning, value: string): boolean {
  if (kind === 'pass') return !COUNT_OR_FOLDER.test(value);
  return kind === 'session' || kind === 'parameter' ? RANDOM.test(value) : isCredential(kind);
}
