import net from 'node:net';
import { certificate, listen } from '../../support/network';
import { until } from '../../support/until';
import { closing, numbered, receiver, sender } from './setup';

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
  await proxy.close();
  await receiver('tcp', { port: proxy.port });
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
  expect(syslog.dropped).toBe(1000 - kept);
  const server = await receiver('tcp', { port });
  await log.flush();
  expect(await server.texts(kept)).toEqual(numbered(1000 - kept, 1000));
  expect(reports.filter((report) => /queue (is|was)/.test(report))).toEqual([
    expect.stringContaining('the queue is full'),
    `dropped ${1000 - kept} lines while the queue was full.`,
  ]);
});

describe('TLS', () => {
  test('presents a client certificate', async () => {
    const server = await receiver('tls', { requestCert: true, ca: certificate.cert });
    sender({ ...server.options, tls: { ...certificate, ca: certificate.cert } }).log.info('0');
    expect(await server.texts(1)).toEqual(numbered(0, 1));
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

test.each([1, 2])('a flush says that a closed UDP port has not taken %d lines', async (count) => {
  const dead = await receiver('udp');
  await dead.close();
  const { log } = sender({ ...dead.options, retryDelay: 1 });
  for (let number = 0; number < count; number++) log.info(String(number));
  const { unfinished } = await log.flush({ timeout: 30 });
  expect(unfinished).toEqual([{ transport: 'syslog', pending: count, dropped: 0 }]);
  const server = await receiver('udp', { port: dead.port });
  expect((await server.texts(count)).slice(-count)).toEqual(numbered(0, count));
});
