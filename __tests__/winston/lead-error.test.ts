import { types } from 'node:util';
import { kitFor, ours, outputOf, real, same } from './both';

class DbError extends Error {}
const failure = () =>
  Object.assign(new DbError('pw hunter2'), {
    stack: 'Error: pw hunter2\n    at pool (db.js:1:1)',
    token: 'hunter2',
  });
const isErr = (value) => value instanceof Error;
const inJson = (change) => (format) => format.combine(format(change)(), format.json());
const replacing = (shown) => (format) =>
  format.json({ replacer: (key, value) => (key && isErr(value) ? shown(value) : value) });

const hiders = {
  'a variable': inJson((info) => {
    const text = info.message;
    return text instanceof Error ? { ...info, message: 'failed' } : info;
  }),
  'a renamed parameter': inJson(({ message: what, ...rest }) => ({
    ...rest,
    message: what instanceof DbError ? 'failed' : what,
  })),
  'a helper': inJson((info) => (isErr(info.message) ? { ...info, message: 'failed' } : info)),
  "Node's own test": inJson((info) =>
    types.isNativeError(info.message) ? { ...info, message: 'failed' } : info,
  ),
  'a printf': (format) => format.printf(({ message }) => (isErr(message) ? 'failed' : message)),
  'a printf with the stack': (format) =>
    format.printf((info) => `${info.message instanceof Error ? 'failed' : ''} ${info.stack ?? ''}`),
  'a printf with the fields': (format) =>
    format.printf(
      ({ message, level, ...rest }) => `${isErr(message) ? 'failed' : ''} ${JSON.stringify(rest)}`,
    ),
  'a replacer that gives text': replacing(() => 'failed'),
  'a replacer that gives nothing': replacing(() => undefined),
  'a replacer that gives a summary': replacing(({ name }) => ({ name })),
  'a replacer that scrubs': replacing(({ message }) => message.replace('hunter2', '***')),
};

test.each(Object.keys(hiders))('an Error as the message stays hidden by %s', async (name) => {
  const lines = await same(({ logger, sink, format }) => {
    const make = () => hiders[name](format);
    logger({ format: make() }).error(failure(), { id: 1 });
    logger({ format: make() }).child({ part: 'db' }).log('warn', failure(), { id: 2 });
    const passing = format((info) => info);
    logger({ format: passing(), transports: [sink({ format: make() })] }).error(failure(), {
      id: 3,
    });
  });
  expect(lines).toHaveLength(3);
  expect(lines.join()).not.toContain('hunter2');
});

test('a printf that prints the stack of an Error as the message gets it', async () => {
  const [line] = await same(({ logger, format }) => {
    const show = format.printf(({ message }) => (isErr(message) ? message.stack : message));
    logger({ format: show }).error(failure(), { id: 1 });
  });
  expect(line).toContain('at pool');
});

test('a format that tests another value for an Error still gets the text, and runs once', () => {
  const { logger, format } = kitFor(ours);
  const seen = [];
  const look = format((info) => (seen.push([isErr(info.err), info.message]), info));
  logger({ format: format.combine(look(), format.json()) }).error(failure(), { id: 1 });
  expect(seen).toEqual([[false, 'pw hunter2']]);
});

test('a replacer that shows errors leaves the text as the message', async () => {
  const program = ({ logger, format }) =>
    logger({ format: replacing(({ message }) => ({ message }))(format) }).error(failure(), {
      id: 1,
    });
  const [[theirs], [mine]] = [await outputOf(real, program), await outputOf(ours, program)];
  expect(JSON.parse(theirs).message).toEqual({ message: 'pw hunter2' });
  expect(JSON.parse(mine).message).toBe('pw hunter2');
});
