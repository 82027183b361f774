import { inspect } from 'node:util';
import { kitFor, ours, same } from './both';

// Formats get copies. Nothing in one may lead back to the original, which no mask has touched.

class LoginError extends Error {
  #id = 7;
  token = 'pw1';
  toString() {
    return `${this.#id} ${this.token}`;
  }
}

function closure() {
  const value = { token: 'pw1' };
  for (const key of ['toString', inspect.custom])
    Object.defineProperty(value, key, { value: () => value.token });
  return value;
}

test.each([
  ['a method that reads a private field', () => new LoginError()],
  ['a hidden printer that closes over its object', closure],
])('%s cannot undo a mask', (_, make) => {
  const { logger, lines, format } = kitFor(ours);
  const mask = format((info) => ((info.value.token = '***'), info));
  const show = format.printf(({ value }) => `${value} ${inspect(value)}`);
  const problems = [];
  const log = logger({ format: format.combine(mask(), show) });
  log.on('error', (error) => problems.push(error)).error('x', { value: make() });
  expect([lines.length + problems.length, lines.join()]).toEqual([
    1,
    expect.not.stringContaining('pw1'),
  ]);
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
