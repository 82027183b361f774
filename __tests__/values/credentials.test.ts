import { inspect } from 'node:util';
import * as huelog from '../../src';
import { captureLogs } from '../../src/testing';
import * as winston from '../../src/winston';
import { jsonOf, memory, memoryLogger, textOf, thirdParty } from '../support/memory';

const { createLogger, format, withContext } = huelog;
const HIDDEN = '[REDACTED]';
const SECRET = 'hunter2';
const fieldsOf = (keys, value) => Object.fromEntries(keys.split(/\s+/).map((key) => [key, value]));

test('the keys of credentials are hidden in any spelling, whatever their values', () => {
  const keys = `password PASSWORD2 db.passwd oldPassword PGPASSWORD DB_PASS passphrase apiKey api_key
    X-API-Key client_secret secret token accessToken refresh-token Authorization Set-Cookie cookies
    AWS_SECRET_ACCESS_KEY privateKey jwt JSESSIONID JWT_SECRET_V2 privateKeyPem DB_PW authHeader`;
  for (const value of ['x', { a: 1 }, ['x']])
    expect(jsonOf(['m', { a: [fieldsOf(keys, value)] }]).a).toEqual([fieldsOf(keys, HIDDEN)]);
  expect(jsonOf(['m', { password: 1234, token: 5 }])).toMatchObject({
    password: HIDDEN,
    token: HIDDEN,
  });
  const tokens = 'adminToken developerToken firebaseToken GITHUB_TOKEN x-csrf-token';
  expect(jsonOf(['m', { a: fieldsOf(tokens, 'x') }]).a).toEqual(fieldsOf(tokens, HIDDEN));
});

test('what only sounds like a credential is left', () => {
  const fields = {
    pass: 12,
    maxToken: 4096,
    promptToken: 17,
    tokens: 512,
    nextPageToken: 'CiAKGjBp',
    credentials: 'include',
    auth: 'oauth',
    user: 'kim',
    pwd: '/home/kim',
    sessionId: 'b1946ac92492d234',
    order: '4242424242424242',
    code: 'b1946ac92492d2347c62',
    key: 'cart:7',
    hasPassword: 'yes',
    password: '',
    apiKey: '***',
    token: null,
    secret: false,
    allowedHeaders: ['Authorization', 'Content-Type'],
    missing: ['password', 'email'],
    required: ['host', 'user', 'password', 'database'],
  };
  expect(jsonOf(['m', fields])).toEqual({ message: 'm', ...fields });
});

test('some names are secret only in their place', () => {
  const long = 'b1946ac92492d2347c62';
  const fields = {
    auth: { user: 'kim', pass: 'x' },
    headers: { host: 'a', 'x-session-id': 's', 'mcp-session-id': 's' },
    rawHeaders: ['Accept', '*/*', 'Cookie', 'a=b'],
    query: { code: long, key: 'color', page: '2' },
    pairs: [['password', 'x']],
    argv: ['psql', '--password', 'x', '--host', 'db'],
    env: [
      { name: 'DB_PASSWORD', value: 'x' },
      { name: 'PORT', value: '1' },
    ],
    command: { name: 'auth', args: ['x'] },
    callback: { code: long, state: 's' },
    options: { host: 'a', auth: 'kim:x' },
  };
  const copy = structuredClone(fields);
  expect(jsonOf(['m', fields])).toEqual({
    message: 'm',
    auth: { user: 'kim', pass: HIDDEN },
    headers: { host: 'a', 'x-session-id': HIDDEN, 'mcp-session-id': HIDDEN },
    rawHeaders: ['Accept', '*/*', 'Cookie', HIDDEN],
    query: { code: HIDDEN, key: 'color', page: '2' },
    pairs: [['password', HIDDEN]],
    argv: ['psql', '--password', HIDDEN, '--host', 'db'],
    env: [
      { name: 'DB_PASSWORD', value: HIDDEN },
      { name: 'PORT', value: '1' },
    ],
    command: { name: 'auth', args: HIDDEN },
    callback: { code: HIDDEN, state: 's' },
    options: { host: 'a', auth: HIDDEN },
  });
  expect(fields).toEqual(copy);
});

