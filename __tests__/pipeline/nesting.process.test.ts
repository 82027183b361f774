import { linesOf, read } from '../support/files';
import { runScript } from '../support/process';

/** The messages on the console and in a file, which must be the same, each line being whole JSON. */
async function messagesOf(body, options = '') {
  const { stdout, stderr, cwd } =
    await runScript(`const { createLogger, format } = require('huelog');
    const log = createLogger({ format: format.ndjson(), ${options} transports: [{ type: 'console' }, { type: 'file', filename: 'a.log' }] });
    const once = (action) => { let isDone = false; return { toJSON() { if (!isDone) { isDone = true; action(); } return 1; } }; };
    const nested = (name) => log.info(name, { a: 1, value: once(() => log.warn('in ' + name)), b: 2 });
    ${body}`);
  const [shown, stored] = [stdout, read(cwd, 'a.log')].map((text) =>
    linesOf(text).map((line) => JSON.parse(line).message),
  );
  expect([stored, stderr]).toEqual([shown, '']);
  return stored;
}

test.concurrent.each([
  ['at the end', ''],
  ['at process.exit()', 'process.exit();'],
])('calls within calls in exit listeners are whole and in order, %s', async (_, end) => {
  const body = `process.on('exit', () => nested('early')); nested('main'); process.on('exit', () => nested('late')); ${end}`;
  expect(await messagesOf(body)).toEqual([
    'main',
    'in main',
    'early',
    'in early',
    'late',
    'in late',
  ]);
});

test.concurrent.each([
  ['nothing else', '', []],
  ['an exit listener', "process.prependListener('exit', () => nested('bye'));", ['bye', 'in bye']],
])(
  'a value that logs and exits while a file lays it out leaves no half line, with %s',
  async (_, listen, more) => {
    const { stderr, cwd } = await runScript(`const { createLogger, format } = require('huelog');
    const log = createLogger({ format: format.ndjson(), transports: [{ type: 'file', filename: 'a.log' }] });
    const nested = (name) => log.info(name, { value: { toJSON: () => void log.warn('in ' + name) } });
    log.info('first');
    ${listen}
    log.info('never finished', { a: 1, value: { toJSON() { log.warn('last words'); process.exit(); } } });`);
    const messages = linesOf(read(cwd, 'a.log')).map((line) => JSON.parse(line).message);
    expect([messages, stderr]).toEqual([['first', 'last words', ...more], '']);
  },
);

test.concurrent('a crash whose error logs is whole', async () => {
  const body = `throw Object.assign(new Error('boom'), { value: once(() => log.warn('inner')) });`;
  expect(await messagesOf(body, 'handleExceptions: true,')).toEqual([
    'uncaughtException: boom',
    'inner',
  ]);
});

test.concurrent('20,000 calls within one are all written', async () => {
  const body = `log.info('outer', { value: once(() => { for (let n = 0; n < 20_000; n++) log.info('%d', n); }) });`;
  expect(await messagesOf(body)).toEqual([
    'outer',
    ...Array.from({ length: 20_000 }, (_, n) => `${n}`),
  ]);
});

test.concurrent(
  'a transport that logs and exits again, from an exit listener, is heard',
  async () => {
    const body = `const fatal = new (require('huelog').Transport)({ log() { log.error('last words'); process.exit(3); } });
    process.on('exit', () => createLogger({ transports: [fatal] }).info('x'));`;
    expect(await messagesOf(body)).toEqual(['last words']);
  },
);

test.concurrent.each([
  ['a transport', 'new Transport({ log: (info, next) => (stop(info), next()) })', /^$/],
  ["a transport's format", "{ type: 'file', filename: 'b.log', format: format(stop)() }", /^$/],
  [
    'the formats of two transports',
    "...['b.log', 'c.log'].map((filename) => ({ type: 'file', filename, format: format(stop)() }))",
    /process.exit\(\) was called while a record was being written/,
  ],
])(
  'the later transports get the record at which %s ends the process',
  async (_, first, problem) => {
    const { stdout, stderr, code, cwd } =
      await runScript(`const { Transport, createLogger, format } = require('huelog');
    const codes = [3, 0];
    const stop = (info) => (info.message === 'fatal' ? process.exit(codes.shift()) : info);
    const log = createLogger({ format: format.template('%(message)s'), transports: [${first}, { type: 'console' }, { type: 'file', filename: 'a.log' }] });
    log.info('first');
    process.on('exit', () => log.info('bye'));
    log.error('fatal');`);
    expect([stdout, read(cwd, 'a.log'), code]).toEqual(['first\nfatal\nbye\n', stdout, 3]);
    expect(stderr).toMatch(problem);
  },
);
