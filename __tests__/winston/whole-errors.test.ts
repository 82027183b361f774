import { once } from 'node:events';
import http from 'node:http';
import { json as readJson } from 'node:stream/consumers';
import axios from 'axios';
import Fastify from 'fastify';
import { nestLogger } from '../../src/nest';
import { ours, outputOf } from './both';

const parsed = async (program) => (await outputOf(ours, program)).map((line) => JSON.parse(line));

const hide = (value) => {
  if (typeof value === 'string') return value.replaceAll('SECRET', '*');
  if (value?.constructor !== Object && !Array.isArray(value)) return value;
  for (const key of Reflect.ownKeys(value)) value[key] = hide(value[key]);
  return value;
};

/** A format of the program's that knows only plain data. */
const scrub = ours.format(hide);
const { combine, errors, json, splat, timestamp } = ours.format;

describe('with stock formats', () => {
  test('an axios error that is the record keeps its message and stack, and no credential', async () => {
    const server = http.createServer((_, response) => response.writeHead(500).end());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${server.address().port}/`;
    const headers = { authorization: 'Bearer SECRET', connection: 'close' };
    const error = await axios.get(url, { headers, proxy: false }).catch((thrown) => thrown);
    server.close();
    const lines = await parsed(({ logger }) => logger().error(error).error(error, { id: 7 }));
    const { message, stack } = error;
    expect(lines).toMatchObject([
      { message, stack, url, status: 500 },
      { message, stack, url, id: 7 },
    ]);
    expect(JSON.stringify(lines)).not.toContain('SECRET');
  });

  test("an Error's toJSON chooses among its parts, and not among the record's", async () => {
    class Coded extends Error {
      toJSON() {
        return { code: 'E_X' };
      }
    }
    const lines = await parsed(({ logger }) =>
      logger({ format: combine(timestamp(), json()), defaultMeta: { service: 'shop' } })
        .child({ id: 7 })
        .error(new Coded('SECRET')),
    );
    expect(lines).toEqual([
      { code: 'E_X', level: 'error', id: 7, service: 'shop', timestamp: expect.any(String) },
    ]);
  });

  test("winston's Http, which prints the info itself, sends an error whole", async () => {
    const server = http.createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const transport = new ours.transports.Http({ host: '127.0.0.1', port: server.address().port });
    const err = new Error('boom');
    ours.createLogger({ transports: [transport] }).error('failed', { err });
    const [request, response] = await once(server, 'request');
    const body = await readJson(request);
    response.writeHead(200, { connection: 'close' }).end();
    server.close();
    expect(body.err).toEqual({ type: 'Error', message: 'boom', stack: err.stack });
  });

  test('an Error with no message is the record too', async () => {
    const error = Object.assign(new AggregateError([]), { code: 'ECONNREFUSED' });
    expect(await parsed(({ logger }) => logger().error(error))).toEqual([
      { level: 'error', message: '', code: 'ECONNREFUSED', errors: [], stack: error.stack },
    ]);
  });

  test('a URL that is the record has no credentials', async () => {
    const [{ message }] = await parsed(({ logger }) =>
      logger().log('info', new URL('https://ada:SECRET@example.com/')),
    );
    expect(message).toBe('https://ada:[REDACTED]@example.com/');
  });
});

describe('errors({ deep: true })', () => {
  test('gives a scrubber the Error of a placeholder', async () => {
    const format = combine(errors({ deep: true }), scrub(), splat(), json());
    const [line] = await outputOf(ours, ({ logger }) =>
      logger({ format }).error('failed: %j', new Error('a SECRET')),
    );
    expect([line.includes('a *'), line.includes('SECRET')]).toEqual([true, false]);
  });

  test("has an Error's stack and cause on a transport too", async () => {
    const error = new Error('a', { cause: 'SECRET' });
    const format = combine(errors({ deep: true }), scrub(), json());
    const lines = await parsed(({ logger, sink }) =>
      logger({ transports: [sink({ format })] }).error(error),
    );
    expect(lines).toEqual([{ level: 'error', message: 'a', stack: error.stack, cause: '*' }]);
  });

  test("has an AggregateError's members in a child too", async () => {
    const format = combine(errors({ deep: true }), scrub(), json());
    const error = new AggregateError([new Error('SECRET')], 'all');
    const lines = await parsed(({ logger }) => logger({ format }).child({ id: 7 }).error(error));
    expect(lines).toMatchObject([{ message: 'all', errors: [{ message: '*' }] }]);
  });
});

describe("a framework's errors reach a format of the program's as data", () => {
  const format = combine(scrub(), json());

  test('from Nest', async () => {
    const lines = await parsed(({ logger }) =>
      nestLogger(logger({ format })).error(new Error('a SECRET'), 'Cart'),
    );
    const stack = expect.stringContaining('Error: a *');
    expect(lines).toEqual([{ level: 'error', message: 'a *', stack, context: 'Cart' }]);
  });

  test("from Fastify, which takes a logger with winston's levels", async () => {
    const lines = await parsed(async ({ logger }) => {
      const app = Fastify({ loggerInstance: logger({ format, level: 'warn' }) });
      app.get('/', async ({ log }) => {
        log.warn({ rows: 0 }, 'no %s', 'stock');
        throw new Error('a SECRET');
      });
      const url = await app.listen({ port: 0, host: '127.0.0.1' });
      await fetch(url, { headers: { connection: 'close' } });
      await app.close();
    });
    expect(lines).toMatchObject([
      { message: 'no stock', rows: 0 },
      { level: 'error', err: { message: 'a *', stack: expect.stringContaining('Error: a *') } },
    ]);
  });
});
