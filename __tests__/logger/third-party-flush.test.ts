import { setTimeout as delay } from 'node:timers/promises';
import { Transport, createLogger, shutdown } from '../../src';
import * as dropIn from '../../src/winston';

const OK = { ok: true, unfinished: [] };

/** Calls back at once, and writes only when one of `members` has it `send`. */
function batcher(members) {
  const held = [];
  const sent = [];
  const transport = new Transport({ log: ({ message }, next) => next(void held.push(message)) });
  const send = () => delay(5).then(() => void sent.push(...held.splice(0)));
  return Object.assign(transport, { name: 'batcher', sent }, members(send, transport));
}

describe.each([
  ['huelog', createLogger],
  ['huelog/winston', dropIn.createLogger],
])('%s', (_, create: typeof createLogger) => {
  const logTwo = (transport) => {
    const errors = [];
    const log = create({ transports: [transport] }).on('error', (e) => errors.push(e.message));
    return { log: log.info('a').info('b'), errors };
  };

  test.each([
    ['a promise', (send) => ({ flush: send })],
    ['a callback', (send) => ({ flush: (done) => void send().then(done) })],
  ])("flush() awaits a transport's flush that has %s", async (_, members) => {
    const transport = batcher(members);
    expect(await logTwo(transport).log.flush()).toEqual(OK);
    expect(transport.sent).toEqual(['a', 'b']);
  });

  test.each([
    ['rejects', () => Promise.reject(new Error('down'))],
    ['calls back with an error', (done) => done(new Error('down'))],
    [
      'throws',
      () => {
        throw new Error('down');
      },
    ],
  ])('records are pending while that flush %s', async (_, flush) => {
    const transport = batcher(() => ({ flush }));
    const { log, errors } = logTwo(transport);
    const unfinished = [{ transport: 'batcher', pending: 2, dropped: 0 }];
    expect(await log.flush()).toEqual({ ok: false, unfinished });
    expect(errors).toEqual(['cannot flush: down']);
    transport.flush = () => {};
    expect(await log.flush()).toEqual(OK);
  });

  test('and while it has not ended', async () => {
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    const { log } = logTwo(batcher(() => ({ flush: () => gate })));
    expect((await log.flush({ timeout: 5 })).unfinished).toMatchObject([{ pending: 2 }]);
    release();
    expect(await log.flush()).toEqual(OK);
  });

  test.each([
    ['its flush', (send) => ({ flush: send })],
    ['a close that returns a promise', (send) => ({ close: send })],
    ['a close that calls back', (send) => ({ close: (done) => void send().then(done) })],
    ['its end as a stream', (send) => ({ _final: (done) => void send().then(done) })],
    ...['finish', 'closed', 'close'].map((event): [string, unknown] => [
      `a close that emits ${event}`,
      (send, self) => ({ close: () => void send().then(() => self.emit(event)) }),
    ]),
  ])('shutdown() waits for %s', async (_, members) => {
    const transport = batcher(members);
    logTwo(transport);
    expect(await shutdown()).toEqual(OK);
    expect(transport.sent).toEqual(['a', 'b']);
  });

  test('a transport is flushed before it is closed, once', async () => {
    const seen = [];
    logTwo(batcher((send, self) => ({ flush: send, close: () => void seen.push([...self.sent]) })));
    expect(await shutdown()).toEqual(OK);
    expect(seen).toEqual([['a', 'b']]);
  });

  test.each(['flush', 'close'])('shutdown() counts the records of a failed %s', async (method) => {
    const { errors } = logTwo(
      batcher(() => ({ [method]: () => Promise.reject(new Error('down')) })),
    );
    expect((await shutdown()).unfinished).toEqual([
      { transport: 'batcher', pending: 0, dropped: 2 },
    ]);
    expect(errors).toEqual([`cannot ${method}: down`, 'dropped 2 records after errors']);
  });

  test('a transport that is removed is not ended, so it can be added again', async () => {
    const transport = batcher((send) => ({ _final: (done) => void send().then(done) }));
    const { log } = logTwo(transport);
    await log.remove(transport).flush();
    log.add(transport).info('c');
    await shutdown();
    expect(transport.sent).toEqual(['a', 'b', 'c']);
  });
});
