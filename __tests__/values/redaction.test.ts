import { inspect } from 'node:util';
import { createLogger, format, getLogger, withContext } from '../../src';
import { jsonOf, memory, memoryLogger, thirdParty } from '../support/memory';

const HIDDEN = '[REDACTED]';

test('a bare name matches at any depth in any case; a path only from the top', () => {
  const redact = ['password', 'req.headers.authorization', 'cards.*.number', 'h["x.y"]', 'list[1]'];
  const fields = {
    a: [{ PassWord: 1 }],
    req: { headers: { Authorization: 2, host: 'h' } },
    other: { req: { headers: { authorization: 3 } } },
    cards: [{ number: 4, kind: 'k' }],
    h: { 'x.y': 5 },
    list: [6, 7],
  };
  expect(jsonOf(['m', fields], { redact: { paths: redact, credentials: false } })).toEqual({
    message: 'm',
    a: [{ PassWord: HIDDEN }],
    req: { headers: { Authorization: HIDDEN, host: 'h' } },
    other: fields.other,
    cards: [{ number: HIDDEN, kind: 'k' }],
    h: { 'x.y': HIDDEN },
    list: [6, HIDDEN],
  });
});

test.each([
  ['**.user.pin', { a: { user: { pin: 1 }, pin: 2 } }, { a: { user: { pin: HIDDEN }, pin: 2 } }],
  [
    '*_key, *pass*',
    { api_key: 1, keys: 2, oldPassword: 3 },
    { api_key: HIDDEN, keys: 2, oldPassword: HIDDEN },
  ],
  ['ab*ba', { aba: 1, abba: 2 }, { aba: 1, abba: HIDDEN }],
  ['h["a,b"],c', { h: { 'a,b': 1 }, c: 2 }, { h: { 'a,b': HIDDEN }, c: HIDDEN }],
  ['req.token', { 'req.token': 1 }, { 'req.token': HIDDEN }],
])('the rule %s', (redact, fields, expected) => {
  expect(jsonOf(['m', fields], { redact })).toEqual({ message: 'm', ...expected });
});

test('the censor is a text or a function, and one that throws still hides', () => {
  const hidden = (censor) =>
    jsonOf(['m', { card: '4242424242421234' }], { redact: { paths: ['card'], censor } }).card;
  expect(hidden('***')).toBe('***');
  expect(hidden((value, key) => `${key}:${value.slice(-4)}`)).toBe('card:1234');
  expect(hidden((value) => value.no.such)).toBe(HIDDEN);
});

