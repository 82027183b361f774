import fc from 'fast-check';
import { spanAt } from '../../src/values/secrets/spans';
import { findersOf, textSearch } from '../../src/values/secrets/text';
import { jsonOf, textOf } from '../support/memory';

const HIDDEN = '[REDACTED]';
const hiddenIn = (text) => jsonOf(['m', { text }]).text.replaceAll(HIDDEN, '#');

/** Made here, so that no scanner takes this file for a leak. */
const random = (length) => 'aB3dE5gH7jK9mN1pQ'.repeat(9).slice(0, length);
const JWT = `eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.${random(20)}`;

const CREDENTIALS = [
  ['postgres://app:pw@db:5432/shop', 'postgres://app:#@db:5432/shop'],
  [
    'postgres://app:p@s/s"<w>#?@db/shop, redis://:pw@cache',
    'postgres://app:#@db/shop, redis://:#@cache',
  ],
  ['amqp://a:b@one,amqp://a:/c@two', 'amqp://a:#@one,amqp://a:#@two'],
  ['https://a:b@example.com/pkg@1.0?to=c@d', 'https://a:#@example.com/pkg@1.0?to=c@d'],
  [`https://${random(32)}@example.com/1`, 'https://#@example.com/1'],
  ['/in?password=a\'b"c<d&e&page=2#top', '/in?password=#&page=2#top'],
  [`/back?code=${random(20)}&state=s1`, '/back?code=#&state=s1'],
  ['/cart;jsessionid=A1?page=2 /a?PHPSESSID=b', '/cart;jsessionid=#?page=2 /a?PHPSESSID=#'],
  [`/f?X-Amz-Signature=${random(64)}`, '/f?X-Amz-Signature=#'],
  ['/a?next=%2Fb%3Ftoken%3Dabc%26c%3D1', '/a?next=%2Fb%3Ftoken%3D#%26c%3D1'],
  ['<a href="/a?token=abc">in</a>', '<a href="/a?token=#">in</a>'],
  [`/reset/${JWT}. Done`, '/reset/#. Done'],
  ['password=a&b;c,d"e\\f user=kim', 'password=# user=kim'],
  ['password=abc, user=kim', 'password=#, user=kim'],
  ['password="a b" user=kim', 'password="#" user=kim'],
  ['DB_PASSWORD=Admin@123456', 'DB_PASSWORD=#'],
  ['Server=db;Pwd=my pw;User ID=sa', 'Server=db;Pwd=#;User ID=sa'],
  ['user: kim, password: swordfish, pin: 1', 'user: kim, password: #, pin: 1'],
  ['{User:kim Password:hunter2 Age:3}', '{User:kim Password:# Age:3}'],
  [`aws_secret_access_key = ${random(40)}`, 'aws_secret_access_key = #'],
  ['psql --password hunter2 --host db', 'psql --password # --host db'],
  [
    "UPDATE users SET password = 'a b' WHERE id = 1",
    "UPDATE users SET password = '#' WHERE id = 1",
  ],
  ['{"password":"a\\"b","token":12,"n":2}', '{"password":"#","token":"#","n":2}'],
  ['{"msg":"password=abc","n":2}', '{"msg":"password=#","n":2}'],
  ['{"body":"{\\"secret\\":\\"a\\"}"}', '{"body":"{\\"secret\\":\\"#\\"}"}'],
  ['{ apiKey: `a\'b"`, n: 2 }', '{ apiKey: `#`, n: 2 }'],
  ['client_secret=Zq7xK9mPw2Lr {} token=Zq7xK9 (1h)', 'client_secret=# {} token=# (1h)'],
  ["set `password` = 'it''s', a = 1", "set `password` = '#', a = 1"],
  [
    "CREATE USER kim WITH PASSWORD 'a b'; IDENTIFIED BY 'c'",
    "CREATE USER kim WITH PASSWORD '#'; IDENTIFIED BY '#'",
  ],
  [
    '<wsse:Password Type="text">abc</wsse:Password>',
    '<wsse:Password Type="text">#</wsse:Password>',
  ],
  ['{"user":"kim","pass":"abc"} Uid=sa; Pwd=1a;', '{"user":"kim","pass":"#"} Uid=sa; Pwd=#;'],
  ['{"x-session-id":"abc"} password: no-Zq7', '{"x-session-id":"#"} password: #'],
  [
    '{"a":"password=\\"abc","b":"token=abc1\\nnext","n":1}',
    '{"a":"password=\\"#","b":"token=#\\nnext","n":1}',
  ],
  ["password=a'>b pg://u:6/c@db", 'password=# pg://u:#@db'],
  ['Bearer abcdef', 'Bearer #'],
  [`sent Bearer mF_9.B5f!4 and Basic ${btoa('ada:pä')}.`, 'sent Bearer # and Basic #.'],
  [
    "curl -H 'Authorization: Token 9944b091' -H 'Cookie: a=b; c=d' x",
    "curl -H 'Authorization: #' -H 'Cookie: #' x",
  ],
  ['Authorization: Digest realm="a b", response="c"\r\nHost: a', 'Authorization: #\r\nHost: a'],
  ['token=\x1b[1mabc\x1b[0m', 'token=#'],
  ['-----BEGIN RSA PRIVATE KEY-----\nMII\n-----END RSA PRIVATE KEY-----\nend', '#\nend'],
  [
    `https://hooks.slack.com/services/T01/B02/${random(24)}`,
    'https://hooks.slack.com/services/T01/B02/#',
  ],
  ...[
    `ghp_${random(36)}`,
    `github_pat_${random(22)}_${random(59)}`,
    `glpat-${random(20)}`,
    `AKIA${random(16).toUpperCase()}`,
    `sk_live_${random(24)}`,
    `xoxb-1234-5678-${random(24)}`,
    `npm_${random(36)}`,
    `sk-proj-${random(40)}-_${random(9)}`,
    `AIza${random(35)}`,
    `SG.${random(22)}.${random(43)}`,
  ].map((key) => [`with (${key}).`, 'with (#).']),
];

