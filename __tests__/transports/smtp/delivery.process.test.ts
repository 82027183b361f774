import { deadPort, startSilentServer } from '../../support/network';
import { auth, serveWithLogin, tls } from './login';
import { closing, run, serve, subjects, timeless } from './setup';

test('an error listener that logs the report makes no endless mail', async () => {
  const refuse = jest.fn(() => 554);
  const body = `log.on('error', (error) => log.error(error.message)); log.error('down');`;
  expect((await run(await serve({ refuse }), {}, body)).code).toBe(0);
  expect(refuse).toHaveBeenCalledTimes(2);
});

test('a wrong password is tried once and never printed', async () => {
  const server = await serveWithLogin({});
  const body = `log.on('error', (error) => console.error(error)); log.error('down');
      console.error(require('util').inspect(log, { depth: 12, showHidden: true }));`;
  const { stderr } = await run(server, { auth: { ...auth, pass: 'swordfish' }, tls }, body);
  expect(server.logins).toEqual(['swordfish']);
  expect(stderr).toContain('Check auth.user and auth.pass.');
  expect(stderr).not.toContain('swordfish');
});

describe('the end of a program', () => {
  const HOUR = 3_600_000;

  test('waits for the mail and the digest, and not for the window', async () => {
    const server = await serve();
    const body = `log.error('one'); log.error('two'); process.once('beforeExit', () => log.error('three'));`;
    const result = await run(server, { digestWindow: HOUR, exitTimeout: HOUR }, body);
    expect(result).toMatchObject({ code: 0, stderr: '' });
    expect(subjects(server)).toEqual(['[ERROR] one', '[ERROR] two (+1 more)']);
  });

  test.each([
    ['on every beforeExit', `process.on('beforeExit', () => log.error('bye'))`],
    [
      'from a timer that it has let go of',
      `log.error('hi'); setInterval(() => log.error('tick'), 10).unref()`,
    ],
  ])('comes although it logs %s', async (_name, body) => {
    const server = await serve();
    expect((await run(server, { exitTimeout: HOUR }, body)).code).toBe(0);
    expect(server.mails.length).toBeGreaterThan(0);
  });

  test.each([
    ['dead', async () => ({ port: await deadPort() })],
    ['silent', async () => closing(await startSilentServer())],
    ['stuck', () => serve({ refuse: () => new Promise(() => {}) })],
  ])('is held by a %s server only until exitTimeout', async (_name, make) => {
    const options = { exitTimeout: 300, greetingTimeout: HOUR, socketTimeout: HOUR };
    const { stderr, code } = await run(
      await make(),
      options,
      `log.error('one'); log.error('two');`,
    );
    expect(code).toBe(0);
    expect(timeless(stderr)).toMatch(/ {4}\[ERROR\]: one\n.*\n {4}\[ERROR\]: two\n$/);
  });

  test('prints what process.exit() cuts off, and what is logged after it', async () => {
    const body = `log.error('one'); process.on('exit', () => log.error('late')); process.exit(3);`;
    const { stderr, code } = await run(await serve(), {}, body);
    const head = 'huelog: smtp: 1 alert not mailed to ops@example.com:\n';
    expect(timeless(stderr)).toBe(`${head}    [ERROR]: one\n${head}    [ERROR]: late\n`);
    expect(code).toBe(3);
  });

  test('an uncaught exception is mailed before the exit', async () => {
    const server = await serve();
    const body = `log.error('one'); setImmediate(() => { throw new Error('boom'); });`;
    expect((await run(server, { handleExceptions: true }, body)).code).toBe(1);
    expect(server.mails[1].text).toMatch(/Error: boom\n +at /);
  });
});
