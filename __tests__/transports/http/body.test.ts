import { ecsFormat } from '@elastic/ecs-winston-format';
import winston from 'winston';
import { ConfigError, createLogger, dictConfig, format, getLogger, transports } from '../../../src';
import dropIn from '../../../src/winston';
import { OK, closing, collector, sender } from './setup';

const timestamp = expect.stringMatching(/^\d{4}-.*Z$/);

async function sent(options, loggerOptions, act = (log) => log.info('paid', { id: 7 })) {
  const server = await collector();
  const { log } = sender({ url: `${server.url}/in?a=1`, ...options }, loggerOptions);
  act(log);
  expect(await log.flush()).toEqual(OK);
  return server;
}

describe('NDJSON', () => {
  test.each([false, true])('is the default, with gzip: %s', async (gzip) => {
    const { requests, records } = await sent(
      { gzip, auth: { bearer: 't' } },
      { name: `gzip-${gzip}` },
      (log) => log.info('Zoë\n注文', { id: 7 }).warn('b'),
    );
    const headers = { 'content-type': 'application/json', authorization: 'Bearer t' };
    expect(requests).toMatchObject([{ method: 'POST', url: '/in?a=1', headers }]);
    expect(requests[0].headers['content-encoding']).toBe(gzip ? 'gzip' : undefined);
    expect(requests[0].text).toMatch(/\}\n$/);
    expect(records()).toEqual([
      { timestamp, level: 'info', logger: `gzip-${gzip}`, message: 'Zoë\n注文', id: 7 },
      { timestamp, level: 'warn', logger: `gzip-${gzip}`, message: 'b' },
    ]);
  });

  test.each([
    ['a template', format.template('{%(message)s}')],
    ['printf', format.printf(({ message }) => `${message}`)],
    ['colours', format.combine(format.colorize({ all: true }), format.simple())],
    ['JSON on several lines', format.json({ space: 2 })],
  ])('is sent though the logger has %s', async (_, chosen) => {
    const { records } = await sent({}, { format: chosen });
    expect(records()).toEqual([{ timestamp, level: 'info', message: 'paid', id: 7 }]);
  });

  test.each([
    ['ndjson', format.ndjson({ keys: { message: 'msg' } }), { msg: 'paid' }],
    ['ECS', ecsFormat(), { 'log.level': 'info' }],
    ['a replacer', format.json({ replacer: (key, is) => (key === 'id' ? 0 : is) }), { id: 0 }],
  ])('is the line of %s, on the logger or the transport', async (_, chosen, line) => {
    expect((await sent({}, { format: chosen })).records()).toMatchObject([line]);
    expect((await sent({ format: chosen }, {})).records()).toMatchObject([line]);
  });

  test('works in plain winston', async () => {
    const server = await collector();
    const transport = new transports.Http({ url: server.url });
    winston.createLogger({ transports: [transport] }).info('paid', { id: 7 });
    await new Promise((resolve) => transport.close(resolve));
    expect(server.records()).toEqual([{ level: 'info', message: 'paid', id: 7 }]);
  });
});

describe('a body function', () => {
  test('gets plain records as they were at the call, with what formats have changed', async () => {
    const addRegion = format((info) => Object.assign(info, { region: 'eu' }));
    const [cart, before] = [{ items: [1] }, Date.now()];
    const { requests } = await sent(
      { body: (records) => ({ records }) },
      { name: 'bodies', format: addRegion() },
      (log) => {
        log.error('failed', { cart, err: new RangeError('boom') });
        cart.items.push(2);
      },
    );
    expect(requests[0].headers['content-type']).toBe('application/json');
    const { records } = JSON.parse(requests[0].text);
    const err = { type: 'RangeError', message: 'boom', stack: expect.any(String) };
    const fields = { cart: { items: [1] }, err, region: 'eu' };
    expect(records).toEqual([
      { time: expect.any(Number), level: 'error', logger: 'bodies', message: 'failed', fields },
    ]);
    expect(records[0].time).toBeGreaterThanOrEqual(before);
  });

  test.each([
    [() => 'é', {}, 'text/plain; charset=utf-8'],
    [async () => 'é', new Headers({ 'Content-Type': 'text/csv' }), 'text/csv'],
    [() => Buffer.from('é'), {}, 'application/octet-stream'],
  ])('may give text or bytes: %#', async (body, headers, type) => {
    const { requests } = await sent({ body, headers }, {});
    expect(requests).toMatchObject([{ text: 'é', headers: { 'content-type': type } }]);
  });

  test.each([
    [() => JSON.parse('{'), 'JSON'],
    [() => Promise.reject(new Error('boom')), 'boom'],
    [() => {}, 'it must return text'],
  ])('that fails costs its batch, and says so: %#', async (body, reason) => {
    const { url, requests } = await collector();
    const { log, reports } = sender({ url, body });
    log.info('a').info('b');
    expect((await log.flush()).unfinished).toEqual([{ transport: 'http', pending: 0, dropped: 2 }]);
    expect(reports()).toEqual([
      expect.stringMatching(`^dropped 2 lines, as the body function failed: .*${reason}`),
    ]);
    expect(requests).toEqual([]);
  });
});

