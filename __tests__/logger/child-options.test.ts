import { Transport, createLogger, dictConfig, format } from '../../src';
import { memory, memoryLogger } from '../support/memory';
import { kitFor, ours } from '../winston/both';

const named = () => memory({ format: format.template('%(name)s %(message)s %(meta)s') });

test('a level leaves all else as it was', () => {
  const [general, audit] = [named(), named()];
  const log = createLogger({ name: 'a', transports: [general.transport] });
  const options = {
    defaultMeta: { id: 7 },
    redact: ['card'],
    exitOnError: false,
    handleExceptions: true,
  };
  createLogger({ name: 'a.audit', transports: [audit.transport], ...options });
  const listeners = process.listenerCount('uncaughtException');
  const child = log.child('audit', { level: 'debug' }).debug('x', { card: 1 });
  expect([general.lines, audit.lines]).toEqual([[], ['a.audit x id=7 card=[REDACTED]']]);
  expect([child.exitOnError, process.listenerCount('uncaughtException')]).toEqual([
    false,
    listeners,
  ]);
  log.child('audit', { handleExceptions: false });
  expect([child.level, process.listenerCount('uncaughtException')]).toEqual([
    'debug',
    listeners - 1,
  ]);
});

test("a config's handlers, filters and propagation stay, and the next config can still take them back", () => {
  const [general, audit] = [named(), named()];
  const log = createLogger({ name: 'b', transports: [general.transport] });
  const filters = [({ message }) => message !== 'filtered'];
  dictConfig({
    handlers: { audit: audit.transport },
    loggers: { 'b.audit': { handlers: ['audit'], propagate: false, filters } },
  });
  const child = log.child('audit', { level: 'debug' }).debug('private').info('filtered');
  dictConfig({});
  child.debug('general');
  expect([audit.lines, general.lines]).toEqual([['b.audit private'], ['b.audit general']]);
});

test('other options leave the level, the silence and the transports alone', () => {
  const { log, lines } = memoryLogger({ level: 'info' });
  const close = jest.fn();
  const transport = new Transport({ log: (_info, next) => next(), close });
  const child = log.child('db', { level: 'debug', transports: [transport], silent: true });
  log.child('db', { defaultMeta: { id: 7 } }).debug('silent');
  log.child('db', { silent: false }).debug('heard');
  expect([lines, child.transports, close.mock.calls]).toEqual([['heard id=7'], [transport], []]);
});

test('a list of transports replaces that list alone, and an empty list of keys hides none', () => {
  const [first, second] = [named(), named()];
  const log = createLogger({ transports: [] });
  log.child('db', { transports: [first.transport], redact: ['card'] });
  log.child('db', { transports: [second.transport], redact: [] }).info('x', { card: 1 });
  expect([first.lines, second.lines]).toEqual([[], ['db x card=1']]);
});

test("a request's named child keeps the request's settings", () => {
  const { log, lines } = memoryLogger({ level: 'info' });
  const request = log.child({ id: 7 }, { redact: ['card'], defaultMeta: { a: 1 } });
  request.child('db', { level: 'debug' }).debug('x', { card: 1 });
  expect(lines).toEqual(['x a=1 id=7 card=[REDACTED]']);
});

test('a bad option changes nothing', () => {
  const { log } = memoryLogger();
  log.child('db', { level: 'warn' });
  expect(() => log.child('db', { level: 'debug', transports: ['console'] })).toThrow(
    'is no transport',
  );
  expect(log.child('db').level).toBe('warn');
});

test('the console that a child gets when it stops propagating goes when it starts again', () => {
  const { log } = memoryLogger();
  expect(log.child('db', { propagate: false }).transports).toHaveLength(1);
  expect(log.child('db', { propagate: true }).transports).toEqual([]);
});

test('a level does not make a child handle crashes again', () => {
  const { log } = memoryLogger();
  log
    .child('db', { transports: [memory({ handleExceptions: true }).transport] })
    .exceptions.unhandle();
  const listeners = process.listenerCount('uncaughtException');
  log.child('db', { level: 'debug' });
  expect(process.listenerCount('uncaughtException')).toBe(listeners);
});

test.each([
  ['before', true],
  ['after', false],
])("the program's keys to hide leave a config's in force, which came %s", (_, isConfigFirst) => {
  const { lines, transport } = memory({ format: format.template('%(meta)s') });
  const log = createLogger({ name: 'c', transports: [transport] });
  const steps = [
    () => dictConfig({ loggers: { 'c.db': { redact: ['pin'] } } }),
    () => log.child('db', { redact: ['card'] }),
  ];
  for (const step of isConfigFirst ? steps : steps.toReversed()) step();
  const fields = { pin: 1, card: 2, iban: 3 };
  log.child('db').info('', fields);
  log.child('db', { redact: ['iban'] }).info('', fields);
  dictConfig({});
  log.child('db', { redact: ['iban'] }).info('', fields);
  expect(lines.map((line) => line.replaceAll('[REDACTED]', 'x'))).toEqual([
    'pin=x card=x iban=3',
    'pin=x card=2 iban=x',
    'pin=1 card=2 iban=x',
  ]);
});

test("the program's later word on credentials counts over a config's", () => {
  const { lines, transport } = memory({ format: format.template('%(meta)s') });
  const log = createLogger({ name: 'd', transports: [transport] });
  dictConfig({ loggers: { 'd.db': { redact: { credentials: false } } } });
  log
    .child('db', { redact: { credentials: true } })
    .info('', { url: new URL('http://kim:pw1@db/') });
  dictConfig({});
  expect(lines).toEqual([expect.not.stringContaining('pw1')]);
});

test('in huelog/winston a named child takes any option, and a child with fields still ignores a level', () => {
  const { logger, lines } = kitFor(ours);
  const log = logger({ format: ours.format.printf(({ message }) => message) });
  log.child('loud', { level: 'debug' }).debug('a');
  log.child('quiet', { level: 'error' }).info('b');
  log.child('mute', { silent: true }).error('c');
  log.child({ id: 7 }, { level: 'error' }).info('d');
  expect(lines).toEqual(['a', 'd']);
});
