import fs from 'node:fs';
import path from 'node:path';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { once } from 'node:events';
import { Transport, createLogger, format, shutdown } from '../../src';
import * as winston from '../../src/winston';
import { tempDir } from '../support/files';
import { memory, memoryLogger } from '../support/memory';

const boom = format(() => {
  throw new Error('boom');
});
const messages = (problems) => problems.map(({ message }) => message);
const dropped = (transport, count) => ({ transport, pending: 0, dropped: count });

afterEach(() => shutdown({ timeout: 0 }));

test.each([
  ['huelog', createLogger],
  ['huelog/winston', winston.createLogger],
])(
  'in %s, a format that throws is a loss for each transport that takes the level',
  async (_, make) => {
    const transports = [{ name: 'quiet', level: 'error' }, { name: 'a' }, { name: 'b' }];
    const log = make({
      format: boom(),
      transports: transports.map((one) => memory(one).transport),
    });
    const heard = [];
    log.on('error', ({ message }, { name }) => heard.push(`${name}: ${message}`)).info('x');
    expect((await log.flush()).unfinished).toEqual([dropped('a', 1), dropped('b', 1)]);
    expect(heard).toEqual(['a: boom', 'b: boom']);
  },
);

test('a batch that fails counts each of its records, and says how many', async () => {
  const transport = new Transport({
    log: (_info, next) => void setImmediate().then(next),
    logv: async () => Promise.reject(new Error('boom')),
  });
  const { log, problems } = memoryLogger({ transports: [transport] });
  for (const message of 'abcde') log.info(message);
  expect((await log.flush()).unfinished).toEqual([dropped('TransportStream', 4)]);
  expect(messages(problems)).toEqual(['boom', 'dropped 4 records after errors']);
});

test('flush sees a write that has just failed', async () => {
  const fail = (_chunk, _encoding, done) => done(new Error('boom'));
  const { log } = memoryLogger({
    transports: [
      { type: 'stream', stream: new Writable({ write: fail }) },
      Object.assign(new Transport({ log() {} }), { name: 'own', _write: fail }),
    ],
  });
  // From a promise, other promises run before the tick in which a stream calls back.
  await Promise.resolve();
  expect((await log.info('x').flush()).unfinished).toEqual([
    dropped('stream', 1),
    dropped('own', 1),
  ]);
});

describe('drops are kept for the next flush of the program', () => {
  const failing = () => memoryLogger({ format: boom() }).log.info('x');

  test('after the transport has closed', async () => {
    const log = failing().close();
    await setImmediate();
    expect((await log.flush()).unfinished).toEqual([dropped('stream', 1)]);
    expect((await log.flush()).ok).toBe(true);
  });

  test('after end()', async () => {
    await once(failing().end(), 'finish');
    expect((await shutdown()).unfinished).toEqual([dropped('stream', 1)]);
  });

  test('and flushes that overlap say the same', async () => {
    const results = await Promise.all([failing().flush(), shutdown()]);
    expect(results).toEqual(Array(2).fill({ ok: false, unfinished: [dropped('stream', 1)] }));
  });
});

describe('records that reach no transport count as "none", for flush, shutdown and the listeners', () => {
  // Listeners may be what logs without end, so the first such drop goes to stderr alone.
  beforeEach(() => jest.spyOn(fs, 'writeSync').mockImplementation((_fd, bytes) => bytes.length));
  afterEach(() => jest.restoreAllMocks());

  function nested() {
    const echo = new Transport({ log: (_info, next) => (log.info('again'), next()) });
    const { log, problems } = memoryLogger({ transports: [echo] });
    return { log: log.info('a').info('b'), problems };
  }
  function closed() {
    const { log, problems } = memoryLogger();
    log.close().info('a').child({ id: 1 }).info('b');
    return { log, problems };
  }
  function unknown() {
    const log = winston.createLogger({ transports: [memory().transport] });
    const problems = [];
    log.on('error', (error) => problems.push(error));
    return { log: log.log('loud', 'a').log({ level: 'loud', message: 'b' }), problems };
  }

  test.each([
    ['nested too deep', nested],
    ['after close', closed],
    ['of an unknown level', unknown],
  ])('%s', async (_, make) => {
    expect((await make().log.flush()).unfinished).toEqual([dropped('none', 2)]);
    const { problems } = make();
    expect((await shutdown()).unfinished).toEqual([dropped('none', 2)]);
    expect(problems.at(-1).message).toMatch(/^dropped 2 records in all/);
  });
});

test('a listener that is added right after createLogger hears that a file cannot be opened', async () => {
  const blocker = path.join(tempDir(), 'blocker');
  fs.writeFileSync(blocker, '');
  const filename = path.join(blocker, 'a.log');
  const { problems } = memoryLogger({ transports: [{ type: 'file', filename }] });
  await setImmediate();
  expect(messages(problems)).toEqual([expect.stringContaining(filename)]);
});
