import net from 'node:net';
import { listen } from '../../support/network';
import { auth, serveWithLogin, tls } from './login';
import { captureStderr } from './scripted';
import { closing, mailer, serve, subjects, timeless } from './setup';

let stderr;
beforeEach(() => (stderr = captureStderr()));

/** Mails one alert, and gives what the listeners heard. */
async function reportsOf(server, options, message = 'down') {
  const { log, reports } = mailer(server, options);
  await log.error(message).flush({ timeout: 30_000 });
  return reports.join('\n');
}

describe('retries', () => {
  test('a 5xx answer is reported, not retried, and the alert goes to stderr', async () => {
    const refuse = jest.fn(() => 554);
    const reports = await reportsOf(await serve({ refuse }), { retryDelay: 1 });
    expect(refuse).toHaveBeenCalledTimes(1);
    expect(timeless(stderr.text)).toContain(
      '1 alert not mailed to ops@example.com:\n    [ERROR]: down\n',
    );
    expect(reports).toContain('554 Not this one. It is not retried.');
  });

  test('stops after `retries`', async () => {
    const refuse = jest.fn(() => 451);
    await reportsOf(await serve({ refuse }), { retries: 2, retryDelay: 1 });
    expect(refuse).toHaveBeenCalledTimes(3);
    expect(stderr.text).toContain('1 alert not mailed');
  });

  test.each([
    ['never greets', () => {}, /no greeting after 50 ms/, { greetingTimeout: 50 }],
    ['falls silent', (socket) => socket.write('220 hello\r\n'), /Timeout/, { socketTimeout: 50 }],
    ['hangs up', (socket) => socket.end(), /without a greeting/, {}],
    ['is busy', (socket) => socket.end('421 later\r\n'), /421 later/, {}],
  ])('a server that %s is tried again', async (_name, behave, reason, timeouts) => {
    const broken = await listen(net.createServer(behave));
    const options = { ...timeouts, retryDelay: 1, retries: 1 };
    expect(await reportsOf(closing(broken), options)).toMatch(reason);
    expect(broken.sockets).toHaveLength(2);
  });
});

describe('TLS and passwords', () => {
  test.each([
    ['an unknown certificate', {}, { auth }, /self-signed certificate.*\. Trust .* tls: \{ ca \}/],
    [
      'an unknown certificate from the start',
      { secure: true },
      { auth, secure: true },
      /tls: \{ ca \}/,
    ],
    ['an unknown certificate, with no login', {}, {}, /write ignoreTLS: true/],
    [
      'a certificate for another name',
      {},
      { auth, tls: { ...tls, servername: 'other.test' } },
      /a name that is in/,
    ],
    [
      'a server with no TLS',
      { disabledCommands: ['STARTTLS'] },
      { auth },
      /password in clear, write requireTLS: false/,
    ],
    ['a port that starts in clear', {}, { auth, secure: true }, /Write secure: false/],
  ])(
    'sends nothing to %s, and says what to write',
    async (_name, serverOptions, options, advice) => {
      const server = await serveWithLogin(serverOptions);
      expect(await reportsOf(server, options)).toMatch(advice);
      expect(stderr.text).toContain('1 alert not mailed');
      expect([server.logins, server.mails]).toEqual([[], []]);
    },
  );

  test("smtp-server's own certificate fails with advice that works", async () => {
    // It warns that its key is public.
    const warning = jest.spyOn(console, 'error').mockImplementation(() => {});
    const server = await serve({ disabledCommands: [] });
    warning.mockRestore();
    expect(await reportsOf(server, {})).toContain('write ignoreTLS: true');
    await reportsOf(server, { ignoreTLS: true }, 'two');
    expect(subjects(server)).toEqual(['[ERROR] two']);
  });
});
