import { startSilentServer } from '../../support/network';
import { closing, numbered, receiver, run } from './setup';

const HOUR = 3_600_000;

async function deadReceiver(protocol) {
  const server = await receiver(protocol);
  await server.close();
  return server;
}

describe('TLS', () => {
  const LOG_UNTIL_REPORT = `log.on('error', (error) => (console.error(error.message), process.exit()));
    log.info('x');`;

  test('sends nothing to an unknown certificate, and says what to write', async () => {
    const server = await receiver('tls');
    const { stderr } = await run({ ...server.options, tls: undefined }, LOG_UNTIL_REPORT);
    expect(stderr).toMatch(/self-signed certificate.*\. Trust the certificate with tls: \{ ca \}/);
    expect(server.messages).toEqual([]);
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

describe('a burst over UDP', () => {
  const BURST = `for (let n = 0; n < 600; n++) log.info(String(n), { text: 'x'.repeat(1900) });`;

  // Unpaced, a receiver's socket would hold the first 50 or so. One that stalls may still miss a few.
  test.each(['', 'process.exit()'])('is paced, to the end of the program: %j', async (end) => {
    const server = await receiver('udp');
    const measure = `const began = performance.now(); process.on('exit', () => console.log(performance.now() - began));`;
    const { stdout, stderr } = await run(server.options, `${BURST} ${measure} ${end}`);
    expect([stderr, Number(stdout) > 250]).toEqual(['', true]);
    expect((await server.texts(400)).length).toBeGreaterThanOrEqual(400);
  });

  test('is pending until it has had its turn', async () => {
    const { options } = await receiver('udp');
    const show = `({ unfinished }) => console.log(unfinished[0]?.pending > 0)`;
    const body = `${BURST} log.flush({ timeout: 0 }).then(${show}).then(() => log.flush()).then(${show})`;
    expect((await run(options, body)).stdout).toBe('true\nfalse\n');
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

  test('process.exit() before there is a connection counts and prints the lines', async () => {
    const { options, port } = await receiver('tcp');
    const { stderr } = await run(options, `log.info('0'); log.info('1'); process.exit();`);
    expect(stderr.replace(/<14>.* - - /g, '')).toBe(
      `huelog: syslog: exiting with 2 lines not delivered to 127.0.0.1:${port}.\n  INFO: 0\n  INFO: 1\n`,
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
