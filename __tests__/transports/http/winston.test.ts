import { once } from 'node:events';
import http from 'node:http';
import path from 'node:path';
import { inspect } from 'node:util';
import theirs from 'winston';
import * as huelog from '../../../src';
import ours from '../../../src/winston';
import { tempDir } from '../../support/files';
import { certificate, listen } from '../../support/network';
import { until } from '../../support/until';
import { OK, closing, collector, numbers } from './setup';

function logBoth(log) {
  const loop = { name: 'loop' };
  loop.self = loop;
  log.info('paid', { z: 1, a: { deep: { deeper: [1, { b: 2 }] } }, at: new Date(0), big: 7n });
  log.warn('Zoë\n"said"', { loop, none: undefined, nan: NaN, bytes: Buffer.from('a') });
}

/** The requests that a library's Http makes, each with its headers but in any order. */
async function requestsOf(library, server, options, loggerOptions, count) {
  const transport = new library.transports.Http({
    host: '127.0.0.1',
    port: server.port,
    ...options(),
  });
  logBoth(library.createLogger({ transports: [transport], ...loggerOptions(library) }));
  await until(() => server.requests.filter(({ status }) => status).length === count);
  const requests = server.requests
    .splice(0)
    .sort((one, other) => one.text.localeCompare(other.text));
  return requests.map(({ method, url, headers, text }) => ({ method, url, headers, text }));
}

const withFormats = ({ format }) => ({
  defaultMeta: { service: 'shop' },
  format: format.combine(
    format.label({ label: 'a' }),
    format.timestamp({ format: () => 'now' }),
    format.simple(),
  ),
});
const hideZ = (key, value) => (key === 'z' ? 'hidden' : value);

test.each([
  ['nothing', {}],
  ['path', { path: 'logs?a=1' }],
  ['a path from the root', { path: '/logs/' }],
  ['a login', { auth: { username: 'ada', password: 'p:w' } }],
  ['half a login', { auth: { username: 'ada' } }],
  [
    'a token',
    { auth: { bearer: 't', username: 'a', password: 'b' }, headers: { authorization: 'x' } },
  ],
  ['headers', { headers: { 'X-Key': 1, 'Content-Type': 'text/plain', list: ['a', 'b'] } }],
  ['batchCount', { batch: true, batchCount: 2 }, 1],
  ['batchInterval', { batch: true, batchInterval: 5 }, 1],
  ['batchCount alone', { batchCount: 2 }],
  ['maximumDepth', { maximumDepth: 2 }],
  ['maximumDepth in a batch', { maximumDepth: 3, batch: true, batchCount: 2 }, 1],
  ['replacer', { replacer: hideZ }],
  ['replacer in a batch', { replacer: hideZ, batch: true, batchCount: 2 }, 1],
  ['a list as replacer', { replacer: ['message', 'z'] }],
  ['level', { level: 'warn' }, 1],
  ['format', { format: theirs.format.label({ label: 'own', message: true }) }],
  ['agent', { agent: new http.Agent({ keepAlive: false }) }],
  ['ssl', { ssl: {}, ca: certificate.cert }],
  ['ssl, unchecked', { ssl: true, rejectUnauthorized: false }],
  ['options of its own', { method: 'PUT', colour: 'red', path: null, auth: null }],
  ["a logger's formats", {}, 2, withFormats],
])("with %s, Http sends what winston's does", async (...row) => {
  const [, given, count = 2, loggerOptions = () => ({})] = row;
  const server = await collector(undefined, { secure: Boolean(given.ssl) });
  // winston writes to the headers that it is given.
  const options = () => ({ ...given, headers: { ...given.headers } });
  const expected = await requestsOf(theirs, server, options, loggerOptions, count);
  for (const library of [ours, huelog])
    expect(await requestsOf(library, server, options, loggerOptions, count)).toEqual(expected);
});

async function sender(answer, options = {}, Class = ours.transports.Http) {
  const server = await collector(answer);
  const transport = new Class({ host: '127.0.0.1', port: server.port, ...options });
  const log = closing(ours.createLogger({ transports: [transport] }).on('error', () => {}));
  const messages = () => server.requests.map(({ text }) => JSON.parse(text).message);
  return { server, transport, log, messages };
}

test('socketPath is passed on to Node', async () => {
  const [socketPath, server] = [path.join(tempDir(), 'in.sock'), http.createServer()];
  closing(await listen(server, { path: socketPath }));
  (await sender(undefined, { socketPath })).log.info('a');
  const [request, response] = await once(server, 'request');
  expect(String(await request.toArray())).toBe('{"level":"info","message":"a"}');
  response.end();
});

test('its properties can be changed, and a printed transport shows no credential', async () => {
  const { server, transport, log } = await sender(undefined, { auth: { bearer: 'stale' } });
  expect(inspect(transport, { depth: 4 })).not.toContain('stale');
  Object.assign(transport, { path: '/new', auth: { bearer: 'fresh' } }).headers.key = 'k';
  await log.info('a').flush();
  expect(server.requests).toMatchObject([
    { url: '/new', headers: { authorization: 'Bearer fresh', key: 'k' } },
  ]);
});

test("what a replacer of the program's brings out is searched", async () => {
  const replacer = (_key, value) => (value instanceof Map ? Object.fromEntries(value) : value);
  const { server, log } = await sender(undefined, { replacer });
  await log.info('a', { map: new Map([['password', 'hunter2']]) }).flush();
  expect(JSON.parse(server.requests[0].text).map).toEqual({ password: '[REDACTED]' });
});

test('`logged` follows a success, and `warn` a refusal', async () => {
  const { server, transport, log } = await sender((_, number) => (number ? 200 : 500));
  const heard = [];
  transport.on('warn', ({ status }) => heard.push(status));
  transport.on('logged', ({ message }) => heard.push(message, server.requests.length));
  await log.info('refused').flush();
  log.info('taken');
  await until(() => heard.length === 3);
  expect(heard).toEqual([500, 'taken', 2]);
});

test("a subclass's log can change what is sent", async () => {
  class Upper extends ours.transports.Http {
    log(info, next) {
      super.log({ ...info, message: info.message.toUpperCase() }, next);
    }
  }
  const { log, messages } = await sender(undefined, {}, Upper);
  expect(await log.info('a').flush()).toEqual(OK);
  expect(messages()).toEqual(['A']);
});

test('a few records go in order, through a retry', async () => {
  const { log, messages } = await sender((_, number) => (number === 2 ? 503 : 200), {
    retryDelay: 1,
  });
  for (const message of numbers(0, 5)) log.info(message);
  expect(await log.flush()).toEqual(OK);
  expect(messages()).toEqual(['0', '1', '2', '2', '3', '4']);
});

test.each([
  ['lone records overlap, and each arrives once', {}, true],
  ['batches keep their order', { batch: true, batchCount: 2 }, false],
])('behind a slow server, %s', async (_, options, overlaps) => {
  let [open, most] = [0, 0];
  const { server, log } = await sender(
    async (_, number) => {
      most = Math.max(most, ++open);
      await new Promise((resolve) => setTimeout(resolve, 60));
      open--;
      return number === 1 ? 503 : 200;
    },
    { retryDelay: 1, ...options },
  );
  for (const message of numbers(0, 50)) log.info(message);
  expect(await log.flush({ timeout: '30s' })).toEqual(OK);
  const messages = server.records().flatMap((one) => [one].flat().map(({ message }) => message));
  if (overlaps) messages.sort((one, other) => one - other);
  expect([messages, most > 1]).toEqual([numbers(0, 50), overlaps]);
});
