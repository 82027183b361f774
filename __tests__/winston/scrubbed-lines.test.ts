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
