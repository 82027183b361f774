import { inspect } from 'node:util';
import http from 'node:http';
import { createLogger, format, withContext } from '../../src';
import { jsonOf, memory, memoryLogger, textOf, thirdParty } from '../support/memory';
import { listen } from '../support/network';
import { ours, outputOf, real } from '../winston/both';

const [axios, got, undici] = ['axios', 'got', 'undici'].map((name) => require(name));

// Every credential below has SECRET in it.
const headers = { Authorization: 'Bearer SECRET', 'X-Api-Key': 'SECRET', Cookie: 'id=SECRET' };
const ANSWER = '{"error":"card_declined","token":"SECRET"}';
const SHOWN_ANSWER = ANSWER.replace('SECRET', '[REDACTED]');
const BODY = { card: 'SECRET' };

let server, host;
const [errors, seen] = [{}, {}];

beforeAll(async () => {
  server = await listen(
    http.createServer((req, res) => {
      if (req.url.startsWith('/reset')) return req.socket.destroy();
      if (req.headers.authorization) Object.assign(seen, { req, res });
      res.setHeader('set-cookie', 'id=SECRET').setHeader('connection', 'close');
      res.setHeader('content-type', 'text/plain').statusCode = 422;
      res.end(req.url.startsWith('/long') ? 'x'.repeat(100_000) : ANSWER);
    }),
  );
  host = `127.0.0.1:${server.port}`;
  const url = (path, login = 'ada:SECRET@') => `http://${login}${host}/${path}?token=SECRET&page=2`;
  const dispatcher = new undici.Agent();
  const clients = {
    axios: (path) => axios.post(url(path), BODY, { headers, proxy: false }),
    got: (path) => got.post(url(path), { json: BODY, headers, retry: 0 }),
    undici: (path) =>
      undici.request(url(path, ''), {
        method: 'POST',
        body: 'SECRET',
        headers,
        throwOnError: true,
        dispatcher,
      }),
    fetch: (path) => fetch(url(path, path === 'reset' ? '' : undefined), { headers }),
  };
  for (const [name, send] of Object.entries(clients))
    for (const path of ['long', 'reset', 'pay'])
      errors[`${name} ${path}`] = await send(path).catch((error) => error);
  seen.fetched = await fetch(url('pay', ''), { headers });
  await seen.fetched.text();
  await dispatcher.close();
});
afterAll(() => server.close());

test.each(['axios', 'got'])("%s's error shows the request's line and the answer", (name) => {
  const { error } = jsonOf(['failed', errors[`${name} pay`]]);
  expect(error).toEqual({
    type: expect.any(String),
    message: expect.stringContaining('422'),
    stack: expect.any(String),
    code: expect.any(String),
    method: 'POST',
    url: `http://ada:[REDACTED]@${host}/pay?token=[REDACTED]&page=2`,
    status: 422,
    body: SHOWN_ANSWER,
  });
  expect(jsonOf([errors[`${name} long`]]).error.body).toBe(
    `${'x'.repeat(500)}[Truncated: too large]`,
  );
});

test("undici's and fetch's errors show what they know", () => {
  expect(jsonOf([errors['undici pay']]).error).toMatchObject({ status: 422, body: SHOWN_ANSWER });
  expect(jsonOf([errors['fetch reset']]).error.cause).toMatchObject({
    address: '127.0.0.1',
    port: server.port,
  });
  expect(jsonOf([errors['fetch pay']]).message).toContain(`ada:[REDACTED]@${host}`);
});

test('each takes a few lines, with each cause once and nothing undefined', () => {
  for (const [name, error] of Object.entries(errors)) {
    const text = textOf(['failed', error]);
    const lines = text.split('\n').filter((line) => !/^ +(at |\.\.\. )/.test(line));
    expect([name, lines.length]).toEqual([name, error.cause?.stack ? 3 : 2]);
    expect(text).not.toContain('undefined');
  }
});

const FORMATS = {
  template: () => format.template(),
  ndjson: () => format.combine(format.metadata(), format.ndjson()),
  json: () => format.combine(format.errors({ stack: true }), format.json()),
  splat: () => format.combine(format.splat(), format.simple()),
  prettyPrint: () => format.prettyPrint(),
  logstash: () => format.logstash(),
  cli: () => format.cli(),
};

test.each(Object.keys(FORMATS))('%s shows no credential, wherever the object is', (name) => {
  const { response, config, request } = errors['axios pay'];
  const values = [
    ...['axios pay', 'axios reset', 'got pay', 'undici pay', 'fetch pay'].map((key) => errors[key]),
    ...Object.values(seen),
    { ...response, data: 'ok' },
    { ...config },
    config.headers,
    request,
    errors['axios reset'].request,
    errors['got pay'].request,
    new URL('https://ada:SECRET@example.com/?api_key=SECRET'),
    new URLSearchParams('token=SECRET'),
    new Headers({ ...headers, referer: 'https://example.com/?token=SECRET' }),
    new Request('https://example.com/?token=SECRET', { headers }),
  ];
  for (const redact of [undefined, ['other']]) {
    const { lines, transport } = memory();
    const log = createLogger({ redact, format: FORMATS[name](), transports: [transport] });
    for (const value of values) {
      log
        .error(value)
        .error('m', value)
        .error('m', 1, value)
        .error('m', { list: [value] });
      log.error('%s %o %j', value, value, value).log({ level: 'error', message: value });
      log.child({ value }).error(new Error('m', { cause: value }));
    }
    expect(lines).toHaveLength(values.length * 7);
    expect(lines.filter((line) => line.includes('SECRET'))).toEqual([]);
  }
});

