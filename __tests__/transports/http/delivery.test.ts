import net from 'node:net';
import { inspect } from 'node:util';
import { certificate, deadPort, listen } from '../../support/network';
import { until } from '../../support/until';
import { OK, closing, collector, linesIn, numbers, sender } from './setup';

const logAll = (log, messages) => messages.forEach((message) => log.info(message));
const counts = ({ requests }) => requests.map(({ text }) => linesIn(text).length);
const short = (dropped, pending = 0) => ({
  ok: false,
  unfinished: [{ transport: 'http', pending, dropped }],
});

describe('a batch', () => {
  test('is bounded by count, and a full one waits for nothing', async () => {
    const server = await collector();
    const { log } = sender({ url: server.url, batchCount: 4, batchInterval: '1h' });
    logAll(log, numbers(0, 10));
    await until(() => server.messages().length === 8);
    expect(await log.flush()).toEqual(OK);
    expect(counts(server)).toEqual([4, 4, 2]);
    expect(server.messages()).toEqual(numbers(0, 10));
    expect(server.sockets).toHaveLength(1);
  });

  test('is bounded by bytes', async () => {
    const server = await collector();
    const { log } = sender({ url: server.url });
    for (const message of numbers(0, 7)) log.info(message, { text: 'é'.repeat(150_000) });
    expect(await log.flush()).toEqual(OK);
    expect(counts(server)).toEqual([3, 3, 1]);
  });

  test('is bounded by time', async () => {
    const server = await collector();
    const { log } = sender({ url: server.url, batchInterval: 20 });
    for (const count of [2, 4]) {
      logAll(log, ['a', 'b']);
      await until(() => server.messages().length === count);
    }
    expect(counts(server)).toEqual([2, 2]);
  });

  test('goes before a small queue is full', async () => {
    const server = await collector();
    const { log } = sender({ url: server.url, queueLimit: 4, batchInterval: '1h' });
    logAll(log, ['a', 'b']);
    await until(() => server.messages().length === 2);
    expect(await log.flush()).toEqual(OK);
  });
});

describe('a retry', () => {
  test.each([429, 502, 503, 504])('follows a %d, in order and with one report', async (status) => {
    const server = await collector((_, number) => (number < 3 ? status : 204));
    const { log, errors } = sender({ url: server.url, batchCount: 2 });
    logAll(log, numbers(0, 5));
    expect(await log.flush()).toEqual(OK);
    expect(server.messages()).toEqual(numbers(0, 5));
    expect(errors).toMatchObject([
      { status, message: `${server.url} answered ${status}. Lines are queued until it is back.` },
    ]);
  });

  test.each([
    ['seconds', () => '1'],
    ['a date', () => new Date(Date.now() + 2000).toUTCString()],
  ])('is no sooner than Retry-After in %s, whoever flushes', async (_, after) => {
    const server = await collector((_, number) =>
      number ? 200 : [429, { 'retry-after': after() }],
    );
    const { log, errors } = sender({ url: server.url, batchInterval: 0 });
    log.info('a');
    await until(() => errors.length > 0);
    expect(await log.flush()).toEqual(OK);
    expect(server.requests[1].at - server.requests[0].at).toBeGreaterThan(950);
  });

  test('reaches a server that starts late, and a flush meanwhile says what waits', async () => {
    const port = await deadPort();
    const { log, reports } = sender({ url: `http://127.0.0.1:${port}` });
    logAll(log, numbers(0, 3));
    expect(await log.flush({ timeout: 30 })).toEqual(short(0, 3));
    await until(() => reports().length > 0);
    const server = await collector(undefined, { port });
    expect(await log.flush()).toEqual(OK);
    expect(server.messages()).toEqual(numbers(0, 3));
    expect(reports()).toEqual([expect.stringContaining('ECONNREFUSED')]);
  });

  test('follows a server that does not answer', async () => {
    const server = await collector((_, number) => (number ? 200 : 'hang'));
    const { log, reports } = sender({ url: server.url, socketTimeout: 200 });
    log.info('a');
    expect(await log.flush()).toEqual(OK);
    expect(reports()).toEqual([expect.stringContaining('no answer after 200 ms')]);
  });

  test('on a connection that was closed while idle is no outage', async () => {
    const server = await collector(({ socket }, number) =>
      number === 1 ? (socket.destroy(), 'hang') : 200,
    );
    const { log, errors } = sender({ url: server.url, batchCount: 1, retryDelay: '1h' });
    logAll(log, ['a', 'b']);
    expect(await log.flush()).toEqual(OK);
    expect([server.messages(), errors]).toEqual([['a', 'b'], []]);
  });

  test('does not follow a success whose text breaks off', async () => {
    const cut = 'HTTP/1.1 200 OK\r\ncontent-length: 99\r\n\r\nab';
    const server = closing(
      await listen(net.createServer((one) => one.once('data', () => one.end(cut)))),
    );
    const { log } = sender({ url: `http://127.0.0.1:${server.port}` });
    log.info('a');
    expect(await log.flush()).toEqual(OK);
    expect(server.sockets).toHaveLength(1);
  });
});

