import { isBearerToken, isNoValue } from './prose';
import { type Finder, VALUE_END, endOf, endOfSecret } from './spans';

// Credentials that say what they are by how they begin.

/** A vendor's prefixes, and the pattern of what follows them. */
type Row = [prefixes: string, rest: string];

const ALNUM = '[A-Za-z0-9]';

/** A length is the least, so that `npm_config_cache` is left, and a key is hidden to its end even if it has grown. */
const KEYS: Row[] = [
  ['ghp_ gho_ ghu_ ghs_ ghr_ whsec_', `${ALNUM}{20}`], // GitHub, Stripe's webhooks
  ['github_pat_', `${ALNUM}{20}`],
  ['glpat- GOCSPX- ya29. hvs.', String.raw`[\w-]{20}`], // GitLab, Google's OAuth, Vault
  ['AKIA ASIA', `(?=[A-Z0-9]{16}(?!${ALNUM}))`], // AWS
  ['sk_live_ sk_test_ rk_live_ rk_test_', `${ALNUM}{10}`], // Stripe
  ['xoxa- xoxb- xoxe- xoxp- xoxr- xoxs- xapp-1', String.raw`[\d-][\w-]{9}`], // Slack
  ['npm_ hf_ dop_v1_ shpat_ shpca_ shpss_', `${ALNUM}{30}`], // npm, Hugging Face, DigitalOcean, Shopify
  ['AIza', String.raw`(?=[\w-]{35}(?![\w+/-]))`], // Google
  ['SG.', String.raw`[\w-]{22}\.[\w-]{22}`], // SendGrid
  ['pypi-', 'AgE'],
  // OpenAI, Anthropic and others. Their names of services come first, as in `sk-proj-`.
  ['sk-', String.raw`(?=[\w-]{20})(?=[\w-]{0,64}?(?:[A-Z]|[a-z0-9]{20}))`],
];

/** The addresses of webhooks, after which the path is the credential. */
const PATHS: Row[] = [
  ['hooks.slack.com/services/', String.raw`\w{1,32}/\w{1,32}/`],
  ['discord.com/api/webhooks/ discordapp.com/api/webhooks/', String.raw`\d{1,32}/`],
  ['telegram.org/bot', String.raw`\d{1,32}:`],
];

const KEY_END = /[^\w.-]|\.(?![\w-])/g;
/** The start of a word, which may also follow an escape such as `\n` or `%20`. */
const WORD_START = String.raw`(?<=^|[^A-Za-z0-9]|\\[nrt]|%[\dA-F]{2})`;

/** With `isKept`, the secret is only what follows the match. */
function known([prefixes, rest]: Row, isKept: boolean): Finder {
  const any = prefixes.replaceAll('.', '\\.').replaceAll(' ', '|');
  return {
    start: new RegExp(`${WORD_START}(?:${any})${rest}`, 'y'),
    // The rest of an address, such as `.com`, would be found in many texts.
    words: prefixes.split(' ').map((prefix) => (isKept ? prefix.slice(0, 6) : prefix)),
    find: (text, { index }, after) => [
      isKept ? after : index,
      endOf(text, after, KEY_END),
      'apiKey',
    ],
  };
}

export const KNOWN = [
  ...KEYS.map((row) => known(row, false)),
  ...PATHS.map((row) => known(row, true)),
];

const PRIVATE_KEY_END = /(?<=-----END [A-Z0-9 ]{0,48}-----)/g;

export const PRIVATE_KEY: Finder = {
  start: /-----BEGIN [A-Z0-9 ]{0,32}PRIVATE KEY(?: BLOCK)?-----(?=[\r\n\\]| ?[\w+/]{16})/y,
  words: ['-BEG'],
  startOf: (_, at) => at - 4,
  find: (text, { index }, after) => [index, endOf(text, after, PRIVATE_KEY_END), 'privateKey'],
};

const PART_END = /[^\w-]/g;

export const JWT: Finder = {
  start: /eyJ[\w.-]{16}/y,
  words: ['eyJ'],
  find(text, { index }) {
    const header = endOf(text, index, PART_END);
    const claims = text[header] === '.' ? endOf(text, header + 1, PART_END) : header;
    return text[claims] === '.' && claims > header
      ? [index, Math.max(claims + 1, endOf(text, claims, KEY_END)), 'jwt']
      : [header, header, ''];
  },
};

const BASE64_END = /[^\w+/=-]/g;

function isLogin(base64: string): boolean {
  return /^[!-9;-~]+:[^\0-\x1f]*$/.test(Buffer.from(base64, 'base64').toString('latin1'));
}

export function schemeFinder(scheme: 'Bearer' | 'Basic', isWide: boolean): Finder {
  const end = scheme === 'Basic' ? BASE64_END : VALUE_END;
  return {
    start: new RegExp(String.raw`\b(${scheme}) {1,8}`, 'iy'),
    words: [`${scheme} `],
    find(text, { 1: written, index }, at) {
      const start = text.slice(at, at + 256);
      const word = start.slice(0, endOf(start, 0, end));
      const isAlone = index === 0 && at + word.length === text.length;
      const isSecret =
        scheme === 'Basic'
          ? isLogin(word)
          : !isNoValue(word) && isBearerToken(written, word, isAlone, isWide);
      return isSecret ? [at, endOfSecret(text, at, end), scheme.toLowerCase()] : undefined;
    },
  };
}
