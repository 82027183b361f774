import winston from 'winston';
import { Logger, addLevel, createLogger, format, getLogger, levels } from '../../src';
import { memory, memoryLogger } from '../support/memory';

const NAMES = [
  'critical',
  'error',
  'email',
  'warn',
  'query',
  'info',
  'profile',
  'http',
  'verbose',
  'debug',
  'silly',
];
const template = '%(levelname)s %(levelno)d %(message)s';
const check = (name) => `is${name[0].toUpperCase()}${name.slice(1)}Enabled`;

test("the eleven levels have Python's numbers and winston's order", () => {
  const { log, lines } = memoryLogger({ template: '%(levelno)d' });
  for (const name of NAMES) log[name]('x');
  expect(lines.map(Number)).toEqual([50, 40, 31, 30, 21, 20, 19, 17, 15, 10, 5]);
  expect(Object.entries(log.levels)).toEqual(NAMES.map((name, rank) => [name, rank]));
});

test.each(NAMES)('a logger at %s takes that level and those above', (level) => {
  const { log, lines } = memoryLogger({ level });
  for (const name of NAMES) log[name](name);
  expect(lines).toEqual(NAMES.slice(0, NAMES.indexOf(level) + 1));
  expect(NAMES.filter((name) => log[check(name)]())).toEqual(lines);
});

test('names are read in any case, with aliases and numbers', () => {
  const { log, lines } = memoryLogger({ template, level: 'WARNING' });
  log.warning('a').fatal('b').log('ERROR', 'c').log(31, 'd').info('no');
  expect(lines).toEqual(['WARNING 30 a', 'CRITICAL 50 b', 'ERROR 40 c', 'EMAIL 31 d']);
  expect([log.level, log.setLevel(25).level, log.isQueryEnabled()]).toEqual([
    'warn',
    'warn',
    false,
  ]);
});

test("query with a callback is winston's search, and profile logs", async () => {
  const { log, lines } = memoryLogger({ template });
  expect(
    await new Promise((resolve) => log.query({}, (_error, results) => resolve(results))),
  ).toEqual({});
  log.profile('a').query(() => 'lazy');
  expect(lines).toEqual(['PROFILE 19 a', 'QUERY 21 lazy']);
});

test("a user's own levels replace huelog's, and profile is a timer again", () => {
  const { log, lines } = memoryLogger({
    levels: { audit: 0, info: 1, noise: 2 },
    level: 'info',
    template: '%(level)s %(message)s',
  });
  log.audit('a').info('b').noise('no');
  log.profile('timer');
  log.profile('timer');
  expect(lines).toEqual(['audit a', 'info b', 'info timer']);
  expect([log.email, log.isAuditEnabled(), log.isNoiseEnabled()]).toEqual([undefined, true, false]);
});

test('a set without info logs everything by default, in its own order', () => {
  const { lines, transport } = memory({ format: format.template('%(message)s') });
  const log = createLogger({ levels: { debug: 0, error: 1 }, transports: [transport] });
  log.debug('a').error('b').setLevel('debug').debug('c').error('no');
  expect(lines).toEqual(['a', 'b', 'c']);
});

test('an unknown level is reported, and its record is still logged', () => {
  const { log, lines, problems } = memoryLogger({ template });
  log.log('eror', 'x');
  expect(lines).toEqual(['EROR 20 x']);
  expect(problems.map(({ message }) => message)).toEqual([
    'no level named "eror". Did you mean "error"?',
  ]);
});

test("winston's rank is not taken for Python's number", () => {
  const { log, lines } = memoryLogger({ template });
  log.log(levels.error, 'a').log(levels.critical, 'b').log(10, 'c');
  expect(lines).toEqual(['ERROR 40 a', 'CRITICAL 50 b', 'DEBUG 10 c']);
  for (const attempt of [
    () => log.setLevel(levels.warn),
    () => createLogger({ level: levels.warn }),
    () => log.add({ type: 'console', level: levels.warn }),
    () => createLogger({ levels: { warn: 0, info: 1 }, level: 0 }),
  ]) {
    expect(attempt).toThrow(/level: a number is read on Python's scale.*Write "warn"/);
  }
  expect(createLogger({ level: '' }).level).toBe('info');
});

test('a method works without its logger', () => {
  const { log, lines } = memoryLogger({ level: 'info' });
  const { debug } = log;
  debug('no');
  log.level = 'debug';
  debug('yes');
  expect(lines).toEqual(['yes']);
});

test("every logger is huelog's own, and none is winston's", () => {
  for (const log of [createLogger(), new Logger(), getLogger('a.b'), getLogger().child({})]) {
    expect(log).not.toBeInstanceOf(winston.Logger);
    expect(log).toBeInstanceOf(Logger);
  }
});

describe('addLevel', () => {
  test('gives the method to loggers that were handed out earlier', () => {
    const { lines, transport } = memory({
      color: true,
      format: format.template(`$COLOR${template}`),
    });
    const early = [
      getLogger('added.early'),
      getLogger('added').child({ a: 1 }),
      createLogger({ colors: { info: 'red' }, transports: [transport] }),
    ];
    createLogger({ name: 'added', transports: [transport] });
    addLevel('AUDIT', 25, 'cyan');
    for (const log of early) log.audit('x');
    expect(lines).toEqual(Array(3).fill('\x1b[36mAUDIT 25 x\x1b[0m'));
    expect(Object.keys(levels).slice(3, 6)).toEqual(['warn', 'audit', 'query']);
    expect(early[0].setLevel('warn').isAuditEnabled()).toBe(false);
  });

  test.each([
    [['info', 25], /is a level already, at 20/],
    [[25, 'loud'], /^name: comes first/],
    [['end', 25], /cannot name a level/],
    [['loud', '25'], /^number: /],
    [['loud', 25, 'gren'], /^style: /],
  ])('refuses %j', (args, message) => {
    expect(() => addLevel(...args)).toThrow(message);
    expect(getLogger().loud).toBeUndefined();
  });
});

test('trace is an alias of silly, unless the levels have one of that name', () => {
  const { log, lines } = memoryLogger({ level: 'trace', template: '%(levelname)s %(message)s' });
  log.trace('by method').log('trace', 'by name');
  expect([log.level, log.isTraceEnabled()]).toEqual(['silly', true]);
  expect(lines).toEqual(['SILLY by method', 'SILLY by name']);

  const own = memoryLogger({ levels: { trace: 0, silly: 1 }, template: '%(levelname)s' });
  own.log.trace('');
  expect(own.lines).toEqual(['TRACE']);
});
