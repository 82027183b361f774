import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Transport, createLogger, shutdown } from '../../src';
import { memoryLogger } from '../support/memory';

function slow(options = {}) {
  const events = [];
  const transport = new Transport({
    log: (info, next) => void setImmediate().then(() => (events.push(info.message), next())),
    close: () => events.push('closed'),
    ...options,
  });
  return { events, transport };
}

test('flush says what a stuck transport still holds, and what it dropped', async () => {
  const stuck = Object.assign(new Transport({ log() {} }), { name: 'stuck' });
  const { log, problems } = memoryLogger({ queueSize: 3, transports: [stuck] });
  for (let index = 0; index < 10; index++) log.info('x');
  expect(await log.flush({ timeout: 5 })).toEqual({
    ok: false,
    unfinished: [{ transport: 'stuck', pending: 4, dropped: 6 }],
  });
  expect(problems).toHaveLength(1);
  await expect(log.flush({ timeout: 'soon' })).rejects.toThrow('timeout: must be a duration');
  stuck.log = (_info, next) => next();
});

test('a full queue keeps the newest records, and reports the count once it has caught up', async () => {
  const { events, transport } = slow();
  const { log, problems } = memoryLogger({ queueSize: 2, transports: [transport] });
  for (const message of 'abcdef') log.info(message);
  await log.flush();
  expect(events).toEqual(['a', 'e', 'f']);
  expect(problems.at(-1).message).toBe('has caught up, after 3 records were dropped');
});

test('close lets a transport finish first, and leaves one open that another logger has', async () => {
  const { events, transport } = slow();
  const [first, second] = [
    createLogger({ transports: [transport] }),
    createLogger({ transports: [transport] }),
  ];
  await first.info('a').close().flush();
  await second.info('b').info('c').close().flush();
  expect(events).toEqual(['a', 'b', 'c', 'closed']);
});

test("flush covers a logger's named descendants", async () => {
  const { events, transport } = slow();
  const top = createLogger({ name: 'top', transports: [] });
  createLogger({ name: 'top.sub', transports: [transport] }).info('a');
  await top.flush();
  expect(events).toEqual(['a']);
});

test('shutdown flushes and closes every logger', async () => {
  const [named, independent, ofChild] = [slow(), slow(), slow()];
  createLogger({ name: 'down', transports: [named.transport] }).info('a');
  const log = createLogger({ transports: [independent.transport] });
  log.child({}).add(ofChild.transport).info('b');
  await shutdown({ timeout: 500 });
  expect([named.events, independent.events, ofChild.events]).toEqual([
    ['a', 'closed'],
    ['b', 'closed'],
    ['b', 'closed'],
  ]);
});

test("a logger's silence does not hide its parent's backlog from flush", async () => {
  const { events, transport } = slow();
  const child = createLogger({ transports: [transport] })
    .child('db')
    .info('a');
  child.silent = true;
  await child.flush();
  expect(events).toEqual(['a']);
});

test('a call that fails before any transport is counted', async () => {
  const parse = () => {
    throw new Error('no markup');
  };
  const { log } = memoryLogger({ markup: { parse }, redact: { patterns: ['x'] } });
  log.info('m');
  expect((await log.flush()).unfinished).toEqual([{ transport: 'none', pending: 0, dropped: 1 }]);
});

describe('in a program that keeps logging, a flush speaks of the records before it', () => {
  const OK = { ok: true, unfinished: [] };

  /** Each holds a record until the test calls its entry in `held`. */
  const kinds = {
    'a transport': (held) => new Transport({ log: (_, next) => held.push(next) }),
    'a stream': (held) => ({
      type: 'stream',
      stream: new Writable({ write: (_chunk, _encoding, next) => held.push(next) }),
    }),
    'a transport that batches': (held) =>
      Object.assign(new Transport({ log: (_, next) => next() }), {
        flush: (done) => void held.push(done),
      }),
  };

  test.each(Object.keys(kinds))('%s', async (kind) => {
    const held = [];
    const log = createLogger({ transports: [kinds[kind](held)] });
    const first = log.info('a').flush();
    const late = log.flush({ timeout: 5 });
    log.info('b').info('c');
    expect((await late).unfinished).toMatchObject([{ pending: 1 }]);
    const second = log.flush({ timeout: 50 });
    held.shift()();
    expect(await first).toEqual(OK);
    expect((await second).unfinished).toMatchObject([{ pending: 2 }]);
    while (held.length > 0) held.shift()();
    expect(await log.flush()).toEqual(OK);
  });

  test('and a record that still waited for its transport is flushed by the next', async () => {
    const [held, batch, sent] = [[], [], []];
    const transport = Object.assign(
      new Transport({
        log: ({ message }, next) => held.push(() => next(void batch.push(message))),
      }),
      { flush: () => void sent.push(...batch.splice(0)) },
    );
    const log = createLogger({ transports: [transport] });
    for (const flushed of [log.info('a').flush(), log.info('b').flush()]) {
      held.shift()();
      expect(await flushed).toEqual(OK);
    }
    expect(sent).toEqual(['a', 'b']);
  });
});
