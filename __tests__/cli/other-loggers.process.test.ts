import { linesOf } from '../support/files';
import { runScript } from '../support/process';
import { screen } from '../support/screen';
import { viewed } from './in-process';
import { ISO, NOW, STAMP, infoLine, joinLines, ndjson, record, shown } from './support';

const ERRORS = `
  Date.now = () => ${NOW};
  const failure = (Type, message, ...rest) => {
    const error = new Type(...rest, message);
    error.stack = Type.name + ': ' + message + '\\n    at ' + message + ' (/srv/app.js:1:2)';
    return error;
  };
  const error = Object.assign(failure(TypeError, 'price'), { code: 'E1' });
  Object.defineProperty(error, 'cause', { value: failure(Error, 'socket') });
`;

const WITH_CAUSE = [
  '    err=TypeError: price code=E1',
  '        at price (/srv/app.js:1:2)',
  '    Caused by: Error: socket',
  '        at socket (/srv/app.js:1:2)',
];

const outputOf = async (program) => (await runScript(ERRORS + program)).stdout;

describe('pino', () => {
  test('levels, names, fields, big integers and errors', async () => {
    const log = await outputOf(`
      const pino = require('pino');
      const log = pino({ name: 'api', level: 'trace', customLevels: { audit: 35 } }, process.stdout);
      log.trace('t');
      log.child({ user: 'ann' }).audit({ id: 12345678901234567891n, of: [-9007199254740993n] }, 'a');
      log.fatal({ message: 'mine', v: 7 }, 'f');
      log.warn({ only: 'fields' });
      log.error(error);
      log.error(failure(AggregateError, 'both', [failure(Error, 'one')]));
      log.child({}, { serializers: { err: pino.stdSerializers.errWithCause } }).error(error);
    `);
    expect(linesOf(await viewed([], log))).toEqual([
      `[TRACE    ${STAMP}] api: t`,
      `[LEVEL 35 ${STAMP}] api: a user=ann id=12345678901234567891 of=[ -9007199254740993 ]`,
      `[FATAL    ${STAMP}] api: f message=mine v=7`,
      `[WARNING  ${STAMP}] api: only=fields`,
      `[ERROR    ${STAMP}] api: price`,
      ...WITH_CAUSE,
      `[ERROR    ${STAMP}] api: both`,
      '    err=AggregateError: both',
      '        at both (/srv/app.js:1:2)',
      '      [0] Error: one',
      '          at one (/srv/app.js:1:2)',
      `[ERROR    ${STAMP}] api: price`,
      ...WITH_CAUSE,
    ]);
    const messages = (...args) => viewed([...args, '-f', '{levelno} {message}'], log);
    expect(await messages('-l', 'info', '-w', 'id=12345678901234567891')).toBe('25 a\n');
    expect(await messages('-w', 'id=12345678901234567890')).toBe('');
  });

  test('its options for the time, the level and the message', async () => {
    const log = await outputOf(`
      const pino = require('pino');
      pino({ timestamp: pino.stdTimeFunctions.isoTime }, process.stdout).info('iso');
      pino({ formatters: { level: (level) => ({ level }) }, messageKey: 'message' }, process.stdout).info('named');
      pino({ timestamp: pino.stdTimeFunctions.unixTime, base: null }, process.stdout).info('seconds');
      pino({ timestamp: false }, process.stdout).info('none');
    `);
    expect(linesOf(await viewed([], log))).toEqual([
      infoLine('iso'),
      infoLine('named'),
      '[INFO     2026-12-20 14:03:07.000]: seconds',
      '[INFO    ]: none',
    ]);
  });
});

test('winston: no time is invented, and a top-level stack is an error', async () => {
  const log = await outputOf(`
    const { createLogger, format, transports } = require('winston');
    const logger = (...formats) =>
      createLogger({ format: format.combine(...formats, format.json()), transports: [new transports.Console()] });
    logger().info('bare', { name: 'ann', pid: 4, time: 12 });
    logger().info({ order: { lines: { first: { sku: 1 } } } });
    logger(format.colorize()).warn('coloured');
    logger(format.timestamp({ format: () => '${ISO}' })).error('failed:', failure(Error, 'disk'));
    logger(format.timestamp({ format: () => '01/02/2026' })).info('unclear');
  `);
  expect(linesOf(await viewed([], log))).toEqual([
    '[INFO    ]: bare name=ann pid=4 time=12',
    '[INFO    ]: message={ order: { lines: { first: { sku: 1 } } } }',
    '[WARNING ]: coloured',
    `[ERROR    ${STAMP}]: failed: disk`,
    '    Error: disk',
    '        at disk (/srv/app.js:1:2)',
    '[INFO    ]: unclear timestamp=01/02/2026',
  ]);
  expect(
    await viewed(['-l', 'warn', '-w', 'level=warn', '-f', '%(asctime)s %(message)s'], log),
  ).toBe('- coloured\n');
});

