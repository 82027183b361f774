import * as logform from 'logform';
import * as huelog from '../../src';
import { LEVEL, MESSAGE, SPLAT, freezeTime, kitFor, ours, real, same } from './both';

freezeTime();

const SECRET = 'hunter2';
const hide = (text) => text.replaceAll(SECRET, '***');
const failure = (text = `GET /?pin=${SECRET}`, options = undefined) =>
  Object.assign(new Error(text, options), { stack: `Error: ${text}\n    at pool (db.js:1:1)` });
const failed = `failed: GET /?pin=${SECRET}`;
const login = () => ({ user: 'kim', pin: SECRET });

/** Scrubs every text that it can list. With `inPlace` it writes to what it is given. */
function walk(value, inPlace, keys = Object.keys) {
  if (typeof value === 'string') return hide(value);
  if (typeof value !== 'object' || value === null) return value;
  const target = inPlace ? value : Array.isArray(value) ? [] : {};
  for (const key of keys(value)) target[key] = walk(value[key], inPlace, keys);
  if (value instanceof Error) target.message = hide(value.message);
  return target;
}
const withSymbols = (value) => [...Object.keys(value), ...Object.getOwnPropertySymbols(value)];
const text = ({ message }) => hide(message instanceof Error ? message.message : String(message));
const symbols = (info) => ({ [LEVEL]: info[LEVEL], [SPLAT]: info[SPLAT] });
const edit = (change) => (info) => (change(info), info);
const hideArgument = (value) =>
  value instanceof Error ? { reason: hide(value.message) } : walk(value, false);

// Each kind of scrubber, with the calls that have the secret in a place that it looks at.
const inMessage = {
  'an error': (log) => log.error(failure()),
  'an error with a cause': (log) => log.error(failure(failed, { cause: failure() })),
  'an AggregateError': (log) => log.error(new AggregateError([failure()], failed)),
  'an error, then fields': (log) => log.error(failure(), { id: 1 }),
  'an error as the entry': (log) => log.log('error', failure()),
  "an error as an entry's message": (log) => log.log({ level: 'error', message: failure() }),
  'an error after the message': (log) => log.error('x', failure(failed, { cause: failure() })),
  'an error after fields': (log) => log.error(failed, { id: 1 }, failure()),
  'an error among the fields': (log) => log.error(failed, { err: failure() }),
  'an error with the same text': (log) => log.error(failure().message, { err: failure() }),
  'an error deep in the fields': (log) => log.error(failed, { all: [{ err: failure() }] }),
  "an error among a child's fields": (log) => log.child({ err: failure() }).error(failed),
  'a timer': (log) => log.startTimer().done({ message: failed, err: failure() }),
};
const inSplat = {
  'an error after fields': (log) => log.error('x', { id: 1 }, failure()),
  'two errors after a value': (log) => log.error('x %d', 1, failure(), failure()),
  'fields after a value': (log) => log.info('n %d', 1, login()),
  'fields after fields': (log) => log.info('m', { pin: 'none' }, login()),
  'nested fields after a value': (log) => log.info('m', 1, { session: login() }),
};
const inFields = {
  'an error beside a field': (log) => log.error('x', { ...login(), err: failure() }),
  'an error after a field': (log) => log.error('x', login(), failure()),
  "an error's own property": (log) => log.error(Object.assign(failure(failed), login())),
};
const kinds = [
  [
    inMessage,
    {
      'assigns the message': edit((info) => (info.message = text(info))),
      'replaces the message': edit((info) => (info.message = 'withheld')),
      'deletes the message': edit((info) => delete info.message),
      'returns a spread': (info) => ({ ...info, message: text(info) }),
      'moves the message': ({ message, ...rest }) => ({ ...rest, msg: text({ message }) }),
      'picks keys': (info) => {
        const { level, err, error, cause } = info;
        return { ...symbols(info), level, err, error, cause, message: text(info) };
      },
      'goes through JSON': (info) => ({
        ...JSON.parse(JSON.stringify(info)),
        ...symbols(info),
        message: text(info),
      }),
      'clones the fields': (info) => ({
        ...structuredClone({ ...info }),
        ...symbols(info),
        message: text(info),
      }),
      'prints it too': edit((info) => {
        info.message = text(info);
        info[MESSAGE] = JSON.stringify({ ...info });
      }),
    },
  ],
  [
    inSplat,
    {
      'maps the splat': edit((info) => (info[SPLAT] = info[SPLAT].map(hideArgument))),
      'maps it into a spread': (info) => ({ ...info, [SPLAT]: info[SPLAT].map(hideArgument) }),
      'assigns its items': edit(({ [SPLAT]: all }) =>
        all.forEach((value, at) => (all[at] = hideArgument(value))),
      ),
      'writes into its items': edit((info) => walk(info[SPLAT], true)),
      'empties it': edit((info) => (info[SPLAT].length = 0)),
      'deletes it': edit((info) => delete info[SPLAT]),
      'leaves it out': ({ [SPLAT]: _, ...rest }) => rest,
    },
  ],
  [
    { ...inMessage, ...inSplat, ...inFields },
    {
      'walks all in place': (info) => walk(info, true, withSymbols),
      'walks the fields in place': (info) => walk(info, true),
      'copies all': (info) => walk(info, false, withSymbols),
      'replaces in its JSON': (info) => ({
        ...JSON.parse(hide(JSON.stringify(info))),
        [LEVEL]: info[LEVEL],
      }),
    },
  ],
];

