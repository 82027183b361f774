import dgram from 'node:dgram';
import net from 'node:net';
import tls from 'node:tls';
import { certificate, listen } from '../../support/network';
import { until } from '../../support/until';
import { pendingIn } from '../pending';
import { closing, numbered, receiver, sender } from './setup';

const LONG = { timeout: 30_000 };
const trust = { ca: certificate.cert };

function logNumbers(log, from, to) {
  for (let count = from; count < to; count++) log.info(String(count));
}

describe('a connection that is refused once it is open', () => {
  const secure = (options) => () => tls.createServer({ ...certificate, ...options });
  const readAndHangUp = () => net.createServer((socket) => socket.once('data', () => socket.end()));

  test.each([
    ['no client certificate', secure({ requestCert: true, ...trust }), 'tls', trust, /client cert/],
    [
      'an unknown client certificate',
      secure({ requestCert: true }),
      'tls',
      { ...trust, ...certificate },
      /client certificate/,
    ],
    ['plain text to a TLS port', secure({}), 'tcp', undefined, /write protocol: "tls"/],
    ['a proxy with nothing behind it', readAndHangUp, 'tcp', undefined, /closed the connection/],
  ])('for %s keeps its lines for a better one', async (_name, create, protocol, tls, advice) => {
    const refuser = closing(await listen(create()));
    const { port } = refuser;
    const options = { protocol, host: '127.0.0.1', port, tls, retryDelay: 2 };
    const { log, syslog, reports } = sender(options);
    logNumbers(log, 0, 100);
    let isFlushed = false;
    const flushed = log.flush(LONG).finally(() => (isFlushed = true));
    await until(() => isFlushed || refuser.sockets.length >= 4);
    expect([isFlushed, await pendingIn(log), syslog.dropped]).toEqual([false, 100, 0]);
    await refuser.close();
    const server = await receiver(protocol, { port });
    expect(await flushed).toEqual({ ok: true, unfinished: [] });
    expect(await server.texts(100)).toEqual(numbered(0, 100));
    expect(reports).toEqual([expect.stringMatching(advice)]);
  });

  test('is not a receiver that reads the lines and shuts down: those are not sent twice', async () => {
    const first = await receiver('tcp');
    const { log, reports } = sender({ ...first.options, retryDelay: 2 });
    logNumbers(log, 0, 3);
    await until(() => first.sockets.length > 0 && first.messages.length === 3);
    await first.close();
    expect((await log.flush(LONG)).unfinished).toEqual([
      { transport: 'syslog', pending: 0, dropped: 3 },
    ]);
    expect(reports.at(-1)).toContain('It has not confirmed the last 3 lines, which may be lost.');
    const second = await receiver('tcp', { port: first.port });
    await log.info('3').flush(LONG);
    expect(await second.texts(1)).toEqual(numbered(3, 4));
  });

  test('holds no line against queueLimit that it has written', async () => {
    const server = await receiver('tcp');
    const { log } = sender({ ...server.options, queueLimit: 2 });
    for (let count = 0; count < 6; count += 2) {
      logNumbers(log, count, count + 2);
      await server.texts(count + 2);
    }
    expect((await log.flush(LONG)).ok).toBe(true);
  });
});

describe('closing a TLS connection', () => {
  /** Logs three lines and closes. Resolves once the receiver has seen the close, and not answered. */
  async function closeUnanswered(options) {
    let socket;
    const server = tls.createServer({ ...certificate, allowHalfOpen: true }, (accepted) =>
      accepted
        .on('end', () => (socket = accepted))
        .on('error', () => {})
        .resume(),
    );
    const { port, sockets } = closing(await listen(server));
    const made = sender({ protocol: 'tls', host: '127.0.0.1', port, tls: trust, ...options });
    logNumbers(made.log, 0, 3);
    const closed = new Promise((resolve) => made.syslog.close(resolve));
    await until(() => socket);
    return { ...made, closed, socket, sockets };
  }

  test('counts the last lines as delivered only when the receiver answers', async () => {
    const { log, syslog, reports, closed, socket } = await closeUnanswered({ exitTimeout: 30_000 });
    expect(await pendingIn(log)).toBe(3);
    socket.end();
    await closed;
    expect([await pendingIn(log), syslog.dropped, reports]).toEqual([0, 0, []]);
  });

  test.each([
    ['a reset', { exitTimeout: 30_000 }, ([raw]) => raw.resetAndDestroy(), /ECONNRESET/],
    ['silence', { exitTimeout: 30_000, socketTimeout: 300 }, () => {}, /no answer to the close/],
  ])('gives them up on %s, and says so', async (_name, options, act, reason) => {
    const { log, syslog, reports, closed, sockets } = await closeUnanswered(options);
    act(sockets);
    await closed;
    expect([await pendingIn(log), syslog.dropped, sockets.length]).toEqual([0, 3, 1]);
    expect(reports).toEqual([expect.stringMatching(reason)]);
    expect(reports[0]).toContain('not confirmed the last 3 lines');
  });

  test('a line that is logged meanwhile goes on a new connection', async () => {
    const { log, closed, socket, sockets } = await closeUnanswered({ exitTimeout: 30_000 });
    log.info('late');
    socket.end();
    await until(() => sockets.length === 2 && socket.destroyed);
    expect((await log.flush(LONG)).ok).toBe(true);
    // The close goes on to the new connection, whose receiver does not answer either.
    sockets[1].destroy();
    await closed;
  });
});

test('an outage that follows a short recovery is reported too', async () => {
  const first = await receiver('tcp');
  await first.close();
  const { log, reports } = sender({ ...first.options, retryDelay: 2 });
  log.info('x');
  await until(() => reports.length === 1);
  const second = await receiver('tcp', { port: first.port });
  expect((await log.flush(LONG)).ok).toBe(true);
  second.sockets[0].resetAndDestroy();
  await until(() => reports.length === 2);
  expect(reports).toEqual([/ECONNREFUSED/, /ECONNRESET/].map(expect.stringMatching));
});

test('a datagram that the system finds too large costs the rest of its batch nothing', async () => {
  const server = await receiver('udp');
  const { log, syslog, reports } = sender(server.options);
  // Linux takes all that UDP allows, so the limit of macOS is played here.
  const { send } = dgram.Socket.prototype;
  const tooLarge = Object.assign(new Error('send EMSGSIZE'), { code: 'EMSGSIZE' });
  const limited = jest
    .spyOn(dgram.Socket.prototype, 'send')
    .mockImplementation(function (bytes, done) {
      return bytes.length > 1000 ? process.nextTick(done, tooLarge) : send.call(this, bytes, done);
    });
  closing({ close: () => limited.mockRestore() });
  await log.info('0').info('x'.repeat(1500)).info('1').flush(LONG);
  expect([await server.texts(2), syslog.dropped]).toEqual([numbered(0, 2), 1]);
  expect(reports).toEqual(['dropped 1 line that this system finds too large. Lower maxSize.']);
});
