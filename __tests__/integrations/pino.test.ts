import axios from 'axios';
import express from 'express';
import Fastify from 'fastify';
import pinoHttp from 'pino-http';
import { format } from '../../src';
import winston from '../../src/winston';
import { thirdParty } from '../support/memory';
import { closeAfterEach } from '../support/network';
import { jsonLogger, serve } from './served';

const later = closeAfterEach();
const SECRETS = { headers: { authorization: 'Bearer s3cret', cookie: 'sid=s3cret' } };

async function fastify(loggerOptions, addRoutes) {
  const kit = jsonLogger(loggerOptions);
  const app = Fastify({ loggerInstance: kit.log });
  addRoutes(app);
  await app.ready();
  return { ...kit, app, ...later(await serve(app.routing)) };
}

describe('Fastify', () => {
  test.each([
    ['a serializer', { serializers: { err: ({ code }) => ({ code }) } }],
    ['a path', { redact: ['err.sql'] }],
  ])('%s for err covers an error that is logged alone or first', async (_, options) => {
    const failure = Object.assign(new Error('failed'), { code: 'E1', sql: 's3cret' });
    const { send, records } = await fastify({}, (app) =>
      app.get('/a', async ({ log }) => {
        log.child({}, options).error(failure).error(failure, 'no order');
        return 'ok';
      }),
    );
    await send('/a');
    const logged = (await records(4)).filter(({ level }) => level === 'error');
    expect(logged.map(({ message, err, error }) => [message, (err ?? error).code])).toEqual([
      ['failed', 'E1'],
      ['no order', 'E1'],
    ]);
    expect(JSON.stringify(logged)).not.toContain('s3cret');
  });

  test('gives its usual short lines, with no credentials', async () => {
    const { send, records, port } = await fastify({}, (app) =>
      app.get('/a', async (request) => String(!request.log.info({ id: 7 }, 'got %s', 'it'))),
    );
    await send('/a?token=s3cret', SECRETS);
    const head = { level: 'info', reqId: 'req-1' };
    expect(await records(3)).toEqual([
      {
        ...head,
        message: 'incoming request',
        req: {
          method: 'GET',
          url: '/a?token=[REDACTED]',
          host: `127.0.0.1:${port}`,
          remoteAddress: '127.0.0.1',
          remotePort: expect.any(Number),
        },
      },
      { ...head, message: 'got it', id: 7 },
      {
        ...head,
        message: 'request completed',
        res: { statusCode: 200 },
        responseTime: expect.any(Number),
      },
    ]);
  });

  test.each([
    ['NDJSON', format.ndjson()],
    ['text', format.template()],
  ])('shows an error whole, and no line of %s has a credential', async (_, layout) => {
    const upstream = later(await serve((req, res) => res.writeHead(502).end()));
    const { send, lines } = await fastify({ format: layout }, (app) =>
      app.get('/a', () =>
        axios
          .get(`http://127.0.0.1:${upstream.port}`, { ...SECRETS, proxy: false })
          .catch((cause) => {
            throw new Error('no stock', { cause });
          }),
      ),
    );
    await send('/a?token=s3cret', SECRETS);
    await send('/missing?token=s3cret', SECRETS);
    expect(lines[1]).toMatch(/no stock.*status code 502/s);
    expect(lines.join('\n')).not.toContain('s3cret');
  });

  test("obeys a route's level, and the serializers of plug-ins, routes and the logger", async () => {
    const serializers = { req: (req) => req.method };
    const { send, records } = await fastify({ serializers }, (app) => {
      const handler = async ({ log }) => String(!log.trace({ a: 1, b: 2 }, 'detail'));
      app.get('/quiet', { logLevel: 'silent' }, handler);
      const route = { logLevel: 'trace', logSerializers: { b: (b) => b * 10 } };
      app.register(async (inner) => inner.get('/loud', route, handler), {
        logSerializers: { a: (a) => -a },
      });
    });
    await send('/quiet');
    await send('/loud');
    expect(await records(3)).toMatchObject([
      { req: 'GET', reqId: 'req-2' },
      { level: 'silly', a: -1, b: 20 },
      { message: 'request completed' },
    ]);
  });
});

test("Fastify's children take what plug-ins do with pino's", async () => {
  const { send, records } = await fastify({}, (app) =>
    app.get('/', async (request) => {
      const log = request.log.child({ part: 'a' }, { msgPrefix: 'x', level: 'debug' });
      log.debug(log.bindings(), 'bound');
      log.level = 'silent';
      log.error('unseen');
      return 'ok';
    }),
  );
  await send('/');
  expect((await records(3)).slice(1)).toMatchObject([
    { message: 'bound', reqId: 'req-1', part: 'a' },
    { res: { statusCode: 200 } },
  ]);
});

test("a logger of huelog/winston gets Fastify's messages, and obeys a route's level", async () => {
  const { infos, transport } = thirdParty();
  const levels = { fatal: 0, error: 1, warn: 2, info: 3, debug: 4, trace: 5 };
  const app = Fastify({
    loggerInstance: winston.createLogger({ levels, transports: [transport] }),
  });
  for (const logLevel of ['silent', 'warn', 'debug'])
    app.get(`/${logLevel}`, { logLevel }, async ({ log }) =>
      String(!log.debug({ a: 1 }, 'detail')),
    );
  await app.ready();
  const { send } = later(await serve(app.routing));
  for (const path of ['/silent', '/warn', '/debug']) await send(path);
  expect(infos.map(({ message }) => message)).toEqual([
    'incoming request',
    'detail',
    'request completed',
  ]);
});

describe('pino-http', () => {
  async function served(options, loggerOptions = {}) {
    const kit = jsonLogger(loggerOptions);
    const app = express().use(pinoHttp({ logger: kit.log, ...options }));
    app.use((req, res) => res.cookie('sid', 's3cret').sendStatus(req.path === '/' ? 200 : 500));
    return { ...kit, ...later(await serve(app)) };
  }

  test.each([
    ['NDJSON', format.ndjson()],
    ['text', format.template()],
    ['logform', format.prettyPrint()],
  ])('shows no credentials in %s', async (_, layout) => {
    const { send, lines } = await served({}, { format: layout });
    await send('/?api_key=s3cret&page=2', SECRETS);
    await send('/broken', SECRETS);
    expect(lines).toEqual([
      expect.stringMatching(/request completed/),
      expect.stringMatching(/failed with status code 500/),
    ]);
    expect(lines[0]).toContain('page=2');
    expect(lines.join('\n')).not.toContain('s3cret');
  });

  test('takes its options', async () => {
    const { send, records } = await served({
      customLogLevel: () => 'fatal',
      customProps: (req, res) => ({ ended: res.writableEnded }),
      genReqId: () => 'mine',
      redact: { paths: ['req.method'], remove: true },
      serializers: { req: ({ id, method }) => ({ id, method }) },
    });
    await send('/');
    const [record] = await records(1);
    expect(record).toMatchObject({ level: 'critical', ended: true, res: { statusCode: 200 } });
    expect(record.req).toEqual({ id: 'mine', method: '[REDACTED]' });
  });

  test('shows them to a logger that asks for credentials', async () => {
    const { send, records } = await served({}, { redact: { credentials: false } });
    await send('/', SECRETS);
    expect((await records(1))[0].req.headers).toMatchObject(SECRETS.headers);
  });
});

test('a misspelt option of a child is still refused', () => {
  expect(() => jsonLogger().log.child({}, { levle: 'debug' })).toThrow('Did you mean "level"?');
});
