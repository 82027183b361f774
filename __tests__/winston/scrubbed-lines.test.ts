import { MESSAGE, kitFor, ours, same } from './both';

const failure = (text, more = {}) =>
  Object.assign(new Error(text), { stack: `Error: ${text}\n    at pool (db.js:1:1)` }, more);
const once = (text) => text.replace('hunter2', '***');
const everywhere = (text) => text.replaceAll('hunter2', '***');

const calls = [
  (log) => log.error('pw hunter2', { err: failure('pw hunter2') }),
  (log) => log.error('x', { err: failure('pw hunter2') }),
  (log) => log.error('x', { auth: 'hunter2', err: failure('no hunter2', { code: 'E' }) }),
  (log) => log.error('pw hunter2', { id: 1 }, failure('pw hunter2')),
  (log) => log.child({ all: [failure('a hunter2'), failure('b hunter2')] }).error('pw hunter2'),
];

const editLine = (format, hide) =>
  format((info) => Object.assign(info, { [MESSAGE]: hide(info[MESSAGE]) }))();
const rest = ({ level, message, ...fields }) => `${level} ${message} ${JSON.stringify(fields)}`;
const onErrors = (change) => (_, value) => (value instanceof Error ? change(value) : value);

const scrubbers = {
  'edits the line of json()': (format, hide) => [format.json(), editLine(format, hide)],
  'edits an indented line': (format, hide) => [format.json({ space: 2 }), editLine(format, hide)],
  'edits the line of simple()': (format, hide) => [format.simple(), editLine(format, hide)],
  'edits the line of printf()': (format, hide) => [format.printf(rest), editLine(format, hide)],
  'edits a line that was decorated': (format, hide) => [
    format.json(),
    format.printf((info) => `> ${info[MESSAGE]}`),
    editLine(format, hide),
  ],
  'is a printf of the line': (format, hide) => [
    format.json(),
    format.printf((info) => hide(info[MESSAGE])),
  ],
  'is a printf of the fields': (format, hide) => [format.printf((info) => hide(rest(info)))],
};

describe.each(Object.entries(scrubbers))('a format that %s', (_, steps) => {
  test.each([once, everywhere])('gives the bytes that it gives in winston: %p', async (hide) => {
    const lines = await same(({ logger, sink, format }) => {
      const [first, ...others] = steps(format, hide);
      const loggers = [
        logger({ format: format.combine(first, ...others) }),
        logger({ format: first, transports: [sink({ format: format.combine(...others) })] }),
      ];
      for (const log of loggers) for (const call of calls) call(log);
    });
    expect(lines.join()).not.toContain('hunter2');
  });

  test('leaves no stack beside the message of an error that is the record', () => {
    const { logger, lines, format } = kitFor(ours);
    logger({ format: format.combine(...steps(format, once)) }).error(failure('pw hunter2'));
    expect(lines).toEqual([expect.stringContaining('pw ***')]);
    expect(lines[0]).not.toContain('hunter2');
  });

  test('leaves the repairs where it finds nothing', () => {
    const { logger, lines, format } = kitFor(ours);
    logger({ format: format.combine(...steps(format, once)) })
      .error('gone', { id: 'a', err: failure('gone') })
      .error(failure('gone'));
    expect(lines).toEqual(Array(2).fill(expect.stringContaining('at pool')));
  });
});

test.each([
  ['spreads an Error', (error) => ({ ...error, message: once(error.message) })],
  ['writes to an Error', (error) => Object.assign(error, { message: once(error.message) })],
])('a replacer that %s gives the bytes that it gives in winston', async (_, change) => {
  const lines = await same(({ logger, format }) => {
    const replacer = onErrors(change);
    for (const one of [
      format.json({ replacer }),
      format.printf((info) => JSON.stringify(info, replacer)),
      format((info) => Object.assign(info, { [MESSAGE]: JSON.stringify(info, replacer) }))(),
    ])
      logger({ format: one }).error('x', { err: failure('pw hunter2', { code: 'E' }) });
  });
  expect(lines.join()).not.toContain('hunter2');
});

test('a format that prints in a shape of its own runs once, and keeps the repairs', () => {
  const { logger, lines, sink, format } = kitFor(ours);
  const print = jest.fn(({ level, message, ...fields }) =>
    JSON.stringify({ ...fields, level: level.toUpperCase(), message: `[shop] ${message}` }),
  );
  logger({ transports: [sink({ format: format.printf(print) })] }).error('x', {
    err: failure('gone'),
  });
  expect([print.mock.calls.length, lines[0]]).toEqual([1, expect.stringContaining('at pool')]);
});

test.each([
  ['beside the stack', ({ message, stack }) => `${once(String(message))} ${stack ?? ''}`],
  ['where there is no stack', ({ message, stack }) => stack ?? once(String(message))],
  ['beside an error', ({ message, error }) => `${once(String(message))} ${error?.message ?? ''}`],
])('a printf that scrubs the message %s shows no more than in winston', (_, template) => {
  const { logger, lines, format } = kitFor(ours);
  logger({ format: format.printf(template) })
    .error(failure('pw hunter2'), { id: 1 })
    .error('pw hunter2', { id: 1 }, failure('pw hunter2'));
  expect(lines.map((line) => line.trim())).toEqual(['pw ***', 'pw ***']);
});

test('a printf that shows the stack in place of the message keeps it', () => {
  const { logger, lines, format } = kitFor(ours);
  logger({ format: format.printf(({ message, stack }) => stack ?? message) }).error(
    failure('gone'),
    { id: 1 },
  );
  expect(lines).toEqual([expect.stringContaining('at pool')]);
});

test.each([
  ['text', (info) => ({ ...info, message: 'withheld' })],
  ['an Error', (info) => (info.message instanceof Error ? { ...info, message: 'failed' } : info)],
])('a format that replaces %s as the message hides its properties too', async (kind, replace) => {
  await same(({ logger, format }) => {
    for (const before of [[], [format.errors()]].slice(0, kind === 'text' ? 2 : 1))
      logger({ format: format.combine(...before, format(replace)(), format.json()) }).error(
        failure('pw hunter2', { token: 'hunter2' }),
        { id: 1 },
      );
  });
});

test('a format that only looks for an Error as the message leaves the repairs', () => {
  const { logger, lines, format } = kitFor(ours);
  const look = format((info) => ({ ...info, isError: info.message instanceof Error }));
  logger({ format: format.combine(look(), format.json()) }).error(failure('gone'), { id: 1 });
  expect(JSON.parse(lines[0])).toMatchObject({
    isError: true,
    message: 'gone',
    stack: expect.stringContaining('at pool'),
  });
});