const url = `postgres://app:${SECRET}@db/shop`;
class Login {
  user = 'kim';
  password = SECRET;
}
const CALLS = {
  'a message': (log) => log.info(`connecting to ${url}`),
  'a field': (log) => log.info('m', { password: SECRET, url }),
  'nested fields': (log) => log.info('m', { a: [{ b: { apiKey: SECRET, url } }] }),
  'an instance': (log) => log.info('m', { login: new Login() }).info('m', new Login()),
  'a Map': (log) => log.info('m', { map: new Map([['token', SECRET]]) }),
  'an argument': (log) => log.info('m', url, new Login(), 1),
  placeholders: (log) => log.info('%s %j %o %O', ...Array(4).fill(new Login())),
  'a placeholder after the name': (log) => log.info('password=%s', SECRET),
  'a child': (log) => log.child({ token: SECRET, url }).info('m').info('m'),
  'a context': (log) => withContext({ cookie: SECRET }, () => log.info('m')),
  'an entry': (log) => log.log({ level: 'info', message: url, password: SECRET }),
  'an error': (log) => {
    const error = Object.assign(new Error(url, { cause: new Error(url) }), { token: SECRET });
    log.error(error).error('m', error).error('m', { error });
  },
};
const FORMATS = {
  'the default': () => undefined,
  'a template': () => format.template('%(message)s %(password)s %(login.password)s %(url)s'),
  NDJSON: () => format.ndjson(),
  'json()': () => format.combine(format.splat(), format.json()),
  'simple()': () => format.combine(format.colorize({ all: true }), format.simple()),
  'prettyPrint()': () => format.prettyPrint({ colorize: true }),
  'errors()': () => format.combine(format.errors({ stack: true }), format.json()),
  'logstash()': () => format.logstash(),
  'a printf of JSON': () =>
    format.printf((info) => `${info.message} ${JSON.stringify({ ...info })}`),
  'a printf that inspects': () =>
    format.printf((info) => inspect({ ...info, [Symbol.for('splat')]: 0 }, { depth: 9 })),
};

/** All that a stream and a third-party transport get. */
function outputOf(library, options, act) {
  const [{ lines, transport }, other] = [memory(), thirdParty()];
  act(library.createLogger({ ...options, transports: [transport, other.transport] }));
  expect(other.infos).toHaveLength(lines.length);
  return `${lines.join('\n')}\n${inspect(other.infos, { depth: null, showHidden: true })}`;
}

describe.each([
  ['huelog', huelog],
  ['huelog/winston', winston],
])('%s', (_, library) => {
  test.each(Object.entries(CALLS))('hides a credential in %s, in every output', (_, act) => {
    for (const [name, make] of Object.entries(FORMATS)) {
      const shown = outputOf(library, { format: make(), redact: { credentials: false } }, act);
      expect(shown).toContain(SECRET);
      for (const redact of [undefined, false, true, ['other']])
        expect(`${name}: ${outputOf(library, { format: make(), redact }, act)}`).not.toContain(
          SECRET,
        );
    }
  });

  test("the program's formats see true values, unless `redact` names them", () => {
    const seen = [];
    const look = format((info) => (seen.push(info.password), info));
    for (const redact of [undefined, ['password'], true])
      outputOf(library, { format: look(), redact }, (log) => log.info('m', { password: SECRET }));
    expect(seen).toEqual([SECRET, HIDDEN, HIDDEN]);
  });

  test("what a replacer of the program's brings out is searched", () => {
    const replacer = (_key, value) =>
      value instanceof Error
        ? value.message
        : value instanceof Map
          ? Object.fromEntries(value)
          : value;
    const { lines, transport } = memory();
    library
      .createLogger({ format: format.json({ replacer }), transports: [transport] })
      .error('m', { err: new Error(url), map: new Map([['password', SECRET]]) });
    expect(lines[0]).not.toContain(SECRET);
    expect(JSON.parse(lines[0]).map).toEqual({ password: HIDDEN });
  });

  test('a line that one logger may show is still searched for another', () => {
    const fields = { password: SECRET };
    const line = JSON.stringify({ level: 'info', message: 'm', ...fields });
    const { lines, transport } = memory();
    const make = (options) => library.createLogger({ ...options, transports: [transport] });
    make({ format: format.json(), redact: { credentials: false } }).info('m', fields);
    make({ format: format.printf(() => line) }).info('m');
    expect(lines).toEqual([line, line.replace(SECRET, HIDDEN)]);
  });

  test("what the program's censor gives is left", () => {
    const redact = { secrets: true, censor: (secret) => `ends in ${secret.slice(-2)}` };
    for (const make of [FORMATS.NDJSON, FORMATS['json()'], FORMATS['a printf of JSON']]) {
      const text = outputOf(library, { format: make(), redact }, (log) =>
        log.info(`?token=${SECRET}`, { password: SECRET }),
      );
      expect(text).toMatch(/token=ends in r2.*"password":"ends in r2"/);
    }
  });

  test('a third-party transport gets the very instances that hold no credential', () => {
    class Id {
      bytes = Buffer.from('id');
      toJSON = () => 'id';
    }
    const fields = { id: new Id(), done: Promise.resolve(), map: new Map([[1, 2]]) };
    const login = new Login();
    const { infos, transport } = thirdParty();
    library.createLogger({ transports: [transport] }).info('m', { ...fields, login });
    for (const key of Object.keys(fields)) expect(infos[0][key]).toBe(fields[key]);
    expect([infos[0].login, login.password]).toEqual([{ user: 'kim', password: HIDDEN }, SECRET]);
  });

  test.each(Object.keys(FORMATS).filter((name) => !name.includes('inspects')))(
    'what a toJSON hides stays hidden with %s',
    (name) => {
      class User {
        name = 'kim';
        ssn = SECRET;
        toJSON() {
          return { name: this.name };
        }
      }
      const user = new User();
      const error = Object.assign(new Error('no'), user, { toJSON: () => ({ code: 1 }) });
      const { lines, transport } = memory();
      const log = library.createLogger({ format: FORMATS[name](), transports: [transport] });
      log.info('in', { user }).info('in', user).info(user, 'in').info(user).log('info', user);
      log.info('in', user, 'more').info('%s %o %O %j', user, user, [user], user);
      log.child(user).info('in');
      log.error('in', error).error('in', { error }).error(error).error(error, 'in');
      expect(lines).toHaveLength(12);
      expect(lines.join('\n')).not.toContain(SECRET);
    },
  );
});

