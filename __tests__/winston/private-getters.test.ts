import { format as utilFormat } from 'node:util';
import { AxiosError } from 'axios';
import { transformSync } from 'esbuild';
import { createLogger } from '../../src';
import { kitFor, ours, same } from './both';

class HttpError extends Error {
  #status;
  #details;
  constructor(status, details = {}) {
    super('failed');
    this.stack = 'HttpError: failed';
    [this.#status, this.#details] = [status, details];
  }
  get status() {
    return this.#status;
  }
  set status(status) {
    this.#status = status;
  }
  get details() {
    return this.#details;
  }
}
class NotFound extends HttpError {}

const showing = (format) =>
  format.printf((info) => {
    const error = info.err ?? info;
    return `${error instanceof HttpError} ${error.status} ${error.details?.user}`;
  });

test("a format reads the getters of an Error's private fields", async () => {
  const lines = await same(({ logger, sink, format }) => {
    const log = logger({ format: showing(format) });
    log.error('x', { err: new HttpError(500, { user: 'ada' }) });
    log.error(new NotFound(404));
    const transports = [sink({ format: showing(format) }), sink({ level: 'error', silent: true })];
    logger({ transports }).error('x', { err: new NotFound(410) });
  });
  expect(lines).toEqual(['true 500 ada', 'true 404 undefined', 'true 410 undefined']);
});

test('also where a compiler has rewritten the private fields', () => {
  const source = 'class E extends Error { #a = 7; get a() { return this.#a; } }';
  const { code } = transformSync(source, { target: 'es2020' });
  const err = new Function(`${code}; return new E();`)();
  const { logger, lines, format } = kitFor(ours);
  logger({ format: format.printf((info) => info.err.a) }).error('x', { err });
  expect(lines).toEqual(['7']);
});

test('a format can mask them, and the original keeps its values', () => {
  const { logger, lines, format } = kitFor(ours);
  const mask = format((info) => ((info.err.status = info.err.details.user = '***'), info));
  const err = new HttpError(500, { user: 'ada' });
  logger({ format: format.combine(mask(), showing(format)) }).error('x', { err });
  expect([lines, err.status, err.details]).toEqual([['true *** ***'], 500, { user: 'ada' }]);
});

test('redaction covers them', () => {
  const { logger, lines, format } = kitFor(ours);
  const err = new HttpError(500, { user: 'ada' });
  logger({ format: showing(format), redact: ['user'] }).error('x', { err });
  expect(lines).toEqual(['true 500 [REDACTED]']);
});

test('nothing shows them unasked, and a format that changes nothing changes no byte', () => {
  const { sink, lines, format } = kitFor(ours);
  const all = ({ err }) =>
    utilFormat('%o %j', err, err) + JSON.stringify(err, Object.getOwnPropertyNames(err));
  const layout = format.template('%(message)s%(meta)s');
  const passing = format((info) => info);
  const formats = [layout, format.combine(passing(), layout), format.printf(all)];
  for (const one of formats) {
    const err = new HttpError('hunter2');
    createLogger({ format: one, transports: [sink()] })
      .error('x', { err })
      .error('y', 'z', { err }, err);
  }
  expect(lines).toHaveLength(6);
  expect(lines.slice(2, 4)).toEqual(lines.slice(0, 2));
  expect(lines.join()).not.toContain('hunter2');
});

test.each([{}, { redact: ['password'] }])(
  'a huge one takes no room from the fields that show, with %j',
  (options) => {
    const { logger, lines } = kitFor(ours);
    const err = new HttpError(500, Array(1000).fill('x'.repeat(100)));
    logger({ limits: { size: 10_000 }, ...options }).error('x', { err, id: 7 });
    expect(JSON.parse(lines[0]).id).toBe(7);
    expect(lines[0]).not.toContain('Truncated');
  },
);

test('one that points back at its Error finds the same copy', () => {
  const { logger, lines, format } = kitFor(ours);
  const details = {};
  const err = (details.err = new HttpError(500, details));
  const show = format.printf((info) => info.err.details.err === info.err);
  logger({ format: show }).error('x', { err });
  expect(lines).toEqual(['true']);
});

test("an HTTP client's error in one is summarised, without its credentials", () => {
  const { sink, lines, format } = kitFor(ours);
  const config = { url: '/pay', headers: { Authorization: 'Bearer hunter2' } };
  const refused = new AxiosError('refused', 'ECONNREFUSED', config);
  const show = format.printf(({ err }) => utilFormat('%O %j', err.details, err.details));
  const log = createLogger({ format: show, transports: [sink()] });
  for (const details of [refused, { refused }])
    log.error('x', { err: new HttpError(500, details) });
  expect(lines).toEqual(Array(2).fill(expect.stringContaining('ECONNREFUSED')));
  expect(lines.join()).not.toContain('hunter2');
});

test('a method that reads a private field works, and cannot undo a mask', () => {
  class LoginError extends Error {
    #id = 7;
    token = 'pw1';
    login = { user: 'ada' };
    describe() {
      return `${this.#id} ${this.token} ${this.login.user}`;
    }
    toJSON() {
      return { text: this.describe() };
    }
  }
  const { logger, sink, lines, format } = kitFor(ours);
  const mask = format((info) => ((info.err.token = info.err.login.user = '***'), info));
  const transports = [sink({ format: format.printf(({ err }) => err.describe()) }), sink()];
  const err = new LoginError();
  logger({ format: format.combine(mask(), format.json()), transports }).error('x', { err });
  expect([...lines, err.describe()]).toEqual([
    '7 *** ***',
    '{"err":{"text":"7 *** ***"},"level":"error","message":"x"}',
    '7 pw1 ada',
  ]);
});

describe('a mask holds in what toJSON gives', () => {
  class Arrow extends Error {
    pw = 'SECRET';
    toJSON = () => ({ shown: this.pw });
  }
  class Held extends Error {
    #login = { pw: 'SECRET' };
    get login() {
      return this.#login;
    }
    toJSON() {
      return { shown: this.#login };
    }
  }
  class Assigned extends Error {
    #pw = 'SECRET';
    get pw() {
      return this.#pw;
    }
    set pw(pw) {
      this.#pw = pw;
    }
    toJSON() {
      return { shown: this.#pw };
    }
  }

  test.each([Arrow, Held, Assigned])('of %p, whose instance keeps its value', async (Failure) => {
    const program = (err) => (kit) => {
      const { format } = kit;
      const mask = format((info) => (((info.err.login ?? info.err).pw = '*'), info));
      kit.logger({ format: format.combine(mask(), format.json()) }).error('x', { err });
    };
    const [line] = await same((kit) => program(new Failure())(kit));
    expect(line).toContain('"*"');
    const err = new Failure();
    program(err)(kitFor(ours));
    expect(JSON.stringify(err)).toContain('SECRET');
  });
});

test('a toJSON may read a private field for some instances only', async () => {
  class Partial extends Error {
    #detail = 'kept';
    toJSON() {
      return this.isLong ? { detail: this.#detail } : {};
    }
  }
  const lines = await same(({ logger }) => {
    for (const isLong of [false, true])
      logger().info('x', { err: Object.assign(new Partial(), { isLong }) });
  });
  expect(lines[1]).toContain('kept');
});