const rest = ({ level, message, ...fields }) => `${level} ${message} ${JSON.stringify(fields)}`;
const chains = {
  json: (format, scrub) => [scrub, format.json()],
  simple: (format, scrub) => [scrub, format.simple()],
  logstash: (format, scrub) => [scrub, format.logstash()],
  prettyPrint: (format, scrub) => [scrub, format.prettyPrint()],
  printf: (format, scrub) => [scrub, format.printf(rest)],
  'no printer': (_, scrub) => [scrub],
  'splat after': (format, scrub) => [scrub, format.splat(), format.json()],
  'splat before': (format, scrub) => [format.splat(), scrub, format.json()],
  'errors before': (format, scrub) => [format.errors(), scrub, format.json()],
  'errors after': (format, scrub) => [scrub, format.errors(), format.json()],
  'metadata before': (format, scrub) => [format.metadata(), scrub, format.json()],
  'metadata after': (format, scrub) => [scrub, format.metadata(), format.json()],
  'colorize before': (format, scrub) => [format.colorize(), scrub, format.simple()],
};
const placings = {
  logger: (format, steps) => [format.combine(...steps)],
  transport: (format, steps) => [format.combine(), format.combine(...steps)],
  both: (format, [first, ...others]) => [first, format.combine(...others)],
};

const placingFor = (call, chain) => Object.entries(placings)[(call.length + chain.length) % 3];

/** The text that a third-party transport gets, or undefined if there is none. */
function lineOf(winston, scrub, chain, place, call) {
  let line;
  const { format } = winston;
  const [outer, own] = place(format, chain(format, format(scrub)()));
  const log = (info, next) => ((line = info[MESSAGE]), next());
  const transports = [new winston.Transport({ format: own, log })];
  try {
    call(winston.createLogger({ format: outer, transports }).on('error', () => {}));
  } catch {
    // winston lets a format's exception through.
  }
  return line;
}

describe.each(kinds.flatMap(([calls, all]) => Object.entries(all).map((one) => [...one, calls])))(
  'a format that %s',
  (_, scrub, calls) => {
    test('hides all that it hides in winston', () => {
      const leaks = [];
      let hidden = 0;
      for (const [callName, call] of Object.entries(calls))
        for (const [chainName, chain] of Object.entries(chains))
          for (const [placeName, place] of [placingFor(callName, chainName)]) {
            const expected = lineOf(real, scrub, chain, place, call);
            if (expected === undefined || expected.includes(SECRET)) continue;
            // splat() has left the scrubber nothing.
            if (calls === inSplat && chainName === 'splat before') continue;
            hidden++;
            const line = lineOf(ours, scrub, chain, place, call);
            if (!line || line.includes(SECRET))
              leaks.push(`${callName}, ${chainName}, ${placeName}: ${line}`);
          }
      expect(leaks).toEqual([]);
      expect(hidden).toBeGreaterThan(15);
    });
  },
);

