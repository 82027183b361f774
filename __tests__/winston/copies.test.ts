import { inspect } from 'node:util';
import { kitFor, ours, same } from './both';

// Formats get copies, which must act as the originals do in winston.

class HttpError extends Error {
  #status;
  constructor(status) {
    super('down');
    this.#status = status;
  }
  get status() {
    return this.#status;
  }
  get isFatal() {
    return this.status >= 500;
  }
  describe(prefix) {
    return `${prefix} ${this.#status}`;
  }
}
class GatewayError extends HttpError {}

test.each([HttpError, GatewayError])('a format can read the private state of a %p', (Class) =>
  same(({ logger, format, sink }) => {
    const show = format.printf((info) => {
      const error = info.err ?? info;
      return [
        error instanceof Class,
        error.constructor.name,
        error.status,
        error.isFatal,
        error.describe('code'),
      ].join();
    });
    const transports = [sink({ format: show }), sink({ format: show })];
    logger({ format: show })
      .error(new Class(503))
      .error('x', { err: new Class(404) });
    logger({ transports }).error('x', { err: new Class(502) });
  }),
);

test('private state that redaction has not seen stays out of reach', () => {
  class LoginError extends Error {
    #header = 'Bearer abcdefghijklmnopqrstuvwxyz';
    get header() {
      return this.#header;
    }
  }
  const { logger, lines, format } = kitFor(ours);
  const log = logger({ format: format.template('%(message)s %(err.header)s'), redact: true });
  log.error('x', { err: new LoginError() });
  expect(lines).toEqual([expect.stringMatching(/^x (?!.*abcdef)/)]);
});

test("a value's own way to print itself still hides what it holds", async () => {
  const hiding = (value, key) => Object.defineProperty(value, key, { value: () => '[secret]' });
  const lines = await same(({ logger, format }) => {
    const pretty = logger({ format: format.prettyPrint() });
    pretty.info('a', { key: hiding({ value: 'pw1' }, inspect.custom) });
    pretty.info('b', { keys: hiding(['pw1'], inspect.custom) });
    logger({ format: format.combine(format.splat(), format.simple()) }).info(
      'c %s',
      hiding({ value: 'pw1' }, 'toString'),
    );
    logger().info('d', { keys: hiding(['pw1'], 'toJSON') });
  });
  expect(lines).toEqual(Array(4).fill(expect.stringContaining('[secret]')));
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
