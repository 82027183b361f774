import fc from 'fast-check';
import { createLogger, dictConfig, format, getLogger, stripAnsi, withContext } from '../../src';
import { captureLogs } from '../../src/testing';
import winston from '../../src/winston';
import { memory, memoryLogger, thirdParty } from '../support/memory';

const throttled = (options = {}) => memoryLogger({ throttle: { first: 2 }, ...options });
const times = (count, run) => Array.from({ length: count }, (_, index) => run(index + 1));

beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] }));
afterEach(() => jest.useRealTimers());

test('the first ten of a second are written, and a count follows when it ends', () => {
  const { log, lines } = throttled({ throttle: true });
  times(25, () => log.warn('retry %s', 'db', { id: 7 }));
  expect(lines).toEqual(times(10, () => 'retry db id=7'));
  jest.advanceTimersByTime(999);
  expect(lines).toHaveLength(10);
  jest.advanceTimersByTime(1);
  log.warn('retry %s', 'db', { id: 7 });
  expect(lines.slice(10)).toEqual(['retry db repeats=15 id=7', 'retry db id=7']);
});

test('in a program too busy for timers, the count still comes before the next interval', () => {
  const { log, lines } = throttled();
  times(5, () => log.info('busy'));
  jest.setSystemTime(Date.now() + 1000);
  log.info('busy');
  jest.runAllTimers();
  expect(lines).toEqual(['busy', 'busy', 'busy repeats=3', 'busy']);
});

test('a clock that is set back silences nothing', () => {
  const { log, lines } = throttled();
  times(3, () => log.info('tick'));
  jest.setSystemTime(Date.now() - 3_600_000);
  log.info('tick');
  expect(lines.slice(2)).toEqual(['tick repeats=1', 'tick']);
});

const failure = (message, more = {}) =>
  Object.assign(new Error(message), { stack: 'at x', ...more });

test.each([
  ['logger', (log, id) => log.child(`part${id}`).info('a')],
  ['level', (log, id) => log.log(['info', 'warn'][id - 1], 'a')],
  ['value', (log, id) => log.info('a %d', id)],
  ['field', (log, id) => log.info('a', { order: { items: [id] } })],
  ['field, with no message', (log, id) => log.info({ id })],
  ['field of an entry', (log, id) => log.log({ level: 'info', message: 'a', id })],
  ["child's field", (log, id) => log.child({ id }).info('a')],
  ['context', (log, id) => withContext({ id }, () => log.info('a'))],
  ['error', (log, id) => log.error('a', failure(`e${id}`))],
  ["error's code", (log, id) => log.error(failure('e', { code: id }))],
  ["error's cause", (log, id) => log.error(failure('e', { cause: failure(`e${id}`) }))],
])('a record with another %s is no repeat', async (_, act) => {
  const { log, lines } = throttled({ throttle: { first: 1 }, format: format.ndjson() });
  times(3, () => times(2, (id) => act(log, id)));
  await log.flush();
  expect(lines.map((line) => JSON.parse(line).repeats)).toEqual([undefined, undefined, 2, 2]);
});

describe.each([
  ['huelog', createLogger],
  ['huelog/winston', winston.createLogger],
])('in %s, the count shows once', (_, create) => {
  test.each([
    [format.template('%(message)s'), 'flood repeats=4'],
    [format.template('%(red)s%(url)s'), '\x1b[31m/a\x1b[0m repeats=4'],
    [format.template('{"msg":"%(message)s"}'), '{"msg":"flood","repeats":4}'],
    [format.printf(({ url }) => `${url}\nmore`), '/a repeats=4\nmore'],
    [format.printf(({ url }) => JSON.stringify({ url })), '{"url":"/a","repeats":4}'],
    [format.combine(format.cli(), format.uncolorize()), 'info:    flood repeats=4'],
    [format.simple(), 'info: flood {"repeats":4,"url":"/a"}'],
    [format.json(), '{"level":"info","message":"flood","repeats":4,"url":"/a"}'],
  ])('with format %#', async (chosen, expected) => {
    const [first, second, other] = [memory({ color: true }), memory({ color: true }), thirdParty()];
    const transports = [first.transport, second.transport, other.transport];
    const log = create({ throttle: { first: 1 }, format: chosen, transports });
    times(5, () => log.info('flood', { url: '/a' }));
    await log.flush();
    expect([first.lines[1], second.lines[1]]).toEqual([expected, expected]);
    expect(other.infos[1][Symbol.for('message')]).toBe(stripAnsi(expected));
  });
});