describe.each([
  ['NDJSON', ({ url }) => ({ url })],
  ['a body', ({ url }) => ({ url, body: (records) => records })],
  ['OTLP', ({ url }) => ({ type: 'otlp', url })],
  ["winston's form", ({ port }) => ({ host: '127.0.0.1', port })],
  [
    'with a replacer',
    ({ port }) => ({ host: '127.0.0.1', port, batch: true, replacer: (_, is) => is }),
  ],
])('%s', (_, optionsFor) => {
  async function textSent(create, options, act) {
    const server = await collector();
    const log = closing(
      create({ ...options, transports: [{ type: 'http', ...optionsFor(server) }] }),
    );
    act(log);
    expect(await log.flush()).toEqual(OK);
    return server.requests.map(({ text }) => text).join();
  }

  test.each([
    ['huelog', createLogger, undefined],
    ['a format of its own', createLogger, format.printf((info) => JSON.stringify(info))],
    ['huelog/winston', dropIn.createLogger, undefined],
    ['huelog/winston, with a format of its own', dropIn.createLogger, format((info) => info)()],
  ])('shows the collector no credential, from %s', async (_, create, chosen) => {
    const url = 'postgres://ada:sesame@db/shop';
    const text = await textSent(create, { format: chosen, defaultMeta: { dsn: url } }, (log) => {
      log.info(`opening ${url}`, {
        password: 'sesame',
        user: { name: 'grace', password: 'sesame' },
      });
      log.error(new Error(`no ${url}`));
      log.error('failed', { err: new Error(`no ${url}`), at: new URL(url) });
    });
    for (const kept of ['opening postgres', 'grace', 'failed']) expect(text).toContain(kept);
    expect(text).not.toContain('sesame');
  });

  test('shows it no colour', async () => {
    const text = await textSent(createLogger, { markup: true }, (log) =>
      log.info('<red>hot</red> tea'),
    );
    expect(text).toContain('"hot tea"');
  });
});

describe('options', () => {
  const url = 'http://ada:sesame@collector.invalid/';

  test.each([
    [{}, 'url: is missing'],
    [{ url: 'ada:sesame@collector.invalid' }, 'url: must be a URL that begins'],
    [{ url: '' }, 'url: must be a URL that begins'],
    [{ url, header: {} }, 'Did you mean "headers"'],
    [{ url, headers: ['sesame'] }, 'headers: must be an object'],
    [{ url, headers: { 'key: sesame': '' } }, 'headers: has a name'],
    [{ url, headers: { key: 'sesame\n' } }, 'headers.key: must be set'],
    [{ url, headers: { key: undefined } }, 'headers.key: must be set'],
    [{ url, port: 8080 }, "port: is winston's option"],
    [{ url, tls: {} }, 'tls: would not be used'],
    [{ host: 'collector.invalid', body: String }, 'body: needs a url'],
    [{ type: 'otlp' }, 'or set OTEL_EXPORTER_OTLP_ENDPOINT'],
    [{ type: 'otlp', url, body: String }, 'body: unknown option'],
    [{ type: 'otlp', url, resource: { id: 1n } }, 'resource: must hold'],
  ])('that are wrong are refused: %#', (options, message) => {
    const create = () => createLogger({ transports: [{ type: 'http', ...options }] });
    expect(create).toThrow(ConfigError);
    expect(create).toThrow(message);
    expect(create).not.toThrow('sesame');
  });

  test("that an unset variable has left with no url do not mean winston's localhost", () => {
    expect(() => new transports.Http({ url: undefined })).toThrow('url: is missing');
  });

  test('of both types work in a config', async () => {
    const [plain, otlp] = [await collector(), await collector()];
    dictConfig({
      handlers: {
        plain: { type: 'http', url: plain.url, headers: { 'X-Scope_ID': 7 }, batch_interval: '2s' },
        otlp: { type: 'otlp', url: otlp.url, resource: { 'service.name': 'shop' }, level: 'warn' },
      },
      loggers: { shipped: { handlers: ['plain', 'otlp'], propagate: false } },
    });
    const log = closing(getLogger('shipped')).info('a').warn('b');
    expect(await log.flush()).toEqual(OK);
    expect(plain.messages()).toEqual(['a', 'b']);
    expect(plain.requests[0].headers['x-scope_id']).toBe('7');
    expect(otlp.logRecords()).toMatchObject([{ scope: 'shipped', body: { stringValue: 'b' } }]);
  });
});