describe('bunyan', () => {
  const base = { name: 'api', hostname: 'web1', pid: 4711 };
  const stack =
    'TypeError: price\n    at price (/srv/app.js:1:2)\n' +
    'Caused by: Error: socket\n    at socket (/srv/app.js:1:2)';

  test('its error has a name, and its causes are in the stack', async () => {
    const err = { message: 'price', name: 'TypeError', stack, code: 'E1' };
    const log = ndjson({ ...base, level: 50, err, msg: 'failed', time: ISO, v: 0 });
    expect(linesOf(await viewed([], log))).toEqual([
      `[ERROR    ${STAMP}] api: failed`,
      ...WITH_CAUSE,
    ]);
  });

  test('--format names what the usual line leaves out', async () => {
    const src = { file: '/srv/app.js', line: 9, func: 'main' };
    const log = ndjson({ ...base, level: 30, msg: 'up', time: ISO, src, v: 0 });
    const format = '{hostname} {pid} {process} {v} {funcName}:{lineno} {message}';
    expect(await viewed(['--format', format], log)).toBe('web1 4711 4711 0 main:9 up\n');
  });
});

test('times in any unit or zone are shown in local time', async () => {
  const times = [NOW / 1000, NOW * 1000, `${NOW}999999`, '2026-12-20T09:03:07.125999-05:00'];
  const log =
    ndjson(
      ...[...times, '2026-12-20 23:03:07,125'].map((timestamp) => record('x', { timestamp })),
    ) + `{"level":30,"time":${NOW}999999,"msg":"x"}\n`;
  expect(await shown([], log, { env: { TZ: 'Asia/Tokyo' } })).toBe(
    '[INFO     2026-12-20 23:03:07.125]: x\n'.repeat(6),
  );
});

test('JSON that is no record passes through as it is', async () => {
  const input = joinLines(
    '{ "a":  1.0, "id": 12345678901234567891 }',
    '{"level":12,"player":"ann"}',
    '{"level":"debug","port":80}',
    '{"level":3,"message":"a syslog number"}',
    '{"level":{"a":1},"message":"x"}',
    '{"message":"no level"}',
    '{"level":"info","message":"cut sho',
    '[1,2]',
    'null',
    '',
  );
  expect(await viewed(['--color'], input)).toBe(input);
});

test('an object is not taken for an error if part of it would vanish', async () => {
  const log = ndjson(record('x', { deploy: { name: 'web', message: 'ok', stack: 'prod' } }));
  expect(await viewed([], log)).toBe(
    joinLines(infoLine('x deploy={ name: "web", message: "ok", stack: "prod" }')),
  );
});

test('a log cannot move the cursor, set the title, forge a record or leak a colour', async () => {
  const attack = '\x1b]0;owned\x07\x1b[2J\x1b[1A\r\x9b2J\x1b[31mred';
  const escaped = '\\x1b]0;owned\\x07\\x1b[2J\\x1b[1A\\r\\u009b2Jred';
  const input =
    ndjson(record(`${attack}\n${infoLine('forged')}`, { logger: attack })) +
    joinLines(attack, infoLine(attack), `    ${attack}`, 'last');
  const expected = [
    `[INFO     ${STAMP}] ${escaped}: ${escaped}`,
    `    ${infoLine('forged')}`,
    escaped,
    infoLine(escaped),
    `    ${escaped}`,
    'last',
  ];
  const { lines, runs, title } = await screen(await viewed(['--color'], input));
  expect({ lines, title, last: runs.at(-1) }).toEqual({
    lines: expected,
    title: undefined,
    last: [['last', '']],
  });
  expect(await viewed([], input)).toBe(joinLines(...expected));
});

test('absurd records neither crash nor stall it', async () => {
  const input =
    `{"level":"info","message":"deep","a":${'['.repeat(50_000)}${']'.repeat(50_000)}}\n` +
    ndjson({
      level: 30,
      msg: 'blank',
      err: { type: 'E', message: 'm', stack: '\n'.repeat(500_000) },
    });
  const output = await viewed([], input);
  expect(output).toContain('[Truncated: too deep]');
  expect(output).toContain('[INFO    ]: blank');
});
