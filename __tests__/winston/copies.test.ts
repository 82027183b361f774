import { inspect, types } from 'node:util';
import * as huelog from '../../src';
import { kitFor, ours, same } from './both';

const TAG = Symbol('tag');

class Refusal extends Error {
  toString() {
    return 'refused';
  }
}
class Coded extends Error {
  toJSON() {
    return { code: 7 };
  }
}
class Keys extends Array {}

const values = {
  'a plain object': () => ({ id: 1 }),
  'an object with no prototype': () => Object.create(null),
  'a list': () => Keys.from([1, 2]),
  'an Error': () => new Error('boom', { cause: new Error('root') }),
  'an Error with a toString': () => new Refusal('no'),
  'an Error with a toJSON': () => new Coded('no'),
};

function decorated(value) {
  const hidden = { toString: () => 'text', [inspect.custom]: () => 'looks', unlisted: { pin: 1 } };
  for (const key of Reflect.ownKeys(hidden))
    Object.defineProperty(value, key, { value: hidden[key], configurable: true, writable: true });
  return Object.assign(value, { [TAG]: { tagged: true }, extra: [1] });
}

describe.each([
  ['huelog/winston', ours],
  ['huelog', huelog],
])('in %s, a format and a transport get a copy', (_, library) => {
  test.each(Object.keys(values))('of %s that has all its properties, and no other', (name) => {
    for (const value of [values[name](), decorated(values[name]())]) {
      const copies = [];
      const look = library.format((info) => (copies.push(info.value), info));
      const log = (info, next) => (copies.push(info.value), next());
      const transports = [new library.Transport({ log }), new library.Transport({ log })];
      library.createLogger({ format: look(), transports }).info('m', { value });
      library.createLogger({ transports }).info('m', { value });
      expect(copies).toHaveLength(5);
      for (const copy of copies) {
        expect(copy).not.toBe(value);
        expect(new Set(Reflect.ownKeys(copy))).toEqual(new Set(Reflect.ownKeys(value)));
        expect([Object.keys(copy), inspect(copy)]).toEqual([Object.keys(value), inspect(value)]);
        expect([copy.constructor, copy.toString]).toEqual([value.constructor, value.toString]);
        expect(types.isNativeError(copy)).toBe(types.isNativeError(value));
        if (library === ours) expect(copy.toJSON).toBe(value.toJSON);
        if (library === ours)
          expect(Object.getPrototypeOf(copy)).toBe(Object.getPrototypeOf(value));
        for (const key of [TAG, 'secret', 'extra'].filter((one) => one in value))
          expect([copy[key], copy[key] === value[key]]).toEqual([value[key], false]);
      }
    }
  });
});

test('an object that is in two places is one copy, so a mask covers both', () =>
  same(({ logger, format }) => {
    const mask = format((info) => ((info.user.password = '***'), info));
    const user = { password: 'pw1' };
    const log = logger({ format: format.combine(mask(), format.splat(), format.json()) });
    log.info('m', { user, request: { user } });
  }));

test("a list's toJSON is obeyed, also with redact", () => {
  for (const options of [{}, { redact: ['pin'] }]) {
    const { logger, lines } = kitFor(ours);
    logger(options).info('m', { keys: Object.assign(['pw1'], { toJSON: () => '[1 key]' }) });
    expect(lines).toEqual(['{"keys":"[1 key]","level":"info","message":"m"}']);
  }
});

test("a filter finds defaultMeta's symbols in a call of any shape", () =>
  same(({ logger, format }) => {
    const PRIVATE = Symbol('private');
    const unlessPrivate = format.combine(format((info) => !info[PRIVATE] && info)(), format.json());
    for (const isPrivate of [true, false]) {
      const log = logger({ format: unlessPrivate, defaultMeta: { [PRIVATE]: isPrivate } });
      log
        .info('a')
        .info({ message: 'b' })
        .info('c', { id: 7 })
        .log({ level: 'info', message: 'd' });
    }
  }));

describe('a record that a backtrace kept', () => {
  test("has its hidden properties for a format of the program's", () => {
    const { logger, lines, format } = kitFor(ours);
    const showing = format.printf((info) => String(info[Symbol.for('splat')]?.[0].isPrivate));
    const fields = Object.defineProperty({ id: 7 }, 'isPrivate', { value: true });
    logger({ format: showing, backtrace: true }).debug('a', fields).error('b');
    expect(lines).toEqual(['true', 'undefined']);
  });

  test('shows nothing that a printer hides', () => {
    const { logger, lines, format } = kitFor(ours);
    const login = Object.defineProperty({ pin: 'SECRET' }, inspect.custom, {
      value: () => 'login',
    });
    const keys = Object.assign(['SECRET'], { toJSON: () => 'keys' });
    logger({ format: format.combine(format.splat(), format.simple()), backtrace: true })
      .debug('%O', login)
      .debug('a', { keys })
      .error('b');
    expect(lines).toEqual(['debug: login', 'debug: a {"keys":"keys"}', 'error: b']);
  });
});

test.each([
  ['huelog/winston', ours],
  ['huelog', huelog],
])('in %s, a placeholder obeys a printer that is not enumerable', (_, library) => {
  const { logger, lines, format } = kitFor(library);
  const login = decorated({ pin: 'SECRET' });
  const splat = format.combine(format.splat(), format.simple());
  for (const one of [splat, format.template('%(level)s: %(message)s')])
    logger({ format: one }).info('%s %O', login, [login]);
  expect(lines.map((line) => line.includes('text [ looks ]'))).toEqual([true, true]);
});