test.each([
  ['flush', (log) => log.flush()],
  ['close', (log) => log.close()],
  ['clear', (log) => log.clear()],
  ['configure', (log) => log.configure({ transports: [] })],
  ['end', (log) => new Promise((resolve) => log.end(resolve))],
])('%s writes the count, once', async (_, finish) => {
  const { log, lines, problems } = throttled();
  times(5, () => log.info('flood'));
  await finish(log);
  expect(lines).toEqual(['flood', 'flood', 'flood repeats=3']);
  jest.runAllTimers();
  expect([lines.length, problems]).toEqual([3, []]);
});

test('the count is redacted, shows the values of its call, and keeps a field of its name', async () => {
  const { log, lines } = throttled({ throttle: { first: 1 }, redact: ['pin'] });
  const state = { step: 0 };
  times(3, () => log.info('try', { pin: 1, repeats: 'mine', state }));
  state.step++;
  await log.flush();
  expect(lines[1]).toBe('try repeats=2 pin=[REDACTED] state={ step: 0 } _repeats=mine');
});

test('a flood stays folded among more messages than the table holds', async () => {
  const { log, lines } = throttled();
  times(25_000, (id) => log.info(`unique ${id}`).info('flood'));
  await log.flush();
  expect(lines.filter((line) => line.startsWith('flood'))).toEqual([
    'flood',
    'flood',
    'flood repeats=24998',
  ]);
});

test('more floods than the table holds lose no count', async () => {
  const { log, lines } = throttled({ throttle: { first: 1 } });
  times(300, (id) => times(3, () => log.info(String(id).padEnd(10_000, '.'))));
  await log.flush();
  expect(lines.filter((line) => line.endsWith(' repeats=2'))).toHaveLength(300);
});

test('every call is either written or counted', () => {
  const step = fc.oneof(fc.constantFrom('a', 'b', 'c'), fc.integer({ min: -50, max: 700 }));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
      const { log, lines } = throttled({ format: format.ndjson() });
      for (const one of steps) {
        if (typeof one === 'string') log.info(one);
        else if (one % 2) jest.setSystemTime(Date.now() + one);
        else jest.advanceTimersByTime(Math.abs(one));
      }
      jest.runAllTimers();
      const told = lines
        .map((line) => JSON.parse(line))
        .flatMap(({ message, repeats = 1 }) => times(repeats, () => message));
      expect(told.sort()).toEqual(steps.filter((one) => typeof one === 'string').sort());
    }),
  );
});

test('records that a backtrace keeps are not counted', () => {
  const { log, lines } = throttled({ level: 'info', backtrace: true });
  times(4, () => log.debug('step'));
  log.error('failed');
  jest.runAllTimers();
  expect(lines).toEqual(['step', 'step', 'step', 'step', 'failed']);
});

test('a child can have it alone, or switch it off', () => {
  const { lines, transport } = memory();
  const log = createLogger({ format: format.template('%(message)s'), transports: [transport] });
  const noisy = log.child('noisy', { throttle: { first: 1 } });
  const audit = noisy.child('audit', { throttle: false });
  times(2, () => [log.info('a'), noisy.info('b'), audit.info('c')]);
  expect(lines.join('')).toBe('abcac');
});

test('a config and huelog/winston take it', async () => {
  dictConfig({ version: 1, loggers: { flooded: { throttle: { first: 1, interval: '50' } } } });
  const { records, restore } = captureLogs('flooded');
  times(3, () => getLogger('flooded').info('a'));
  jest.advanceTimersByTime(50);
  restore();
  expect(records.map(({ fields }) => fields)).toEqual([{}, { repeats: 2 }]);

  const { infos, transport } = thirdParty();
  const log = winston.createLogger({ transports: [transport], throttle: { first: 1 } });
  times(3, () => log.info('a', { id: 2 }));
  await log.flush();
  expect(infos[1][Symbol.for('message')]).toBe('{"id":2,"level":"info","message":"a","repeats":2}');
});

test.each([
  [{ first: 0 }, /first:? must be a whole number, 1 or more/],
  [{ interval: 'soon' }, /interval:? must be a duration/],
  [{ intervall: 5 }, /unknown key "intervall". Did you mean "interval"\?/],
  [100, 'throttle: must be true, false, or { first, interval }.'],
])('%j is refused', (throttle, problem) => {
  expect(() => createLogger({ throttle })).toThrow(problem);
});