test('a layer that two loggers share shows each of them its own way', () => {
  const options = { format: format.ndjson(), defaultMeta: { token: SECRET } };
  const shown = [undefined, { credentials: false }, undefined].map(
    (redact) => jsonOf(['m'], { ...options, redact }).token,
  );
  expect(shown).toEqual([HIDDEN, SECRET, HIDDEN]);
});

test('an instance keeps its class and its own text in a placeholder', () => {
  class Account extends Login {
    toString() {
      return this.user;
    }
  }
  class Money {
    toJSON = () => ({ cents: 500 });
    toString = () => '5.00';
  }
  expect(textOf(['%s, %O, %s', new Account(), new Login(), new Money()])).toBe(
    `kim, Login { user: 'kim', password: '${HIDDEN}' }, 5.00`,
  );
});

test('a class instance where the fields go gives its fields, or those of its toJSON', () => {
  class Order {
    id = 7;
  }
  class Paid extends Order {
    toJSON = () => ({ order: this.id });
  }
  const { log, lines } = memoryLogger();
  log.info('paid', new Order()).info(new Order(), 'paid').info('%s', 'paid', new Paid());
  log
    .info(new Paid())
    .info('at', new Date(0))
    .info('of', new Set([1]))
    .info('%O', new Order());
  expect(lines).toEqual([
    'paid id=7',
    'paid id=7',
    'paid order=7',
    'order=7',
    'at 1970-01-01T00:00:00.000Z',
    'of Set(1) { 1 }',
    'Order { id: 7 }',
  ]);
});

test('an instance with only private fields shows what its toJSON gives', () => {
  class Id {
    #text = 'a7';
    toJSON() {
      return this.#text;
    }
  }
  expect(textOf(['paid', new Id()])).toBe('paid a7');
});

test('an entry shows what its toJSON gives', () => {
  const { log, lines } = memoryLogger();
  log.log('info', { id: 1, hash: SECRET, toJSON: () => ({ id: 1 }) });
  expect(lines).toEqual(['id=1']);
});

test('a capture has what a transport would get', () => {
  const log = createLogger();
  const { records, restore } = captureLogs(log);
  log.info(url, { user: { password: SECRET } });
  restore();
  expect(records).toMatchObject([
    { message: `postgres://app:${HIDDEN}@db/shop`, fields: { user: { password: HIDDEN } } },
  ]);
});
