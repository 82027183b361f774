import net from 'node:net';
import { certificate, listen, startSilentServer } from '../../support/network';
import { until } from '../../support/process';
import { closing, receiver, run, sender } from './setup';

const HOUR = 3_600_000;
const numbered = (from, to) =>
  Array.from({ length: to - from }, (_, index) => `INFO: ${from + index}`);
const close = (syslog) => new Promise((resolve) => syslog.close(resolve));

async function deadReceiver(protocol) {
  const server = await receiver(protocol);
  await server.close();
  return server;
}

test.each(['tcp', 'tls'])(
  'a burst arrives whole and in order on one %s connection',
  async (protocol) => {
    const server = await receiver(protocol);
    const { log, reports } = sender(server.options);
    for (let count = 0; count < 30_000; count++) log.info(String(count));
    expect((await server.texts(30_000)).join()).toBe(numbered(0, 30_000).join());
    expect([server.sockets.length, reports]).toEqual([1, []]);
  },
);

test.each(['udp', 'tcp', 'tls'])('lines wait for a %s receiver that is down', async (protocol) => {
  const { options, port } = await deadReceiver(protocol);
  const { log, reports } = sender({ ...options, retryDelay: 5 });
  for (let count = 0; count < 10; count++) log.info(String(count));
  await until(() => reports.length > 0);
  const server = await receiver(protocol, { port });
  expect(await server.texts(10)).toEqual(numbered(0, 10));
  expect(reports).toEqual([
    expect.stringMatching(`cannot send to 127.0.0.1:${port}: .*ECONNREFUSED`),
  ]);
});

test('a connection that the receiver closes when idle is renewed with no report', async () => {
  const server = await receiver('tcp');
  const { log, reports } = sender(server.options);
  log.info('0');
  await server.texts(1);
  const now = performance.now.bind(performance);
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => now() + 5000);
  await new Promise((resolve) => server.sockets[0].end().on('close', resolve));
  clock.mockRestore();
  log.info('1');
  expect([await server.texts(2), reports]).toEqual([numbered(0, 2), []]);
});

test('a proxy that accepts and hangs up is one outage', async () => {
  const proxy = closing(await listen(net.createServer((socket) => socket.destroy())));
  const { log, reports } = sender({
    protocol: 'tcp',
    host: '127.0.0.1',
    port: proxy.port,
    retryDelay: 1,
  });
  await until(() => (log.info('x'), proxy.sockets.length >= 4));
  expect(reports).toEqual([expect.stringContaining('cannot send to')]);
  await log.flush();
});

test.each([
  [{ queueLimit: 5 }, 5],
  [{ queueBytes: 1024 }, 2],
])('with %j the oldest lines are dropped, counted and reported', async (limit, kept) => {
  const { options, port } = await deadReceiver('tcp');
  const { log, syslog, reports } = sender({
    ...options,
    ...limit,
    retryDelay: 5,
    hostname: 'h'.repeat(255),
    appName: 'a'.repeat(48),
  });
  for (let count = 0; count < 1000; count++) log.info(String(count));
  expect([syslog.backlog(), syslog.dropped]).toEqual([kept, 1000 - kept]);
  const server = await receiver('tcp', { port });
  await log.flush();
  expect(await server.texts(kept)).toEqual(numbered(1000 - kept, 1000));
  expect(reports.filter((report) => /queue (is|was)/.test(report))).toEqual([
    expect.stringContaining('the queue is full'),
    `dropped ${1000 - kept} lines while the queue was full.`,
  ]);
});

