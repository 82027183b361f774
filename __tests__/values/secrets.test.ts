import { generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import { createLogger, dictConfig, fileConfig, format, getLogger, raw } from '../../src';
import * as winston from '../../src/winston';
import { save } from '../config/support';
import { jsonOf, memory, memoryLogger, textOf } from '../support/memory';

const HIDDEN = '[REDACTED]';
const redact = true;
const hiddenIn = (text, options = { redact }) => jsonOf(['m', { text }], options).text;

const base64url = (data) => Buffer.from(JSON.stringify(data)).toString('base64url');
const JWT = `${base64url({ alg: 'HS256' })}.${base64url({ sub: 'ada' })}.c2lnbmF0dXJl`;
const { privateKey, publicKey } = generateKeyPairSync('ed25519', {
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  publicKeyEncoding: { type: 'spki', format: 'pem' },
});

test('the usual keys are hidden in any spelling, and those that only sound alike are not', () => {
  const fieldsOf = (keys, value) => Object.fromEntries(keys.split(' ').map((key) => [key, value]));
  const secret =
    `password PASSWORD2 db.passwd oldPassword pwd apiKey api_key X-API-Key client_secret
    accessToken refresh-token Authorization Set-Cookie AWS_SECRET_ACCESS_KEY privateKey cvv`.replace(
      /\s+/g,
      ' ',
    );
  const ordinary = {
    ...fieldsOf(
      'author tokens tokenCount passenger bypass keyboard cacheKey key secretary publicKey',
      512,
    ),
    hasPassword: true,
    token: null,
  };
  expect(jsonOf(['m', { a: [fieldsOf(secret, 'x')], ...ordinary }], { redact })).toEqual({
    message: 'm',
    a: [fieldsOf(secret, HIDDEN)],
    ...ordinary,
  });
});

test.each([
  ['sent Bearer mF_9.B5f-4.1JqM to the shop', 'sent Bearer # to the shop'],
  ['Bearer abcdef', 'Bearer #'],
  ['authorization: Digest username=ada\nhost: a', 'authorization: #\nhost: a'],
  ['Authorization: Bearer abc', 'Authorization: #'],
  ['Cookie: id=1; theme=dark', 'Cookie: #'],
  [`with Basic ${btoa('ada:pw')}`, 'with Basic #'],
  [`got ${JWT}. Done`, 'got #. Done'],
  ['postgres://ada:p@ss@db:5432/shop', 'postgres://ada:#@db:5432/shop'],
  ['postgres://ada:p#s/s@db/shop', 'postgres://ada:#@db/shop'],
  ['redis://:pw@cache', 'redis://:#@cache'],
  ['GET /a?page=2&access_token=abc&sig=1#top', 'GET /a?page=2&access_token=#&sig=##top'],
  ['/a?user%5Bpassword%5D=abc', '/a?user%5Bpassword%5D=#'],
  ['password=abc&next=/', 'password=#&next=/'],
  ['Server=db;Pwd=abc;Port=1', 'Server=db;Pwd=#;Port=1'],
  ['password: hunter2', 'password: #'],
  ['Password: Swordfish, pin 1', 'Password: #, pin 1'],
  ['user[password]=abc&a=1', 'user[password]=#&a=1'],
  ['/a?next=/b?token=c?d&e=1', '/a?next=/b?token=#&e=1'],
  [
    'https://ghp_abc123@example.com/a postgres://u:12#ab@db',
    'https://#@example.com/a postgres://u:#@db',
  ],
  ['{"api key":"abc"} { credentials: { key: 1 } }', '{"api key":"#"} { credentials: # }'],
  ['Authorization=Basic YTpi bearer abcdefghijkl', 'Authorization=# bearer #'],
  ['Bearer \x1b[1mabc123\x1b[0m \x1b[31mpassword\x1b[0m=abc', 'Bearer # password=#'],
  ['{"id":1,"api_key": "a\\"b","n":2}', '{"id":1,"api_key": "#","n":2}'],
  ['{"cvv":123,"credentials":{"a":["}"]},"n":2}', '{"cvv":"#","credentials":"#","n":2}'],
  [JSON.stringify(JSON.stringify({ token: 'a"b\\', n: 2 })), '"{\\"token\\":\\"#\\",\\"n\\":2}"'],
  ["{ secret: 'a b', n: 2 }", "{ secret: '#', n: 2 }"],
  ['{"password":"cut off', '{"password":"#'],
  [`key ${privateKey}end`, 'key #\nend'],
  [privateKey.slice(0, 60), '#'],
  ['card 4242424242424242.', 'card #.'],
  ['5555 5555 5555 4444 123', '# 123'],
  ['4000-0566-5566-5556, 3782 822463 10005', '#, #'],
])('inside %j', (text, expected) => {
  expect(hiddenIn(text).replaceAll(HIDDEN, '#')).toBe(expected);
});

test.each([
  '2026-12-20T14:03:07.125Z 1797775387125 20261220140307125',
  '42424242-4242-4242-4242-424242424242 00000000-0000-4242-4242-424242424242',
  '63075e9 da39a3ee5e6b4b0d3255bfef95601890afd80709',
  'author=ada tokens: 512 {"tokens":512,"author":"ada","hasPassword":false}',
  'the bearer of bad news. Bearer token is missing. Basic information',
  'invalid token: expired. Unexpected token: } or token: "}", password: too short',
  'cannot refresh token: ECONNREFUSED. Invalid Bearer format. Authorization: denied for bob',
  'http://auth:8080/health registry/auth:1.2.3 auth:1.2.3 pass=12 fail=0 \x1b[1mbold\x1b[0m',
  'http://shop:8080/users/ada@example.com?page=2 git@example.com:shop.git http://[::1]:80/a@b',
  '{"url":"http://shop:80","mail":"ada@example.com"}',
  'fails Luhn 4242424242424241, no issuer 1234567812345670, a fraction 0.4242424242424242',
  publicKey,
])('%j is left alone', (text) => {
  expect(hiddenIn(text)).toBe(text);
});

test('no time, UUID or commit hash is touched', () => {
  const hash = fc.string({
    unit: fc.constantFrom(...'0123456789abcdef'),
    minLength: 40,
    maxLength: 40,
  });
  const date = fc.date({
    min: new Date('2000-01-01'),
    max: new Date('2090-01-01'),
    noInvalidDate: true,
  });
  fc.assert(
    fc.property(fc.uuid(), hash, date, (id, commit, time) => {
      const text = `${id} ${commit} ${time.toISOString()} ${Number(time)} ${Number(time)}123`;
      expect(hiddenIn(text)).toBe(text);
    }),
  );
});

describe.each([
  ['the default line', createLogger, () => undefined],
  ['NDJSON', createLogger, () => format.ndjson()],
  ["winston's default", winston.createLogger, () => undefined],
  ['splat()', winston.createLogger, () => format.combine(format.splat(), format.simple())],
])('in %s', (_, create, makeFormat) => {
  const token = 'mF9B5f41JqM';
  test.each([
    ['a message', (log) => log.info(`Bearer ${token}`)],
    ['final text', (log) => log.info(raw(`Bearer ${token}`))],
    [
      'a stack and a cause',
      (log) => log.error(new Error('x', { cause: new Error(`?token=${token}`) })),
    ],
    ["a child's field", (log) => log.child({ url: `http://a:${token}@b` }).info('m')],
    ['a placeholder after the name', (log) => log.info('GET /?token=%s', token, { id: 7 })],
    ['an argument after the name', (log) => log.info('sent Bearer', token)],
    ["an entry's splat", (log) => log.log({ level: 'info', message: 'Bearer %s', splat: [token] })],
    [
      'a string that is cut within it',
      (log) => log.info(`${'x '.repeat(441)}${JWT}${' y'.repeat(2000)}`),
    ],
  ])('a secret in %s is hidden', (name, act) => {
    const { lines, transport } = memory();
    const limits = name.includes('cut') ? { size: 1024 } : undefined;
    act(create({ redact, limits, format: makeFormat(), transports: [transport] }));
    expect(lines).toHaveLength(1);
    expect(lines[0]).not.toMatch(/mF9B5f41JqM|eyJ/);
    if (!limits) expect(lines[0]).toContain(HIDDEN);
  });
});

test('a message that is filled in early keeps its fields, its errors and its percent signs', () => {
  const args = ['100%% of ?token=%s for %s', 'abc', '<b>%s</b>', { id: 7 }, new Error('x')];
  expect(jsonOf(args, { redact, markup: true })).toMatchObject({
    message: `100% of ?token=${HIDDEN} for <b>%s</b>`,
    id: 7,
    error: { message: 'x' },
  });
});

test('markup within a secret does not hide it from the search', () => {
  expect(textOf(['Bearer <b>abc123</b>'], { redact, markup: true })).toBe(`Bearer ${HIDDEN}`);
});

test("patterns add the program's own, with the censor, and descendants add theirs", () => {
  const censor = (secret) => `***${secret.slice(-2)}`;
  const { log, lines } = memoryLogger({
    redact: { patterns: [/sk_\w+/iy, '\\d{3}-\\d{4}', /q*/], censor },
  });
  log.info('SK_abc sk_def 555-0100', { pwd: 'p' });
  log.child({}, { redact }).info('sk_abc', { password: 'p' });
  expect(lines).toEqual(['***bc ***ef ***00 pwd=p', `***bc password=${HIDDEN}`]);
});

test('keys alone do not look inside strings', () => {
  expect(textOf(['pin=abc'], { redact: ['pin'] })).toBe('pin=abc');
});

test("huelog/winston's child takes redact", () => {
  const { lines, transport } = memory();
  winston
    .createLogger({ transports: [transport] })
    .child({}, { redact })
    .info('m', { token: 1 });
  expect(JSON.parse(lines[0]).token).toBe(HIDDEN);
});

test.each([
  [
    'a dict',
    () => dictConfig({ loggers: { vault: { redact: { secrets: true, patterns: [/sk_\w+/] } } } }),
  ],
  [
    'YAML',
    () =>
      fileConfig(
        save('a.yaml', "loggers:\n  vault:\n    redact: { secrets: true, patterns: ['sk_\\w+'] }"),
      ),
  ],
  [
    'JSON',
    () =>
      fileConfig(
        save('a.json', '{"redact":true,"loggers":{"vault":{"redact":{"patterns":["sk_abc"]}}}}'),
      ),
  ],
  [
    'INI',
    () =>
      fileConfig(
        save(
          'a.ini',
          "[loggers]\nkeys=root,vault\n[logger_root]\nredact=true\n[logger_vault]\nqualname=vault\nredact={'patterns': ['sk_abc']}",
        ),
      ),
  ],
])('%s can set them', (_, configure) => {
  configure();
  const { lines, transport } = memory({ format: format.template('%(message)s %(meta)s') });
  getLogger('vault')
    .child({}, { transports: [transport], propagate: false })
    .info('sk_abc', { apiKey: 1 });
  dictConfig({});
  expect(lines).toEqual([`${HIDDEN} apiKey=${HIDDEN}`]);
});

test.each([
  [{ patterns: ['('] }, /^redact\.patterns\[0\]: "\(" is no regular expression/],
  [{ secret: true }, /^redact: unknown key "secret". Did you mean "secrets"/],
  [{ patterns: [7] }, /^redact/],
  [7, /^redact: must be true/],
])('%j is refused', (given, message) => {
  expect(() => createLogger({ redact: given })).toThrow(message);
});
