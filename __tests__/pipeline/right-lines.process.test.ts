import { runScript } from '../support/process';

const START = `const { Transport, createLogger, format, withContext } = require('huelog');
const make = (options) => createLogger({ format: format.template('%(message)s %(meta)s'), ...options });
const throttle = { first: 1, interval: 3_600_000 };`;

test.each([
  ['by itself', ''],
  ['with process.exit()', 'process.exit();'],
  ['by a signal', "process.kill(process.pid, 'SIGTERM'); setTimeout(() => {}, 30_000);"],
])(
  'a program that ends %s writes its count, and does not wait for the interval',
  async (_, end) => {
    const { stdout, stderr } = await runScript(`${START}
    const log = make({ throttle, flushOnSignals: true });
    for (let count = 0; count < 5; count++) log.info('flood');
    ${end}`);
    expect([stdout, stderr]).toEqual(['flood\nflood repeats=4\n', '']);
  },
);

test('a transport that needs the event loop gets the count of a program that ends by itself', async () => {
  const { stdout, stderr } = await runScript(`${START}
    const log = (info, next) => setTimeout(() => next(console.log(info.repeats)), 5);
    make({ throttle, transports: [new Transport({ log })] }).info('a').info('a').info('a');`);
  expect([stdout, stderr]).toEqual(['undefined\n2\n', '']);
});

test('crashes are never throttled, and bring out the kept records of their request', async () => {
  const { stdout } = await runScript(`${START}
    const log = make({ throttle, backtrace: true, handleExceptions: true, exitOnError: false });
    withContext({ id: 0 }, () => log.debug('fine'));
    for (const id of [1, 2]) withContext({ id }, () => setImmediate(() => {
      log.debug('step');
      throw 'boom';
    }));`);
  expect(stdout.trimEnd().split('\n')).toEqual(
    [1, 2].flatMap((id) => [
      `step id=${id}`,
      `uncaughtException: boom id=${id} exception=true error=boom`,
    ]),
  );
});

test('a crash has the context that it was thrown in, and not that of one that was caught', async () => {
  const { stdout } = await runScript(`${START}
    const log = make({ backtrace: true, handleExceptions: true, exitOnError: false });
    const fail = (id) => withContext({ id }, () => withContext({ step: 1 }, () => { log.debug('step'); throw 'boom'; }));
    setImmediate(() => fail(1));
    setImmediate(() => { try { fail(2); } catch {} });
    setTimeout(() => { throw 'later'; }, 20);`);
  expect(stdout.trimEnd().split('\n')).toEqual([
    'step id=1 step=1',
    'uncaughtException: boom id=1 step=1 exception=true error=boom',
    'uncaughtException: later exception=true error=later',
  ]);
});

test('memory is flat over requests that keep records, and over messages that all differ', async () => {
  const { stdout } = await runScript(
    `${START}
    const transports = [new Transport({ log: (info, next) => next() })];
    const log = make({ backtrace: true, throttle, transports });
    const heapAfter = (from) => {
      for (let id = from; id < from + 20_000; id++) withContext({ id }, () => log.debug('kept', { id }).info('m' + id));
      gc();
      return process.memoryUsage().heapUsed;
    };
    console.log(-heapAfter(0) + (heapAfter(1e6), heapAfter(2e6)));`,
    { nodeArgs: ['--expose-gc'] },
  );
  expect(parseInt(stdout)).toBeLessThan(8e5);
});
