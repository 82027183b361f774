import net from 'node:net';
import { read } from '../support/files';
import { runScript, startScript } from '../support/process';
import { until } from '../support/until';
import { startSmtp } from '../support/smtp';

let smtp;
beforeEach(async () => (smtp = await startSmtp()));
afterEach(() => smtp.close());

const program = (options, transport) => `
  const log = require('huelog').createLogger({ name: 'shop', ${options}, transports: [
    { type: 'file', filename: 'a.log' }, ${transport}] });
  const keepAlive = setInterval(() => {}, 1000);
  log.info('before');`;
const withoutMail = (options) => program(options, '');
const service = (options, port = smtp.port) =>
  program(options, `{ type: 'smtp', host: '127.0.0.1', port: ${port}, to: 'ops@example.com' }`);

test.each([
  ['handleExceptions', "setTimeout(() => { throw new TypeError('boom'); })", 'uncaughtException'],
  ['handleRejections', "Promise.reject(new TypeError('boom'))", 'unhandledRejection'],
  ['handleExceptions', "Promise.reject(new TypeError('boom'))", 'uncaughtException'],
])('%s logs %s, sends the mail, and exits with 1', async (option, crash, event) => {
  const { code, cwd, stderr } = await runScript(service(`${option}: true`) + crash);
  expect([code, stderr]).toEqual([1, '']);
  expect(read(cwd, 'a.log')).toMatch(
    new RegExp(
      `before\\n\\[ERROR .* shop: ${event}: boom \\w+=true\\n {4}TypeError: boom\\n {8}at `,
    ),
  );
  expect(smtp.mails.map(({ subject }) => subject)).toEqual([`[ERROR] shop: ${event}: boom`]);
});

test.each(['null', "'text'", 'Object.create(null)', '{ get message() { throw 1; } }'])(
  'throwing %s is logged too',
  async (thrown) => {
    const { code, cwd } = await runScript(
      `${withoutMail('handleExceptions: true')} setTimeout(() => { throw ${thrown}; });`,
    );
    expect(code).toBe(1);
    expect(read(cwd, 'a.log')).toContain('uncaughtException');
  },
);

test('a silent mail server holds the exit only until the deadline, and the alert goes to stderr', async () => {
  const silent = net.createServer((socket) => socket.on('error', () => {}));
  await new Promise((resolve) => silent.listen(0, '127.0.0.1', resolve));
  const { code, stderr } = await runScript(
    `${service('handleExceptions: true', silent.address().port)} throw new Error('boom');`,
  );
  silent.close();
  expect(code).toBe(1);
  expect(stderr).toContain('uncaughtException: boom');
});

test('with exitOnError: false, logging goes on', async () => {
  const { code, cwd } =
    await runScript(`${withoutMail('handleExceptions: true, exitOnError: false')}
    setImmediate(() => log.flush().then(() => setImmediate(() => { log.info('after'); clearInterval(keepAlive); })));
    throw new Error('boom');`);
  expect(code).toBe(0);
  expect(read(cwd, 'a.log')).toMatch(/boom[^]*after\n$/);
});

test('a crash that no transport takes still reaches stderr', async () => {
  const { code, stderr } = await runScript(
    `${withoutMail('handleExceptions: true, silent: true')} throw new Error('boom');`,
  );
  expect(code).toBe(1);
  expect(stderr).toMatch(/^huelog: uncaughtException: Error: boom/);
});

async function signalled(source, signal) {
  const { child, done, output } = startScript(
    `${source} log.error('first').error('in the digest'); console.log('ready');`,
  );
  await until(() => output.stdout.includes('ready'));
  child.kill(signal);
  return done;
}

test.each(['SIGTERM', 'SIGINT'])(
  'flushOnSignals sends the digest on %s, and the process dies of that signal',
  async (signal) => {
    expect((await signalled(service('flushOnSignals: true'), signal)).signal).toBe(signal);
    expect(smtp.mails.map(({ text }) => text).join()).toContain('in the digest');
  },
);

test("flushOnSignals leaves the exit to the program's own listener", async () => {
  const own =
    "process.once('SIGTERM', () => log.flush().then(() => setImmediate(() => process.exit(7))));";
  expect((await signalled(own + withoutMail('flushOnSignals: true'), 'SIGTERM')).code).toBe(7);
});

test('flushOnSignals still flushes and dies beside signal-exit', async () => {
  const passive = "require('signal-exit').onExit(() => {});";
  expect((await signalled(passive + service('flushOnSignals: true'), 'SIGTERM')).signal).toBe(
    'SIGTERM',
  );
  expect(smtp.mails.map(({ text }) => text).join()).toContain('in the digest');
});

test('a listener that acts only when it is alone still gets to act', async () => {
  const shy =
    "process.on('SIGTERM', () => process.listenerCount('SIGTERM') === 1 && process.exit(9));";
  expect((await signalled(shy + withoutMail('flushOnSignals: true'), 'SIGTERM')).code).toBe(9);
});

test('a crash that goes to stderr is redacted', async () => {
  const { stderr } =
    await runScript(`${withoutMail("handleExceptions: true, silent: true, redact: ['password']")}
    throw Object.assign(new Error('boom'), { password: 'hunter2' });`);
  expect(stderr).toContain("password: '[REDACTED]'");
});
