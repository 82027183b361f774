import wellKnown from 'nodemailer/lib/well-known';
import { backoff } from '../../../src/transports/network/backoff';
import { deadPort } from '../../support/network';
import { until } from '../../support/until';
import { pendingIn } from '../pending';
import { refusal } from '../../support/smtp';
import { auth, serveWithLogin, tls } from './login';
import { mailer, serve, subjects } from './setup';

describe('retries', () => {
  test('waits double from the first, within a tenth, up to the longest', () => {
    for (const [failures, expected] of [
      [1, 1000],
      [2, 2000],
      [5, 16_000],
      [5000, 300_000],
    ]) {
      expect(Math.abs(backoff(failures, 1000, 300_000) / expected - 1)).toBeLessThanOrEqual(0.1);
    }
  });

  test('a 4xx answer is retried under the same Message-ID, and reported once', async () => {
    const ids = [];
    const server = await serve({ refuse: ({ messageId }) => ids.push(messageId) < 3 && 451 });
    const { log, reports } = mailer(server, { retryDelay: 5 });
    log.error('down');
    await log.flush();
    expect(ids).toEqual(Array(3).fill(server.mails[0].messageId));
    expect(reports).toEqual([expect.stringMatching(/451 Not this one\. It will be retried\.$/)]);
  });

  test('a mail that keeps being deferred lets the others pass', async () => {
    let stuck = true;
    const server = await serve({ refuse: ({ subject }) => stuck && /odd/.test(subject) && 451 });
    const { log } = mailer(server, { retryDelay: 5, digestWindow: 0 });
    log.error('odd');
    log.error('plain');
    await until(() => server.mails.length === 1);
    stuck = false;
    await log.flush();
    expect(subjects(server)).toEqual(['[ERROR] plain', '[ERROR] odd']);
  });

  test('an outage is reported once and ends in one digest, and the next is reported again', async () => {
    const port = await deadPort();
    const { log, reports } = mailer({ port }, { retryDelay: 5, digestWindow: 0 });
    log.error('first');
    await until(() => reports.length === 1);
    for (let count = 0; count < 50; count++) log.error('more');
    expect(await pendingIn(log)).toBe(51);
    const server = await serve({ port });
    await log.flush();
    expect(subjects(server)).toEqual(['[ERROR] first', '[ERROR] more (+49 more)']);
    expect(reports).toEqual([
      expect.stringContaining(`through 127.0.0.1:${port}: connect ECONNREFUSED`),
    ]);
    await server.close();
    log.error('again');
    await until(() => reports.length === 2);
    await serve({ port });
    await log.flush();
  });

  test('only the deferred recipients are tried again', async () => {
    const answers = { 'full@example.com': [452], 'gone@example.com': [550, 550] };
    const onRcptTo = ({ address }, _session, done) => {
      const code = answers[address]?.shift();
      done(code && refusal(code));
    };
    const server = await serve({ onRcptTo });
    const to = ['ops@example.com', 'full@example.com', 'gone@example.com'];
    const { log, reports } = mailer(server, { to, retryDelay: 5 });
    log.error('down');
    await log.flush();
    expect(server.mails.map(({ recipients }) => recipients)).toEqual([[to[0]], [to[1]]]);
    expect(reports).toEqual([expect.stringMatching(/not for full@.*452.*gone@.*550/)]);
  });
});

describe('TLS and passwords', () => {
  test.each([false, true])('logs in over a verified connection (secure: %s)', async (secure) => {
    const server = await serveWithLogin({ secure });
    const { log } = mailer(server, { secure, auth, tls, from: undefined });
    log.error('down');
    await log.flush();
    expect(server.mails).toMatchObject([
      { secure: true, user: auth.user, from: { text: auth.user } },
    ]);
  });

  test.each([{ requireTLS: false }, { ignoreTLS: true }])(
    'sends the password in clear to a server with no TLS, with %j',
    async (options) => {
      const server = await serveWithLogin({ disabledCommands: ['STARTTLS'] });
      const { log } = mailer(server, { auth, ...options });
      log.error('down');
      await log.flush();
      expect(server.mails).toMatchObject([{ secure: false, user: auth.user }]);
    },
  );

  test('with ignoreTLS, a password still goes over the STARTTLS on offer', async () => {
    const server = await serveWithLogin();
    const { log } = mailer(server, { auth, ignoreTLS: true });
    log.error('down');
    await log.flush();
    expect(server.mails).toMatchObject([{ secure: true, user: auth.user }]);
  });

  test.each([{ tls }, { tls, requireTLS: false }, { ignoreTLS: true }])(
    'so it does for a service that nodemailer sends to in clear: %#',
    async (options) => {
      const server = await serveWithLogin();
      // The service is moved to this test's server.
      Object.assign(wellKnown('Maildev'), { host: '127.0.0.1', port: server.port });
      expect(wellKnown('Maildev')).toMatchObject({ port: server.port, ignoreTLS: true });
      const service = { service: 'Maildev', host: undefined, port: undefined };
      const { log } = mailer(server, { ...service, auth, ...options });
      await log.error('down').flush();
      expect(server.mails).toMatchObject([{ secure: true, user: auth.user }]);
    },
  );

  test('logs in with an OAuth2 token', async () => {
    const onAuth = ({ accessToken }, _session, done) => done(null, { user: accessToken });
    const server = await serveWithLogin({ authMethods: ['XOAUTH2'], onAuth });
    const { log } = mailer(server, {
      auth: { type: 'OAuth2', user: 'shop', accessToken: 'abc' },
      tls,
    });
    log.error('down');
    await log.flush();
    expect(server.mails).toMatchObject([{ secure: true, user: 'abc' }]);
  });
});

describe('close', () => {
  const close = (smtp) => new Promise((resolve) => smtp.close(resolve));

  test('sends the digest, and a later alert goes at once', async () => {
    const server = await serve();
    const { log, smtp } = mailer(server);
    log.error('one');
    log.error('two');
    await close(smtp);
    expect(server.mails).toHaveLength(2);
    log.error('three');
    await until(() => server.mails.length === 3);
  });

  test('stops waiting for a dead server, and loses nothing', async () => {
    const port = await deadPort();
    const { log, smtp } = mailer({ port }, { exitTimeout: 20, retryDelay: 5 });
    log.error('one');
    log.error('two');
    await close(smtp);
    const server = await serve({ port });
    await until(() => server.mails.length === 2);
    expect(subjects(server)).toEqual(['[ERROR] one', '[ERROR] two']);
  });
});
