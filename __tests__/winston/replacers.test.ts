import { kitFor, ours, real, same } from './both';

const MESSAGE = Symbol.for('message');
const scrub = (text) => text.replaceAll('hunter2', '***');
class Refused extends Error {
  code = 'E_REFUSED';
}

test.each([
  ['keeps its name', (value) => ({ name: value.name, code: value.code })],
  ['scrubs its parts', ({ message, stack }) => ({ message: scrub(message), stack: scrub(stack) })],
  ['asks for its class', (value) => value instanceof Refused],
])('a JSON replacer that %s sees an Error, as in winston', (_, replace) => {
  const replacer = (key, value) => (value instanceof Error ? replace(value) : value);
  const err = new Refused('pw hunter2');
  const [expected, lines] = [real, ours].map(({ createLogger, format, Transport }) => {
    const texts = [];
    const log = (info, next) => next(void texts.push(info[MESSAGE]));
    for (const one of [
      format.json({ replacer }),
      format.printf((info) => JSON.stringify(info, replacer)),
    ])
      createLogger({ format: one, transports: [new Transport({ log })] }).error('failed', { err });
    return texts;
  });
  expect(lines).toHaveLength(2);
  expect(lines).toEqual(expected);
});

test('a replacer of json() that scrubs the message leaves no stack to show it, as in winston', () => {
  const replacer = (key, value) => (key === 'message' ? scrub(value) : value);
  const [expected, lines] = [real, ours].map(({ createLogger, format, Transport }) => {
    const texts = [];
    const log = (info, next) => next(void texts.push(info[MESSAGE]));
    createLogger({ format: format.json({ replacer }), transports: [new Transport({ log })] })
      .error(new Refused('pw hunter2'))
      .error('pw hunter2', { err: new Refused('pw hunter2') });
    return texts;
  });
  expect(lines.join()).not.toContain('hunter2');
  expect(lines[1]).toBe(expected[1]);
});

describe.each([
  ['its name', ({ name }) => ({ name })],
  ['its name and message', ({ name, message }) => ({ name, message })],
  ['its message and stack', ({ message, stack }) => ({ message, stack })],
  ['a text', () => 'an error'],
  ['a scrubbed message', ({ message }) => ({ message: message.replace('gone', '***') })],
])('a replacer that leaves of an Error %s', (_, pick) => {
  const replacer = (_key, value) => (value instanceof Error ? pick(value) : value);
  const error = () =>
    Object.assign(new Error('db gone'), {
      code: 7,
      stack: 'Error: db gone\n    at pool (db.js:1:1)',
    });

  test.each([
    ['alone', () => []],
    ['behind timestamp()', (format) => [format.timestamp({ format: () => 'now' })]],
    ['behind errors()', (format) => [format.errors({ stack: true })]],
  ])('keeps the level and the fields of error(err, fields), %s', (_, before) =>
    same(({ logger, format }) => {
      const chain = format.combine(...before(format), format.json({ replacer }));
      logger({ format: chain, defaultMeta: { service: 'shop' } }).error(error(), { id: 1 });
    }),
  );
});

test('a replacer that hides Errors hides one whose text a format has decorated', () => {
  const { logger, lines, format } = kitFor(ours);
  const tag = format((info) =>
    Object.assign(info, typeof info.message === 'string' && { message: `[db] ${info.message}` }),
  );
  const replacer = (_key, value) => (value instanceof Error ? { name: value.name } : value);
  logger({ format: format.combine(tag(), format.json({ replacer })) }).error(new Error('bad pw1'), {
    id: 1,
  });
  expect(lines).toEqual([expect.not.stringContaining('pw1')]);
});