describe('TLS', () => {
  const LOG_UNTIL_REPORT = `log.on('error', (error) => (console.error(error.message), process.exit()));
    log.info('x');`;

  test('sends nothing to an unknown certificate, and says what to write', async () => {
    const server = await receiver('tls');
    const { stderr } = await run({ ...server.options, tls: undefined }, LOG_UNTIL_REPORT);
    expect(stderr).toMatch(/self-signed certificate.*\. Trust the certificate with tls: \{ ca \}/);
    expect(server.messages).toEqual([]);
  });

  test('presents a client certificate', async () => {
    const server = await receiver('tls', { requestCert: true, ca: certificate.cert });
    sender({ ...server.options, tls: { ...certificate, ca: certificate.cert } }).log.info('0');
    expect(await server.texts(1)).toEqual(numbered(0, 1));
  });

  test.each([
    ['an unusable key', { tls: { key: 'no key', cert: 'no cert' } }, /cannot send to/],
    ['a handshake that stalls', { connectionTimeout: 20 }, /no connection after 20 ms/],
  ])('%s is reported, not thrown', async (_name, extra, reason) => {
    const { port } = closing(await startSilentServer());
    const options = { protocol: 'tls', host: '127.0.0.1', port, ...extra };
    expect(await run(options, LOG_UNTIL_REPORT)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(reason),
    });
  });
});

describe('the end of a program', () => {
  test.each(['udp', 'tcp', 'tls'])(
    'waits for its lines, and not for an idle %s socket',
    async (protocol) => {
      const server = await receiver(protocol);
      const body = `log.info('0'); process.on('beforeExit', () => log.info('1'));`;
      expect((await run({ ...server.options, exitTimeout: HOUR }, body)).code).toBe(0);
      expect((await server.texts(2)).slice(0, 2)).toEqual(numbered(0, 2));
    },
  );

  test.each([
    ['udp', 'Promise.resolve()', 1],
    ['tcp', `(log.info('0'), log.flush())`, 0],
  ])('process.exit() loses nothing that %s can send at once', async (protocol, ready, first) => {
    const server = await receiver(protocol);
    const body = `${ready}.then(() => {
      log.info('1');
      process.on('exit', () => log.info('2'));
      process.exit(3);
    });`;
    expect(await run(server.options, body)).toMatchObject({ code: 3, stderr: '' });
    expect(await server.texts(3 - first)).toEqual(numbered(first, 3));
  });

  test('process.exit() before there is a connection counts the lines', async () => {
    const { options, port } = await receiver('tcp');
    const { stderr } = await run(options, `log.info('0'); log.info('1'); process.exit();`);
    expect(stderr).toBe(
      `huelog: syslog: exiting with 2 lines not delivered to 127.0.0.1:${port}.\n`,
    );
  });

  test.each(['udp', 'tcp'])(
    'is held by a dead %s receiver only until exitTimeout',
    async (protocol) => {
      const { options } = await deadReceiver(protocol);
      const { stderr, code } = await run(
        { ...options, exitTimeout: 100 },
        `log.info('0'); log.info('1');`,
      );
      expect(stderr).toMatch(/ECONNREFUSED.*\n.*exiting with 2 lines not delivered/);
      expect(code).toBe(0);
    },
  );

  test('comes although the receiver reads nothing', async () => {
    const { port } = closing(await startSilentServer());
    const options = {
      protocol: 'tcp',
      host: '127.0.0.1',
      port,
      socketTimeout: 100,
      exitTimeout: 100,
      queueBytes: 2 ** 26,
    };
    const { stderr, code } = await run(
      options,
      `for (let i = 0; i < 6000; i++) log.info('x'.repeat(8000));`,
    );
    expect(stderr).toMatch(/exiting with \d+ lines not delivered/);
    expect(code).toBe(0);
  });
});

describe('close', () => {
  test('sends what waits and ends the connection, and a later line opens another', async () => {
    const server = await receiver('tcp');
    const { log, syslog } = sender(server.options);
    log.info('0');
    await close(syslog);
    await until(() => server.sockets[0]?.destroyed);
    log.info('1');
    expect(await server.texts(2)).toEqual(numbered(0, 2));
  });

  test('stops waiting for a dead receiver, and loses nothing', async () => {
    const { options, port } = await deadReceiver('tcp');
    const { log, syslog } = sender({ ...options, exitTimeout: 20, retryDelay: 5 });
    log.info('0');
    await close(syslog);
    const server = await receiver('tcp', { port });
    expect(await server.texts(1)).toEqual(numbered(0, 1));
    await until(() => server.sockets[0].destroyed);
  });
});
