// Credentials that say what they are by how they begin. The lengths are lower bounds, so that a
// name such as `npm_config_cache` is left, and a key is hidden to its end even if it has grown.

const ALNUM = '[A-Za-z0-9]';

/** Each vendor's prefixes, and the pattern of what follows them. */
export const KNOWN_KEYS: readonly [prefixes: string, rest: string][] = [
  ['ghp_ gho_ ghu_ ghs_ ghr_ whsec_', `${ALNUM}{20}`], // GitHub, Stripe's webhooks
  ['github_pat_', `${ALNUM}{20}`],
  ['glpat- GOCSPX- ya29. hvs.', String.raw`[\w-]{20}`], // GitLab, Google's OAuth, Vault
  ['AKIA ASIA', `(?=[A-Z0-9]{16}(?!${ALNUM}))`], // AWS
  ['sk_live_ sk_test_ rk_live_ rk_test_', `${ALNUM}{10}`], // Stripe
  ['xoxa- xoxb- xoxe- xoxp- xoxr- xoxs- xapp-', String.raw`\d[\w-]{9}`], // Slack
  ['npm_ hf_ dop_v1_ shpat_ shpca_ shpss_', `${ALNUM}{30}`], // npm, Hugging Face, DigitalOcean, Shopify
  ['AIza', String.raw`(?=[\w-]{35}(?![\w+/-]))`], // Google
  ['SG.', String.raw`[\w-]{22}\.[\w-]{22}`], // SendGrid
  ['pypi-', 'AgE'],
  // OpenAI, Anthropic and others. Their names of services come first, as in `sk-proj-`.
  ['sk-', String.raw`(?=[\w-]{20})(?=[\w-]{0,64}?(?:[A-Z]|[a-z0-9]{20}))`],
];

/** The addresses of webhooks, after which the path is the credential. */
export const KNOWN_PATHS: readonly [prefixes: string, rest: string][] = [
  ['slack.com/services/', String.raw`\w{1,32}/\w{1,32}/`],
  ['discord.com/api/webhooks/ discordapp.com/api/webhooks/', String.raw`\d{1,32}/`],
  ['telegram.org/bot', String.raw`\d{1,32}:`],
];

export const literally = (text: string): string => text.replace(/[.[]/g, '\\$&');

/** The source of a pattern that matches any of the rows. */
export function anyOf(rows: typeof KNOWN_KEYS): string {
  return rows
    .map(([prefixes, rest]) => `(?:${literally(prefixes).replaceAll(' ', '|')})${rest}`)
    .join('|');
}