test('an answer whose text never ends holds up no later batch', async () => {
  const drip = (socket) =>
    socket
      .on('error', () => {})
      .once('data', () => {
        socket.write('HTTP/1.1 200 OK\r\ncontent-length: 9999999\r\n\r\n');
        const timer = setInterval(() => socket.write(' '), 10);
        socket.on('close', () => clearInterval(timer));
      });
  const server = closing(await listen(net.createServer(drip)));
  const url = `http://127.0.0.1:${server.port}`;
  const { log } = sender({ url, batchCount: 1, socketTimeout: 300 });
  expect(await log.info('a').info('b').flush()).toEqual(OK);
});

describe('a refusal', () => {
  test('of a large batch splits it, and costs only a record that is too large alone', async () => {
    const server = await collector(({ text }) => (text.length > 500 ? 413 : 200));
    const { log, reports } = sender({ url: server.url });
    for (const message of numbers(0, 40)) log.info(message === '17' ? 'x'.repeat(600) : message);
    expect(await log.flush()).toEqual(short(1));
    expect(server.messages()).toEqual([...numbers(0, 17), ...numbers(18, 40)]);
    expect(reports()).toEqual([`dropped 1 line, as ${server.url} answered 413`]);
  });

  test('by hanging up on a large batch splits it too', async () => {
    const server = await collector(({ text, socket }) =>
      text.length > 50_000 ? (socket.destroy(), 'hang') : 200,
    );
    const { log } = sender({ url: server.url });
    for (const message of numbers(0, 16)) log.info(message, { text: 'x'.repeat(10_000) });
    expect(await log.flush()).toEqual(OK);
    expect(server.messages()).toEqual(numbers(0, 16));
  });

  test('that has passed leaves the batches of a busy program small only for a while', async () => {
    const server = await collector(({ socket }, number) =>
      number < 4 ? (socket.destroy(), 'hang') : 200,
    );
    const { log } = sender({ url: server.url });
    for (const message of numbers(0, 4000)) log.info(message, { text: 'x'.repeat(1000) });
    expect(await log.flush({ timeout: '30s' })).toEqual(OK);
    expect(server.messages()).toEqual(numbers(0, 4000));
    const sizes = counts(server);
    expect(sizes.at(-2)).toBeGreaterThan(sizes[4] * 1.2);
  });

  test.each([301, 400, 401, 404, 500])(
    'with %d drops the batch, and the next one goes',
    async (status) => {
      const server = await collector((_, number) => (number ? 200 : [status, {}, 'no\r\nway']));
      const { log, errors } = sender({ url: server.url, batchCount: 3 });
      logAll(log, numbers(0, 5));
      expect(await log.flush()).toEqual(short(3));
      expect(server.messages()).toEqual(['3', '4']);
      expect(errors).toMatchObject([
        { status, message: `dropped 3 lines, as ${server.url} answered ${status}: no way` },
      ]);
    },
  );

  test('that repeats is added up, so a listener that logs it makes no loop', async () => {
    const server = await collector(() => 403);
    const { log, reports } = sender({ url: server.url, batchCount: 1 });
    log.once('error', (error) => log.warn(error.message));
    logAll(log, numbers(0, 5));
    await until(() => server.requests.length === 6);
    expect(await log.flush()).toEqual(short(6));
    expect(reports().map((text) => text.split(',')[0])).toEqual([
      'dropped 1 line',
      'dropped 5 lines',
    ]);
  });
});

