import { Transport, createLogger, format, shutdown } from '../../src';
import * as winston from '../../src/winston';
import { memory, memoryLogger } from '../support/memory';

// A call within a log call waits for its turn. What the program does next must not overtake it.

function within(action) {
  const transport = new Transport({ log: (_info, next) => (action(), next()) });
  createLogger({ transports: [transport] }).info('outer');
}

/** A logger whose transport takes a turn for each record, and what happens to that transport. */
function slowLogger() {
  const events = [];
  const transport = new Transport({
    log: ({ message }, next) => setImmediate(() => (events.push(message), next())),
    close: () => events.push('closed'),
  });
  return { log: createLogger({ transports: [transport] }), transport, events };
}

test.each([
  ['close', ({ log }) => log.close().flush(), ['closed']],
  ['remove', ({ log, transport }) => log.remove(transport).flush(), ['closed']],
  ['configure', ({ log }) => log.configure({ transports: [] }) ?? log.flush(), ['closed']],
  ['shutdown', () => shutdown(), ['closed']],
  ['flush', ({ log }) => log.flush(), []],
])('%s comes after the calls before it', async (_, finish, more) => {
  const slow = slowLogger();
  let finished;
  within(() => {
    slow.log.info('a').info('b');
    finished = finish(slow);
  });
  expect(await finished).toEqual({ ok: true, unfinished: [] });
  expect(slow.events).toEqual(['a', 'b', ...more]);
});

test('a call that its logger would no longer take keeps the level and the redaction that it was made with', () => {
  const { log, lines } = memoryLogger({ level: 'info' });
  const db = log.child('db', { redact: ['pin'] });
  within(() => {
    db.setLevel('debug').debug('a', { pin: 1 }).setLevel('info');
    log.child('db', { redact: [], silent: true });
  });
  expect(lines).toEqual(['a pin=[REDACTED]']);
});

test('a close from the first transport lets the second have the record in hand', async () => {
  const { log, transport, events } = slowLogger();
  let finished;
  const first = new Transport({ log: (_info, next) => ((finished = log.close().flush()), next()) });
  log.configure({ transports: [first, transport] });
  log.info('a');
  expect([(await finished).ok, events]).toEqual([true, ['a', 'closed']]);
});

test('a call goes to the transports that have replaced those that it was made with', () => {
  const { log, lines } = memoryLogger();
  const fallback = memory();
  within(() => log.error('a').configure({ transports: [fallback.transport] }));
  expect([lines, fallback.lines]).toEqual([[], ['a']]);
});

test.each([
  ['a backtrace', { level: 'info', backtrace: true }, /^a.*,b,b,b$/],
  ['a count', { throttle: { first: 1 } }, /^a,b,b.*2/],
])('%s is written, though the logger is closed meanwhile', async (_, options, expected) => {
  const { log, lines } = memoryLogger(options);
  let finished;
  log.debug('a');
  within(() => (finished = log.error('b').error('b').error('b').close().flush()));
  expect([(await finished).ok, lines.join()]).toEqual([true, expect.stringMatching(expected)]);
});

test('a logger that gets its first transport meanwhile gives it the call', () => {
  const { lines, transport } = memory();
  const log = winston.createLogger({ format: format.template('%(message)s') });
  within(() => log.info('a').add(transport));
  expect(lines).toEqual(['a']);
});

test('a message function may configure its own logger', () => {
  const { log, lines } = memoryLogger();
  const next = memory();
  log.info(() => (log.configure({ transports: [next.transport] }), 'a'));
  expect([lines, next.lines]).toEqual([[], ['a']]);
});