describe('a scrubbed record has the bytes that it has in winston', () => {
  const scrub = edit((info) => {
    info.message = text(info);
    info[SPLAT] &&= info[SPLAT].map(hideArgument);
  });
  const { 'an error, then fields': _, 'an AggregateError': __, ...calls } = inMessage;

  test.each([
    ['without the stack', {}],
    ['with the stack that the program asks for', { stack: true }],
  ])('%s', async (_, options) => {
    await same(({ logger, format }) => {
      const log = logger({
        format: format.combine(format.errors(options), format(scrub)(), format.json()),
      });
      for (const call of [...Object.values(calls), inSplat['an error after fields']]) call(log);
    });
  });

  test('where printf scrubs the message and prints the rest', async () => {
    const lines = await same(({ logger, format }) => {
      const shape = format.printf(
        ({ level, message, ...fields }) => `${text({ message })} ${JSON.stringify(fields)}`,
      );
      const log = logger({ format: shape });
      log.error(failure()).error(failed, { id: 1 }, failure());
      log.error(failure().message, { err: failure() });
    });
    expect(lines.join()).not.toContain(SECRET);
  });

  test.each([
    ['an object', { pin: SECRET }, '***'],
    ['a list', [{ pin: 1234 }], '***'],
    ['a number', 1234, '****'],
    ['an object, by null', { pin: SECRET }, null],
  ])('where a format masks %s', async (_, login, mask) => {
    await same(({ logger, format }) => {
      const shape = format.combine(format(edit((info) => (info.login = mask)))(), format.json());
      logger({ format: shape }).error('x', { login, err: failure() });
    });
  });

  test("where a format deletes the stack of a field's error", async () => {
    await same(({ logger, format }) => {
      const shape = format.combine(format(edit((info) => delete info.err.stack))(), format.json());
      logger({ format: shape }).error('x', { err: failure('gone', { cause: failure() }) });
    });
  });

  test('where a format deletes the stack', async () => {
    await same(({ logger, format }) => {
      const shape = format.combine(format(edit((info) => delete info.stack))(), format.json());
      logger({ format: shape }).error('x', failure('gone', { cause: failure() }));
    });
  });

  test('where a transport with a _write of its own applies the format', async () => {
    await same(({ winston, logger, format, note }) => {
      class Own extends winston.Transport {
        _write(...args) {
          super._write(...args);
        }
      }
      const log = (info, next) => (note(info[MESSAGE]), next());
      const transport = new Own({ log, format: format.combine(format(scrub)(), format.json()) });
      logger({ transports: [transport] }).error(failed, { err: failure() }, failure());
    });
  });

  test('where a wrapper of write scrubs', async () => {
    const wrappers = [scrub, (info) => walk(info, true, withSymbols)];
    const lines = await same(({ logger, format }) => {
      for (const wrapper of wrappers) {
        const log = logger({ format: format.combine(format.splat(), format.json()) });
        const { write } = log;
        log.write = (info) => write.call(log, wrapper(info));
        log.info('as %s', SECRET).info('m', 1, { session: login() });
        log.error(failed, { err: failure() });
        if (wrapper !== scrub) log.child({ session: login() }).info('m');
      }
    });
    expect(lines.join()).not.toContain(SECRET);
  });
});

