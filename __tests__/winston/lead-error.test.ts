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

const hide = (text) => text.replaceAll('hunter2', '***');

test.each([
  [
    'a format',
    inJson((info) => {
      const text = info.message;
      if (typeof text === 'string') info.message = hide(text);
      return { ...info, isError: text instanceof Error };
    }),
  ],
  [
    'a printf',
    (format) =>
      format.printf(({ message }) => (message instanceof Error ? message.message : hide(message))),
  ],
])('%s that scrubs only text, and knows of Errors, gets the text', (_, make) => {
  const { logger, lines, format } = kitFor(ours);
  logger({ format: make(format) }).error(failure(), { id: 1 });
  expect(lines[0]).toContain('pw ***');
  expect(lines[0]).not.toContain('hunter2');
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