test("nor does a promise that a client's error rejected, or a child or a context made of one", async () => {
  const { log, lines } = memoryLogger();
  const failed = Promise.reject(errors['axios pay']);
  await failed.catch(() => {});
  log.info('%o', failed).child(errors['undici pay']).info('m');
  withContext(seen.req, () => log.info('m'));
  expect([lines[0], lines.length]).toEqual(["'[Promise]'", 3]);
  expect(lines.join()).not.toContain('SECRET');
});

test('nor does an instance that points back at what holds a request', () => {
  class Link {}
  const connection = Object.assign(new Link(), { req: seen.req });
  connection.handle = Object.assign(new Link(), { owner: connection });
  expect(textOf(['m', { connection }], { format: format.prettyPrint() })).not.toContain('SECRET');
});

test("the URL has axios's parameters as they were sent", async () => {
  const params = { filter: { a: 1 }, ids: [1, 2], none: null };
  const error = await axios
    .get('/pay', { baseURL: `http://${host}/`, params, proxy: false })
    .catch((thrown) => thrown);
  expect(jsonOf([error]).error.url).toBe(`http://${host}${error.request.path}`);
});

test('a request keeps its other headers and parameters, and ordinary fields are untouched', () => {
  const ordinary = {
    url: 'https://example.com/?key=c',
    headers: { accept: 'd' },
    service: { prefixUrl: 'a', retry: 1, headers: {} },
    reply: { statusCode: 200, trailers: [], headers: {}, body: 'b' },
  };
  expect(jsonOf(['m', { req: seen.req, ...ordinary }])).toMatchObject({
    req: { url: '/pay?token=[REDACTED]&page=2', headers: { host, cookie: '[REDACTED]' } },
    ...ordinary,
  });
  const error = Object.assign(new Error(ordinary.url), { response: { status: 400, ...ordinary } });
  expect(jsonOf([error]).error).toMatchObject({ message: ordinary.url, response: ordinary });
});

test('credentials: false shows them, for descendants too, but not what a rule names', () => {
  const url = new URL('https://ada:pw@example.com/?token=a&ssn=b');
  const { lines, transport } = memory({ format: format.ndjson() });
  const log = createLogger({
    redact: { credentials: false, paths: ['ssn', 'cookie'] },
    transports: [transport],
  });
  log
    .child({}, { redact: ['other'] })
    .info('m', { url, req: seen.req, error: errors['axios pay'] });
  log.child({}, { redact: { credentials: true } }).info('m', { url });
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    {
      url: 'https://ada:pw@example.com/?token=a&ssn=[REDACTED]',
      req: { headers: { authorization: 'Bearer SECRET', cookie: '[REDACTED]' } },
      error: { url: expect.stringContaining('ada:SECRET@') },
    },
    { url: 'https://ada:[REDACTED]@example.com/?token=[REDACTED]&ssn=[REDACTED]' },
  ]);
});

test("a rule reaches into a response's text, and its censor gets a header's real value", () => {
  const redact = { paths: ['authorization', 'e.error'], censor: (value) => value.length };
  const { e, req } = jsonOf(['m', { e: errors['got pay'], req: seen.req }], { redact });
  expect([e.body, req.headers.authorization]).toEqual([
    '{"error":"[REDACTED]","token":"[REDACTED]"}',
    13,
  ]);
});

test("a third-party transport gets the summary, and a format can still read the client's own parts", () => {
  const statuses = [];
  const look = format((info) => (statuses.push((info.error ?? info).response.status), info));
  const { infos, transport } = thirdParty();
  const error = errors['axios pay'];
  createLogger({ format: look(), transports: [transport] })
    .error('m', { error })
    .error('m', error)
    .error(error);
  expect(inspect(infos, { depth: null, showHidden: true })).not.toContain('SECRET');
  expect(infos[0].error).toBeInstanceOf(axios.AxiosError);
  expect(statuses).toEqual([422, 422, 422]);
});

describe('huelog/winston', () => {
  test.each([
    ['stock formats', ({ json }) => json()],
    ["a program's format", (format) => format.combine(format((info) => info)(), format.json())],
    ['splat()', ({ combine, simple, splat }) => combine(splat(), simple())],
    ['prettyPrint()', ({ prettyPrint }) => prettyPrint()],
  ])('shows no credential with %s, however the value is passed', async (_, makeFormat) => {
    const error = errors['axios pay'];
    const url = new URL('https://ada:SECRET@example.com/');
    const program = ({ logger, format }) =>
      logger({ format: makeFormat(format) })
        .info('m', { url, error, headers: new Headers(headers) })
        .error('m', error)
        .error(error)
        .info('%s %j %o', url, url, error);
    expect((await outputOf(real, program)).join()).toContain('SECRET');
    const lines = await outputOf(ours, program);
    expect(lines).toHaveLength(4);
    expect(lines.join()).not.toContain('SECRET');
  });

  test('adds no credential to what winston leaves out', async () => {
    const program = ({ logger }) =>
      logger()
        .error('m', { id: 1 }, errors['axios pay'])
        .error('m', { error: errors['fetch pay'] })
        .error('m', { error: new Error('m', { cause: errors['axios pay'] }) });
    expect((await outputOf(real, program)).join()).not.toContain('127.0.0.1');
    const lines = await outputOf(ours, program);
    expect(lines.map((line) => line.includes('ada:[REDACTED]@'))).toEqual([true, true, true]);
    expect(lines.join()).not.toContain('SECRET');
  });
});