describe('whose the formats are decides what shows', () => {
  const { format } = ours;
  const idle = () => format((info) => info)();
  class Own extends ours.Logger {
    _transform(...args) {
      super._transform(...args);
    }
  }
  const wrapping = (name) => (kit) => {
    const log = kit.logger();
    const inner = log[name];
    log[name] = (...args) => inner.apply(log, args);
    return log;
  };
  const json = (...before) => format.combine(...before, format.json());
  const programs = {
    'a function': ({ logger }) => logger({ format: json(idle()) }),
    'a chain within a chain': ({ logger }) => logger({ format: json(format.combine(idle())) }),
    printf: ({ logger }) => logger({ format: format.printf((info) => JSON.stringify(info)) }),
    'a replacer': ({ logger }) => logger({ format: format.json({ replacer: (_, is) => is }) }),
    'a format straight from logform': ({ logger }) => logger({ format: logform.format.json() }),
    'a stock format that was patched': ({ logger }) => {
      const [patched, { transform }] = [format.json(), format.json()];
      return logger({ format: Object.assign(patched, { transform }) });
    },
    'a format on another transport': ({ logger, sink }) =>
      logger({ transports: [sink(), sink({ format: json(idle()), silent: true })] }),
    'a format that is assigned later': ({ logger }) =>
      Object.assign(logger().debug('earlier'), { format: json(idle()) }),
    'a wrapper of log': wrapping('log'),
    'a wrapper of write': wrapping('write'),
    'a subclass with a _transform': ({ sink }) => new Own({ transports: [sink()] }),
  };
  const stacksOf = (make) => {
    const kit = kitFor(ours);
    const log = make(kit);
    for (const one of [log, log.child({ id: 1 })]) {
      one.error(failure(), { id: 1 }).error('x', { err: failure() });
      one.error('n %d', 1, failure()).error('x', { id: 1 }, failure());
    }
    expect(kit.lines).toHaveLength(8);
    return kit.lines.filter((line) => line.includes('at pool')).length;
  };

  test.each(Object.keys(programs))("with %s of the program's, errors show as in winston", (name) =>
    expect(stacksOf(programs[name])).toBe(0),
  );

  test('with stock formats alone they show whole, also once the others are gone', () => {
    const stock = json(format.timestamp({ format: () => 'now' }), format.plain(), format.ms());
    expect(stacksOf(({ logger }) => logger({ format: stock }))).toBe(8);
    const changed = (kit) => Object.assign(programs.printf(kit).debug('x'), { format: json() });
    expect(stacksOf(changed)).toBe(8);
  });
});

describe('format.errors({ deep: true })', () => {
  const { format } = ours;
  class Holder {
    constructor(public error) {}
  }
  const calls = {
    ...inMessage,
    'an error after a value': (log) => log.error('x %d', 1, failure()),
    'an error on a child': (log) => log.child({ id: 1 }).error(failure()),
    'an AggregateError after the message': (log) => log.error('x', new AggregateError([failure()])),
    'an error in an instance': (log) => log.error('x', { holder: new Holder(failure()) }),
  };
  const scrub = format((info) => walk(info, true));

  describe.each([
    ['huelog/winston', ours],
    ['huelog', huelog],
    ['plain winston', real],
  ])('in %s', (_, library) => {
    test.each(Object.keys(calls))('lets a scrubber see all of %s', (name) => {
      for (const before of [[], [format.splat()]]) {
        const { logger, lines } = kitFor(library);
        const chain = [...before, format.errors({ deep: true }), scrub(), format.splat()];
        calls[name](logger({ format: format.combine(...chain, format.json()) }));
        // logform's splat() has taken a later Error apart before any format could see it.
        if (before.length > 0 && /after/.test(name)) continue;
        expect(lines).toEqual([expect.stringContaining('pin=***\\n    at pool')]);
        expect(lines[0]).not.toContain(SECRET);
      }
    });
  });

  test("obeys an Error's toJSON, and leaves what holds no error as it is", () => {
    class Quiet extends Error {
      toJSON = () => ({ code: 7 });
    }
    const seen = [];
    const look = format((info) => void seen.push({ ...info }));
    const log = kitFor(ours).logger({
      format: format.combine(format.errors({ deep: true }), look()),
    });
    const [at, holder] = [new Date(0), new Holder(1)];
    log.error(new Quiet(SECRET)).error('x', { err: new Quiet(SECRET), at, holder });
    expect(seen).toMatchObject([{ level: 'error', code: 7 }, { err: { code: 7 } }]);
    expect([seen[1].at, seen[1].holder]).toStrictEqual([at, holder]);
    expect(JSON.stringify(seen)).not.toContain(SECRET);
  });
});

test('what a wrapper of write adds deep inside a value is redacted', () => {
  const { logger, lines } = kitFor(ours);
  const log = logger({ redact: ['pin'] });
  const write = log.write.bind(log);
  log.write = (info) => ((info.user.pin = SECRET), write(info));
  log.info('m', { user: {} });
  expect(lines).toEqual(['{"level":"info","message":"m","user":{"pin":"[REDACTED]"}}']);
});
