import { linesOf, read } from '../support/files';
import { runScript } from '../support/process';

test('with no listener, failures make one line on stderr until the exit; a listener that throws or logs does no harm', async () => {
  const { stdout, stderr, code } =
    await runScript(`const { createLogger, format } = require('huelog');
    const make = () => createLogger({ transports: [{ type: 'console', format: format(() => { throw new Error('boom'); })() }] });
    const log = make();
    for (let i = 0; i < 1000; i++) log.info('x');
    make().on('error', () => { throw new Error('again'); }).info('x');
    const looping = make();
    looping.on('error', () => looping.error('failed')).info('x');
    console.log('alive');
    console.error('exiting');`);
  expect([code, stdout]).toEqual([0, 'alive\n']);
  const [before, atExit] = stderr.split('exiting\n').map(linesOf);
  expect(atExit.slice(0, 1)).toEqual(['huelog: console: dropped 1000 records after errors']);
  expect(before).toEqual([
    'huelog: console: boom',
    'huelog: an error listener threw: again',
    expect.stringContaining('within log calls'),
  ]);
});

test('importing has no side effects, and a finished program ends by itself', async () => {
  const { stdout } = await runScript(`require('winston');
    const state = () => JSON.stringify([process.eventNames().map((name) => [String(name), process.listenerCount(name)]), process.getActiveResourcesInfo(), Object.keys(globalThis), Error.stackTraceLimit, require('fs').readdirSync('.')]);
    const write = process.stdout.write, before = state();
    for (const entry of ['huelog', 'huelog/winston', 'huelog/testing']) require(entry);
    const heavy = Object.keys(require.cache).filter((file) => /node_modules.(nodemailer|yaml|chardet|strftime)./.test(file));
    console.log(state() === before, write === process.stdout.write, heavy);`);
  expect(stdout).toBe('true true []\n');
});

test('after the program catches a stack overflow, every logger and transport still works', async () => {
  const { stdout, cwd } = await runScript(`const { createLogger, Transport } = require('huelog');
    let last;
    const log = createLogger({ transports: [{ type: 'file', filename: 'a.log' }, new Transport({ log: (info, next) => ((last = info.message), next()) })] });
    const walk = (...padding) => { log.error('visit'); walk(...padding); };
    for (let round = 0; round < 12; round++) try { walk(...Array(round * 7 + 100)); } catch {}
    log.info('later');
    setImmediate(() => console.log(last, require('fs').readFileSync('a.log', 'utf8').endsWith(': later\\n')));`);
  expect([
    stdout,
    linesOf(read(cwd, 'a.log')).filter((line) => !/^\[.*\]: (visit|later)$/.test(line)),
  ]).toEqual(['later true\n', []]);
});

test('lines from an error listener that exits, and from exit listeners after it, are written', async () => {
  const { cwd } = await runScript(`const { createLogger, format, Transport } = require('huelog');
    const other = createLogger({ format: format.template('%(message)s'), transports: [{ type: 'file', filename: 'a.log' }] });
    const log = createLogger({ transports: [new Transport({ log() { throw new Error('down'); } })] });
    log.on('error', () => { other.info('failed'); process.on('exit', () => other.info('bye')); process.exit(1); });
    log.info('x');`);
  expect(read(cwd, 'a.log')).toBe('failed\nbye\n');
});
