import { setImmediate } from 'node:timers/promises';
import { Transport, createLogger, format } from '../../src';
import { memory, memoryLogger, thirdParty } from '../support/memory';
import { linesOf, read, runScript } from '../support/process';

const vandal = format((info) => {
  info.user.name = 'changed';
  info.list.push(2);
  return info;
});
const fields = () => ({ user: { name: 'kim' }, list: [1] });

test.each([0, 1, 2])(
  "what one transport's format does is invisible to the caller and the others, with it at place %d",
  (place) => {
    const [text, json] = [memory({ format: format.template('%(meta)s') }), thirdParty()];
    const transports = [text.transport, json.transport].toSpliced(
      place,
      0,
      memory({ format: vandal() }).transport,
    );
    const given = fields();
    createLogger({ format: format.json(), transports }).info('m', given);
    expect(given).toEqual(fields());
    expect(text.lines).toEqual(['user={ name: "kim" } list=[ 1 ]']);
    expect(json.infos[0]).toMatchObject(fields());
  },
);

test('a slow transport sees values as they were at the call', async () => {
  const seen = [];
  const slow = new Transport({
    log: (info, next) => void setImmediate().then(() => (seen.push(info.user.name), next())),
  });
  const log = createLogger({ transports: [slow] });
  const given = fields();
  log.info('a', given).info('b', given);
  given.user.name = 'later';
  expect(await log.flush()).toEqual({ ok: true, unfinished: [] });
  expect(seen).toEqual(['kim', 'kim']);
});

const boom = () => {
  throw new Error('boom');
};

test.each([
  ['format throws', () => memory({ format: format(boom)() }).transport],
  ['log throws', () => new Transport({ log: boom })],
  ['log rejects', () => new Transport({ log: async () => boom() })],
  [
    'log calls back with an error',
    () => new Transport({ log: (_info, next) => next(new Error('boom')) }),
  ],
  ['stream throws', () => ({ type: 'stream', stream: { write: boom } })],
])(
  'a transport whose %s is reported for each record, and the others carry on',
  async (_, broken) => {
    const { lines, transport } = memory();
    const { log, problems } = memoryLogger({ transports: [broken(), transport] });
    log.child('a').info('1').info('2');
    expect((await log.flush()).unfinished).toEqual([expect.objectContaining({ dropped: 2 })]);
    expect(lines).toEqual(['1', '2']);
    expect(problems.map(({ message }) => message)).toEqual(['boom', 'boom']);
  },
);

test('with no listener, failures make one line on stderr; a listener that throws or logs does no harm', async () => {
  const { stdout, stderr, code } =
    await runScript(`const { createLogger, format } = require('huelog');
    const make = () => createLogger({ transports: [{ type: 'console', format: format(() => { throw new Error('boom'); })() }] });
    const log = make();
    for (let i = 0; i < 1000; i++) log.info('x');
    make().on('error', () => { throw new Error('again'); }).info('x');
    const looping = make();
    looping.on('error', () => looping.error('failed')).info('x');
    console.log('alive');`);
  expect([code, stdout]).toEqual([0, 'alive\n']);
  expect(linesOf(stderr)).toEqual([
    'huelog: console: boom',
    'huelog: an error listener threw: again',
    expect.stringContaining('within log calls'),
  ]);
});

test('a third-party transport beside a built-in layout gets the plain line and the filled message', () => {
  const { infos, transport } = thirdParty();
  memoryLogger({ markup: true, transports: [transport] })
    .log.child('db')
    .info('<b>%d</b> rows', 3, { a: 1 });
  expect(infos[0]).toMatchObject({
    level: 'info',
    logger: 'db',
    message: '3 rows',
    a: 1,
    [Symbol.for('message')]: '3 rows a=1',
  });
});

test('importing has no side effects, and a finished program ends by itself', async () => {
  const { stdout } = await runScript(`require('winston');
    const state = () => JSON.stringify([process.eventNames().map((name) => [String(name), process.listenerCount(name)]), process.getActiveResourcesInfo(), Object.keys(globalThis), Error.stackTraceLimit, require('fs').readdirSync('.')]);
    const write = process.stdout.write, before = state();
    for (const entry of ['huelog', 'huelog/winston', 'huelog/testing']) require(entry);
    const heavy = Object.keys(require.cache).filter((file) => /node_modules.(nodemailer|yaml|valibot|strftime)./.test(file));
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

test('a wrapper of write can add a field, change the message or keep the record back', () => {
  const { log, lines } = memoryLogger({ redact: ['token'] });
  const { write } = log;
  log.write = function (info) {
    if (info.message === 'secret') info.message = 'censored';
    return info.message !== 'kept back' && write.call(this, Object.assign(info, { token: 1 }));
  };
  log.info('n=%d', 1).info('secret').info('kept back');
  expect(lines).toEqual(['n=1 token=[REDACTED]', 'censored token=[REDACTED]']);
});