test('a dead server costs the oldest lines, which are counted', async () => {
  let status = 503;
  const server = await collector(() => status);
  const { log, errors } = sender({ url: server.url, queueLimit: 5, batchCount: 2 });
  logAll(log, numbers(0, 2));
  await until(() => errors.length > 0);
  logAll(log, numbers(2, 100));
  status = 200;
  expect(await log.flush()).toEqual(short(93));
  expect(server.messages()).toEqual(['0', '1', ...numbers(95, 100)]);
});

test('a flush waits for its own lines, and not for a program that keeps logging', async () => {
  let isBusy = true;
  const server = await collector(() => void (isBusy && log.info('more')));
  const { log } = sender({ url: server.url, batchInterval: 0 });
  log.info('first');
  expect(await log.flush({ timeout: '1h' })).toEqual(OK);
  expect(server.messages()[0]).toBe('first');
  isBusy = false;
  await log.flush();
});

test('a batch that is under way stays pending while newer lines are dropped', async () => {
  const server = await collector(() => 'hang');
  const { log } = sender({ url: server.url, queueLimit: 2 });
  const flushed = log.info('first').flush({ timeout: 100 });
  logAll(log, numbers(0, 5));
  expect((await flushed).unfinished).toMatchObject([{ pending: 1 }]);
});

describe('credentials', () => {
  const secret = (url) => ({
    url: `${url.replace('//', '//ada:open%20sesame%@')}/hooks/T0KEN1234?key=abc123`,
    headers: { 'X-Api-Key': 'k-98765' },
  });

  test('are in no report, even if the server repeats them, nor in a printed logger', async () => {
    const server = await collector(({ headers, url }, number) => {
      const login = Buffer.from(headers.authorization.slice(6), 'base64');
      return [
        number ? 401 : 503,
        {},
        `${login} ${url} ${headers.authorization} ${headers['x-api-key']}`,
      ];
    });
    const { log, errors } = sender(secret(server.url));
    log.info('a');
    await log.flush();
    const login = Buffer.from('ada:open sesame%').toString('base64');
    expect(server.requests[0].headers.authorization).toBe(`Basic ${login}`);
    expect(errors).toHaveLength(2);
    const shown = inspect([errors, log.transports], { depth: 4 });
    for (const word of ['sesame', 'T0KEN1234', 'abc123', '98765', login.slice(0, 12)])
      expect(shown).not.toContain(word);
  });

  test('follow a redirect on the same server, and none to another', async () => {
    const other = await collector();
    const server = await collector((_, number) => [
      307 + number,
      { location: number ? `${other.url}/c` : '/b' },
    ]);
    const { log } = sender(secret(server.url));
    log.info('a');
    expect(await log.flush()).toEqual(OK);
    expect(server.requests[1]).toMatchObject({ url: '/b', headers: server.requests[0].headers });
    expect(other.messages()).toEqual(['a']);
    expect(Object.keys(other.requests[0].headers).sort().join()).toBe(
      'connection,content-length,content-type,host,user-agent',
    );
  });

  test('and records follow no redirect out of TLS, or in a circle', async () => {
    const plain = await collector();
    const secure = await collector(() => [307, { location: plain.url }], { secure: true });
    const circle = await collector(() => [307, { location: '/' }]);
    for (const options of [
      { url: secure.url, tls: { ca: certificate.cert } },
      { url: circle.url },
    ]) {
      const { log, errors } = sender(options);
      log.info('a');
      expect(await log.flush()).toEqual(short(1));
      expect(errors).toMatchObject([{ status: 307 }]);
    }
    expect(plain.requests).toEqual([]);
  });

  test('and records go to no server whose certificate is not trusted', async () => {
    const server = await collector(undefined, { secure: true });
    const { log, reports } = sender({ url: server.url, batchInterval: 0, retryDelay: '1h' });
    log.info('a');
    await until(() => reports().length > 0);
    expect(reports()[0]).toContain('tls: { ca }');
    expect(server.requests).toEqual([]);
  });
});