const ORDINARY = [
  'Failed password for root from 10.0.0.1 port 22 ssh2',
  "Access denied for user 'a'@'b' (using password: YES)",
  'cannot reset password: User not found',
  'password: too short. invalid token: expired. Unexpected token: "}"',
  'cannot verify token: TokenExpiredError: jwt expired',
  'UserGroupInformation: as:kim (auth:SIMPLE) cause',
  'sudo: kim : TTY=pts/0 ; PWD=/home/kim ; USER=root ; PWD=/ ; USER=root',
  'pass=12 fail=0 maxToken=4096 tokens: 512 token=3 sessionId=b1946ac92492d2347c62',
  'wtoken = AppWindowToken{9f4ef63 token=Token{a64f992}}, token: android.os.BinderProxy@2bd79ce',
  'deleted secret: shop-tls arn:aws:secretsmanager:eu:1:secret:db-A1b2C3',
  "Unexpected token: { at 3. Unexpected token: ' at 4. hashPassword: 85.1ms",
  'found -----BEGIN PRIVATE KEY----- in a.pem. Reset password: kim@example.com',
  'SELECT 1 FROM t WHERE token = $1 AND password = ? AND a.secret = b.secret',
  'password=**** token=null Bearer undefined Authorization: denied',
  'the bearer of bad news. Bearer token is missing. Basic information. Bearer realm="shop"',
  'Set-Cookie: is missing',
  '/search?key=color&code=404&pageToken=CiAKGjBp&sid=7',
  'http://shop:8080/users/ada@example.com file://C:/a@b https://kim12345678@example.com',
  'order 4242424242424242',
  'npm_config_cache task-0123456789abcdefghijkl sk-ecdsa-sha2-nistp256@openssh.com',
  '    at verify (/app/node_modules/@scope/token/token.js:12:3)',
  '{"credentials":"include","maxToken":4096,"hasPassword":false,"label":"Password:","n":1}',
];

