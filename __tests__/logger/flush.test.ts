import { setImmediate } from 'node:timers/promises';
import { Transport, createLogger, shutdown } from '../../src';
import { memoryLogger } from '../support/memory';
import { linesOf, read, runScript } from '../support/process';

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
  await expect(log.flush({ timeout: '1s' })).rejects.toThrow('timeout: must be a number');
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

test('a record after close is reported, not lost in silence', async () => {
  const { stdout, stderr } = await runScript(
    `require('huelog').createLogger().close().info('late');`,
  );
  expect([stdout, stderr]).toEqual(['', 'huelog: dropped a record: its logger is closed\n']);
});

test('beside a transport that takes 100 ms a record, a file gets all of 200,000 in a small heap', async () => {
  const { stdout, stderr, cwd } = await runScript(
    `const { createLogger, Transport } = require('huelog');
    const slow = Object.assign(new Transport({ log: (info, next) => setTimeout(next, 100) }), { name: 'slow' });
    const log = createLogger({ transports: [slow, { type: 'file', filename: 'a.log' }] });
    for (let i = 0; i < 200_000; i++) log.info('record', { i });
    log.flush({ timeout: 0 }).then((result) => { console.log(JSON.stringify(result)); process.exit(); });`,
    { nodeArgs: ['--max-old-space-size=80'] },
  );
  expect(linesOf(read(cwd, 'a.log'))).toHaveLength(200_000);
  const [{ pending, dropped }] = JSON.parse(stdout).unfinished;
  expect(pending).toBeLessThanOrEqual(50_001);
  expect(dropped).toBe(200_000 - 50_001);
  expect(linesOf(stderr)).toEqual([
    expect.stringMatching(/^huelog: slow: does not keep up/),
    expect.stringMatching(
      /^huelog: slow: at exit, \d+ queued records may be lost, and 149999 were dropped/,
    ),
  ]);
});

test('a transport that only calls back late gets its queue at exit', async () => {
  const { stdout } = await runScript(`const { createLogger, Transport } = require('huelog');
    const log = createLogger({ transports: [new Transport({ log(info, next) { console.log(info.message); setImmediate(next); } })] });
    log.info('a').info('b').info('c');
    process.exit();`);
  expect(stdout).toBe('a\nb\nc\n');
});

test('records after close are counted, by flush and at exit', async () => {
  const { stdout, stderr } = await runScript(`const log = require('huelog').createLogger().close();
    log.info('a').child('b').info('b').info('c');
    log.flush().then((result) => console.log(JSON.stringify(result.unfinished)));`);
  expect(JSON.parse(stdout)).toEqual([{ transport: 'none', pending: 0, dropped: 3 }]);
  expect(stderr).toContain('dropped 3 records in all');
});
