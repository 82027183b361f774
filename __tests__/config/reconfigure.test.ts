import path from 'node:path';
import { createLogger, dictConfig, flush, format, getLogger } from '../../src';
import { linesOf, read, tempDir } from '../support/files';
import { errorOf, handlerOn, resetAfterEach, sink } from './support';

resetAfterEach();

test.each(['a', 'w'])('no record is lost or repeated in a file of mode %s', async (mode) => {
  const filename = path.join(tempDir(), 'app.log');
  const numbers = Array.from({ length: 300 }, (_, index) => String(index));
  for (const number of numbers) {
    if (number % 50 === 0) {
      const handlers = { file: { class: 'logging.FileHandler', filename, mode } };
      const entry = { handlers: ['file'] };
      dictConfig(number % 100 ? { handlers, root: entry } : { handlers, loggers: { shop: entry } });
    }
    getLogger('shop').info(number);
  }
  await flush();
  expect(linesOf(read(filename))).toEqual(numbers);
});

test('what is replaced is written out and closed', async () => {
  const filename = path.join(tempDir(), 'old.log');
  dictConfig({
    handlers: { old: { class: 'FileHandler', filename } },
    root: { handlers: ['old'] },
  });
  const closed = new Promise((resolve) => getLogger().transports[0].once('closed', resolve));
  getLogger().info('last');
  dictConfig({ root: { handlers: [] } });
  await closed;
  expect(read(filename)).toBe('last\n');
});

test('a logger that the next dict leaves out loses what the first gave it', () => {
  const [first, second] = [sink(), sink()];
  dictConfig({
    handlers: { first: handlerOn(first) },
    loggers: {
      gone: { level: 'error', handlers: ['first'], propagate: false, filters: [() => false] },
    },
  });
  dictConfig({ handlers: { second: handlerOn(second) }, root: { handlers: ['second'] } });
  getLogger('gone').info('back');
  expect([first.lines, second.lines]).toEqual([[], ['INFO gone back']]);
});

test('what the program configured stays unless it is named', () => {
  const [own, added, dict] = [sink(), sink(), sink()];
  const entry = { level: 'debug', handlers: ['out'] };
  dictConfig({ handlers: { out: handlerOn(dict) }, loggers: { taken: entry, extended: entry } });
  createLogger({ name: 'taken', level: 'debug', transports: [{ type: 'stream', stream: own }] });
  getLogger('extended').add({ type: 'stream', stream: added }).setLevel('silly');
  dictConfig({ loggers: { other: {} } });
  getLogger('taken').debug('one');
  getLogger('extended').silly('two');
  expect([own, added, dict].map(({ lines }) => lines.length)).toEqual([1, 1, 0]);
});

test("a list of handlers replaces a logger's output, and keeps the program's redaction and levels", () => {
  const [own, dict] = [sink(), sink()];
  const log = createLogger({
    name: 'bank',
    levels: { audit: 0, info: 1 },
    redact: ['pin'],
    transports: [{ type: 'stream', stream: own }],
  });
  dictConfig({
    handlers: { out: handlerOn(dict) },
    loggers: { bank: { level: 'AUDIT', redact: ['card'], handlers: [] } },
    root: { handlers: ['out'] },
  });
  log.info('too low');
  log.audit('opened', { pin: 1234 });
  expect([own.lines, dict.lines]).toEqual([[], ['AUDIT bank opened pin=[REDACTED]']]);
});

test.each([
  ['kept', { loggers: { kept: { level: 'debug' } }, root: { handlers: [] } }],
  ['kept', { loggers: { kept: { level: 'debug', filters: [], redact: ['pin'] } } }],
  ['', { root: { level: 'debug' } }],
  ['', { loggers: { '': { level: 'debug' } } }],
])('an entry with no handlers keeps the transports and the format of "%s"', (name, config) => {
  const stream = sink();
  const transports = [{ type: 'stream', stream }];
  const log = createLogger({ name, format: format.template('own %(message)s'), transports });
  dictConfig(config);
  log.debug('one');
  dictConfig({});
  log.debug('too low').info('two');
  expect([stream.lines, log.propagate]).toEqual([['own one', 'own two'], false]);
});

test('existing loggers are disabled only when asked, and come back with the next dict', () => {
  const out = sink();
  const config = { handlers: { out: handlerOn(out) }, loggers: { '': { handlers: ['out'] } } };
  const early = getLogger('early');
  for (const value of [undefined, true, false]) {
    dictConfig({ ...config, disableExistingLoggers: value });
    early.info(String(value));
  }
  expect(out.lines).toEqual(['INFO early undefined', 'INFO early false']);
});

describe('incremental', () => {
  const start = (out) =>
    dictConfig({
      handlers: { out: handlerOn(out, { level: 'error' }) },
      root: { level: 'info', handlers: ['out'] },
    });

  test('changes levels and propagate, and passes over the rest', () => {
    const out = sink();
    start(out);
    dictConfig({
      incremental: true,
      formatters: { ignored: { format: '%(' } },
      handlers: { out: { level: 'DEBUG', class: 'ignored' } },
      loggers: { loud: { level: 10, handlers: ['ignored'] }, cut: { propagate: false } },
    });
    for (const name of ['loud', 'cut', 'plain']) getLogger(name).debug('d').info('i');
    expect(out.lines).toEqual(['DEBUG loud d', 'INFO loud i', 'INFO plain i']);
    start(out);
    expect([getLogger('loud').level, getLogger('cut').propagate]).toEqual(['info', true]);
  });

  test('is all or nothing too', () => {
    const out = sink();
    start(out);
    const handlers = { out: { level: 'info' }, ot: {} };
    expect(errorOf(() => dictConfig({ incremental: true, handlers })).path).toBe('handlers.ot');
    getLogger().info('too low');
    expect(out.lines).toEqual([]);
  });
});