describe('no transport sees the secret', () => {
  const password = 'hunter2';
  class User {
    password = password;
  }
  class Hiding extends User {
    toJSON() {
      return { id: 1 };
    }
  }
  class Owned {
    constructor(owner) {
      this.owner = owner;
    }
  }
  const looped = { password };
  looped.child = new Owned(looped);

  test.each([
    ['a field', (log) => log.info('m', { password })],
    ['an entry', (log) => log.log({ level: 'info', message: 'm', password })],
    ['a written entry', (log) => log.write({ level: 'info', message: 'm', password })],
    [
      "a written entry's splat",
      (log) => log.write({ level: 'info', message: '%j', [Symbol.for('splat')]: [{ password }] }),
    ],
    ["a child's field", (log) => log.child({ password }).info('m')],
    ['defaultMeta', (log) => Object.assign(log, { defaultMeta: { password } }).info('m')],
    ['the context', (log) => withContext({ password }, () => log.info('m'))],
    [
      'interpolated arguments',
      (log) => log.info('%j %o %s', { password }, [{ password }], new User(), new User(), 1),
    ],
    [
      "an error's property",
      (log) => log.error(Object.assign(new Error('x'), { config: { password } })),
    ],
    [
      "a cause's property",
      (log) =>
        log.error('m', new Error('x', { cause: Object.assign(new Error('y'), { password }) })),
    ],
    [
      'an error with toJSON',
      (log) =>
        log.error('m', { e: Object.assign(new Error('x'), { toJSON: () => ({ password }) }) }),
    ],
    ['an instance', (log) => log.info('m', { user: new User() })],
    [
      'an instance whose toJSON omits it',
      (log) => log.info('%o', new Hiding(), { user: new Hiding() }),
    ],
    ['a toJSON that adds it', (log) => log.info('m', { user: { toJSON: () => ({ password }) } })],
    [
      'a Map, Headers and search parameters',
      (log) =>
        log.info('m', {
          a: new Map([
            ['password', password],
            [{}, 2],
          ]),
          b: new Headers({ password }),
          c: new URLSearchParams({ password }),
        }),
    ],
    ['an instance that points back', (log) => log.info('m', { looped })],
    [
      "fetch's Request",
      (log) => {
        const req = new Request('http://127.0.0.1/', { headers: { password } });
        log.info('%o', req, { req });
      },
    ],
    [
      'private state that inspect shows',
      (log) =>
        log.info('m', {
          user: new (class {
            #secret = password;
            [inspect.custom]() {
              return { password: this.#secret };
            }
          })(),
        }),
    ],
    [
      'an error whose toJSON omits it',
      (log) =>
        log.error(
          'm',
          new (class extends Error {
            response = { password };
            toJSON() {
              return {};
            }
          })(),
        ),
    ],
    ['a lazy message', (log) => log.info(() => ({ password }))],
  ])('in %s', (_, act) => {
    const outputs = [
      format.template(),
      format.ndjson(),
      format.combine(format.splat(), format.json()),
      format.prettyPrint(),
    ].map((one) => memory({ format: one }));
    const { infos, transport } = thirdParty();
    act(
      createLogger({
        redact: ['password'],
        transports: [...outputs.map((output) => output.transport), transport],
      }),
    );
    const seen = [
      ...outputs.flatMap(({ lines }) => lines),
      ...infos.map((info) => inspect(info, { depth: 10, showHidden: true })),
    ];
    expect(seen).toHaveLength(5);
    expect(seen.join('\n')).not.toContain(password);
  });
});

test("the caller's object is unchanged, and an instance with no secret passes by reference", () => {
  const { infos, transport } = thirdParty();
  const fields = { user: { password: 'p' }, date: new Date(0) };
  memoryLogger({ redact: 'password', transports: [transport] }).log.info('m', fields);
  expect(fields.user.password).toBe('p');
  expect(infos[0].date).toBe(fields.date);
});

test('a path reaches into an error both as `error.x` and as winston spreads it', () => {
  const error = Object.assign(new Error('x'), { config: { a: 1, b: 2 } });
  expect(jsonOf(['m', error], { redact: ['error.config.a', 'config.b'] }).error.config).toEqual({
    a: HIDDEN,
    b: HIDDEN,
  });
});

test('instances that reach a large graph, but show little, stay whole', () => {
  const store = Array.from({ length: 3000 }, (_, id) => ({ id, text: 'x'.repeat(50) }));
  class Row {
    store = store;
    toJSON = () => ({ id: 1 });
  }
  const rows = Array.from({ length: 100 }, () => new Row());
  expect(jsonOf(['m', { rows, user: 7 }], { redact: ['password'] })).toEqual({
    message: 'm',
    rows: Array(100).fill({ id: 1 }),
    user: 7,
  });
});

test('descendants inherit the rules, and add their own', () => {
  const { lines, transport } = memory({ format: format.template('%(meta)s') });
  createLogger({ name: 'vault', redact: ['a'], transports: [transport] });
  createLogger({ name: 'vault.inner', redact: ['b'], propagate: true });
  getLogger('vault.inner.most').info('', { a: 1, b: 2, c: 3 });
  expect(lines).toEqual([`a=${HIDDEN} b=${HIDDEN} c=3`]);
});

test.each(['a..b', 'a[', '.a', 'a.', 'a.**.b', 'a,'])('the path %j is refused', (path) => {
  expect(() => createLogger({ redact: [path] })).toThrow(/^redact: .* is no path/);
});
