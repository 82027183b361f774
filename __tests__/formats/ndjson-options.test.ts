import winston from 'winston';
import { createLogger, dictConfig, fileConfig, format, getLogger } from '../../src';
import * as report from '../../src/process/stderr';
import * as dropIn from '../../src/winston';
import { errorOf, resetAfterEach, save, sink } from '../config/support';
import { freezeTime, memory, memoryLogger, ndjsonOf, thirdParty } from '../support/memory';

freezeTime();
resetAfterEach();

const TIME = '2026-12-20T14:03:07.125Z';
const keys = { timestamp: 'time', level: 'severity', logger: 'logger.name', message: 'msg' };
const renamed = () => format.ndjson({ keys, level: (name, number) => `${name}/${number}` });
const textOf = (info) => info[Symbol.for('message')];

test('keys renames any of the four, in their order, and escapes the names', () => {
  const { log, lines } = memoryLogger({
    format: format.ndjson({ keys: { message: 'level', level: 'a"\n', logger: undefined } }),
  });
  log.child('shop').info('hi');
  expect(lines).toEqual([
    JSON.stringify({ timestamp: TIME, 'a"\n': 'info', logger: 'shop', level: 'hi' }),
  ]);
});

describe('a field gives way to a new name, and keeps an old one', () => {
  const fields = { time: 1, severity: 2, _severity: 3, level: 4, in: { time: 5 } };
  const head = { time: TIME, severity: 'warn/30', msg: 'hi' };
  const line = JSON.stringify({
    ...head,
    _time: 1,
    __severity: 2,
    _severity: 3,
    level: 4,
    in: { time: 5 },
  });
  const unchanged = format((info) => info);

  test.each([
    ['alone', renamed],
    ['behind formats', () => format.combine(unchanged(), format.timestamp(), renamed())],
  ])('%s, on any transport', (_where, make) => {
    const [own, other, third] = [memory(), thirdParty(), thirdParty({ format: make() })];
    const transports = [own.transport, other.transport, third.transport];
    createLogger({ format: make(), transports }).warn('hi', fields);
    expect([...own.lines, ...[...other.infos, ...third.infos].map(textOf)]).toEqual(
      Array(3).fill(line),
    );
  });

  test('when a format adds it', () => {
    const adding = format((info) => ({ ...info, severity: 'own' }));
    const { log, lines } = memoryLogger({ format: format.combine(adding(), renamed()) });
    log.warn('hi');
    expect(lines).toEqual([JSON.stringify({ ...head, _severity: 'own' })]);
  });

  test.each([
    ['winston', winston],
    ['huelog/winston', dropIn],
  ])('in %s', (_name, library) => {
    const { infos, transport } = thirdParty();
    library.createLogger({ format: renamed(), transports: [transport] }).warn('hi', { time: 1 });
    expect(infos.map(textOf)).toEqual([JSON.stringify({ ...head, _time: 1 })]);
  });
});

test("two layouts do not take each other's bytes for a lasting field", () => {
  const [usual, other] = [memory({ format: format.ndjson() }), memory({ format: renamed() })];
  const log = createLogger({ transports: [usual.transport, other.transport] });
  for (const child of [log.child({ severity: 1 }), log.child({ timestamp: 2 })])
    for (let count = 0; count < 40; count++) child.info('hi');
  const ends = ({ lines }) => [...new Set(lines.map((line) => line.split('"hi",')[1]))];
  expect(ends(usual)).toEqual(['"severity":1}', '"_timestamp":2}']);
  expect(ends(other)).toEqual(['"_severity":1}', '"timestamp":2}']);
});

test('level is asked once for each level, and may give a number or nothing', () => {
  const level = jest.fn((name, number) => (name === 'query' ? undefined : number - 20));
  const { log, lines } = memoryLogger({ format: format.ndjson({ level }) });
  for (const logger of [log, log.child('db')]) logger.info('a').error('b').query('c');
  expect(lines.map((line) => JSON.parse(line).level)).toEqual([0, 20, 'query', 0, 20, 'query']);
  expect(level).toHaveBeenCalledTimes(3);
});

test.each([
  [() => JSON.parse(''), 'Unexpected end'],
  [() => ({ severity: 'INFO' }), 'must return a string or a finite number'],
  [() => NaN, 'must return a string or a finite number'],
])('a level function that fails is reported, and loses no record (%#)', (level, problem) => {
  const warn = jest.spyOn(report, 'warn').mockImplementation();
  expect(JSON.parse(ndjsonOf(['hi'], { format: format.ndjson({ level }) })).level).toBe('info');
  expect(warn.mock.calls).toEqual([[expect.stringContaining(problem)]]);
});

test.each([
  [{ key: {} }, 'key: unknown option. Did you mean "keys"?'],
  [{ keys: 'severity' }, 'keys: must be an object of new names'],
  [{ keys: ['severity'] }, 'keys.0: is no key of the line.'],
  [{ keys: { levl: 'a' } }, 'keys.levl: is no key of the line. Did you mean "level"?'],
  [{ keys: { level: '' } }, 'keys.level: must not be empty.'],
  [{ keys: { level: false } }, 'keys.level: must be a string.'],
  [{ keys: { level: 'message' } }, 'keys.level: clashes with the key of the message.'],
  [{ keys: { level: 'a', logger: 'a' } }, 'keys.logger: clashes with the key of the level.'],
  [{ keys: { message: '_level' } }, 'keys.message: clashes with the key of the level.'],
  [{ level: 'severity' }, 'level: must be a function.'],
])('%j is refused, in code and in a config', (options, message) => {
  expect(errorOf(() => format.ndjson(options)).message).toContain(message);
  const formatters = { json: { type: 'ndjson', ...options } };
  expect(errorOf(() => dictConfig({ formatters })).message).toContain(`formatters.json.${message}`);
});

test.each([
  [
    'logging.yaml',
    `formatters: { json: { type: ndjson, keys: { level: severity, logger: } } }
handlers: { out: { class: logging.StreamHandler, formatter: json } }
root: { handlers: [out] }`,
  ],
  [
    'logging.ini',
    `[loggers]\nkeys=root\n[handlers]\nkeys=out\n[formatters]\nkeys=json\n[logger_root]\nhandlers=out
[handler_out]\nclass=StreamHandler\nformatter=json
[formatter_json]\nclass=ndjson\nkeys={'level': 'severity'}`,
  ],
])('%s takes keys', (name, text) => {
  const out = sink();
  jest.spyOn(process, 'stderr', 'get').mockReturnValue(out);
  fileConfig(save(name, text));
  getLogger('shop').warn('hi');
  expect(out.lines).toEqual([
    JSON.stringify({ timestamp: TIME, severity: 'warn', logger: 'shop', message: 'hi' }),
  ]);
});