test.each(CREDENTIALS)('inside %j', (text, expected) => expect(hiddenIn(text)).toBe(expected));

test.each(ORDINARY)('%j is left alone', (text) => expect(hiddenIn(text)).toBe(text));

test('a password is hidden to its end, whatever it holds', () => {
  const symbols = fc.string({
    unit: fc.constantFrom(...'!"$%&\'()*+,-./:;<>?@[\\]^_`{|}~é'),
    maxLength: 1,
  });
  fc.assert(
    fc.property(fc.array(symbols, { maxLength: 6 }), (between) => {
      const password = ['Zq', ...between.map((one) => `${one}Zq`)].join('');
      fc.pre(!/@Zq\.Zq.*[/?]/.test(password));
      for (const text of [
        `password=${password}`,
        `mysql://a:${password}@db`,
        `/a?token=${password}`,
      ]) {
        expect(hiddenIn(`${text} end`)).toMatch(/^[^Z]* end$/);
        expect(JSON.parse(hiddenIn(JSON.stringify({ text, n: 1 })))).toEqual({
          text: expect.not.stringContaining('Zq'),
          n: 1,
        });
      }
      expect(hiddenIn(JSON.stringify({ password }))).toBe('{"password":"#"}');
    }),
    { numRuns: 300 },
  );
});

test('a short text is hidden alike by each layout, wherever in it the secret stands', () => {
  for (const secret of [
    'jwt=x',
    'a://b:c@d',
    'Token=abcdef1',
    '?sig=b1946ac92492d234',
    'pass\x1b[0mword=x',
  ])
    for (let before = 0; before < 5; before++) {
      const text = ' '.repeat(before) + secret;
      expect(jsonOf([text, { text }])).toEqual({
        message: expect.stringContaining(HIDDEN),
        text: expect.stringContaining(HIDDEN),
      });
      expect(textOf([text])).toContain(HIDDEN);
    }
});

test('the search by words finds what asking each pattern at each place does', () => {
  const pieces = [
    ...CREDENTIALS.map(([text]) => text),
    ...ORDINARY,
    'é日 otp=1 cvv: 123456 "cardNumber":1',
  ]
    .flatMap((text) => text.split(/(?<=[^\w.-])|(?=[^\w.-])/))
    .filter((piece) => !piece.includes('\x1b'));
  const run = fc
    .tuple(fc.nat(pieces.length), fc.nat(8))
    .map(([at, count]) => pieces.slice(at, at + count).join(''));
  const finders = [findersOf(false), findersOf(true)];
  const isSecret = (span) => span && span[1] > span[0];
  let found = 0;
  fc.assert(
    fc.property(
      fc.array(run, { maxLength: 4 }),
      fc.boolean(),
      fc.boolean(),
      (runs, isUpper, isWide) => {
        const text = isUpper ? runs.join('').toUpperCase() : runs.join('');
        const spans = textSearch(isWide).spans(text) ?? [];
        if (spans.length > 0) expect(textSearch(isWide).hints.isClear(text)).toBe(false);
        const plain = [...Array(text.length).keys()]
          .flatMap((at) => finders[Number(isWide)].map((finder) => [at, spanAt(text, at, finder)]))
          .filter(([, span]) => isSecret(span));
        found += plain.length;
        // The search goes on behind a secret, and so passes a name that reaches into one.
        const missed = plain.filter(
          ([at, [, end]]) => !spans.some(([from, to]) => from < end && to > at),
        );
        expect({ text, missed }).toEqual({ text, missed: [] });
        const own = spans.filter((span) => isSecret(span) && span[4] === undefined);
        expect(plain.map(([, span]) => span)).toEqual(expect.arrayContaining(own));
      },
    ),
    { numRuns: Number(process.env.TEST_RUNS ?? 3000) },
  );
  expect(found).toBeGreaterThan(300);
});
