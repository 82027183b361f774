import { linesOf, read } from '../support/files';
import { runScript } from '../support/process';

const HEAD = `const { createLogger, format, shutdown, Transport } = require('huelog');
  const boom = format(() => { throw new Error('boom'); });`;

test.concurrent('shutdown counts the drops of a logger that has left memory', async () => {
  const { stdout } = await runScript(
    `const timers = [], nodeTimers = require('node:timers'), { setTimeout: start } = nodeTimers;
    nodeTimers.setTimeout = (action, delay) => (timers.push(action), start(action, delay));
    ${HEAD}
    const ref = new WeakRef(createLogger({ format: boom() }).info('x').transports[0]);
    // As a minute later, when the count has been told.
    timers.splice(0).forEach((action) => action());
    setImmediate(async () => {
      gc();
      console.log(JSON.stringify([ref.deref() === undefined, await shutdown(), await shutdown()]));
    });`,
    { nodeArgs: ['--expose-gc'] },
  );
  expect(JSON.parse(stdout)).toEqual([
    true,
    { ok: false, unfinished: [{ transport: 'console', pending: 0, dropped: 1 }] },
    { ok: true, unfinished: [] },
  ]);
});

test.concurrent('records that wait for a transport are pending, and lost at exit', async () => {
  const { stdout, stderr } = await runScript(`const winston = require('huelog/winston');
    const log = winston.createLogger().info('a').info('b');
    winston.createLogger().info('c').add(new winston.Transport({ log: (info, next) => next() })).close();
    log.flush().then(({ unfinished }) => console.log(JSON.stringify(unfinished)));`);
  expect(JSON.parse(stdout)).toEqual([{ transport: 'none', pending: 2, dropped: 0 }]);
  expect(linesOf(stderr).filter((line) => line.includes('dropped'))).toEqual([
    'huelog: dropped 2 records at exit, as no transport was added',
  ]);
});

test.concurrent('a listener that exits when it hears of a loss at exit costs no line', async () => {
  const { stdout, cwd } = await runScript(`${HEAD}
    createLogger({ transports: [new Transport({ log() {} })] }).info('x')
      .on('error', ({ message }) => { console.log(message); process.exit(); });
    createLogger({ transports: [{ type: 'file', filename: 'a.log' }] }).info('last');
    process.exit();`);
  expect(stdout).toMatch(/^at exit, 1 queued record may be lost/);
  expect(read(cwd, 'a.log')).toMatch(/last\n$/);
});
