import fc from 'fast-check';
import { MESSAGE, freezeTime, kitFor, ours, real } from './both';

// The generators leave out only what docs/from-winston.md lists as a difference.

freezeTime();

const word = fc.constantFrom(
  'paid',
  'a b',
  'é',
  '日本',
  '😀',
  '"',
  '\\',
  "it's",
  '{x}',
  '$&',
  '\t',
  '',
);
const text = fc.array(word, { maxLength: 3 }).map((words) => words.join(''));
const primitive = fc.oneof(
  text,
  fc.integer(),
  fc.double(),
  fc.bigInt({ min: -9n, max: 2n ** 70n }),
  fc.constantFrom(true, false, null, undefined),
);

class Point {
  x = 1;
  nested = { y: [2] };
}

// Values are made anew for each library, because winston writes to them.
const fresh = (arbitrary) => arbitrary.map((value) => () => value);
const instance = fc.constantFrom(
  () => new Date(86_400_000),
  () => new Map([['k', 1]]),
  () => new Set([1]),
  () => Buffer.from('hi'),
  () => /a+/g,
  () => new Point(),
  () => new URL('https://example.com/a?b=1'),
);
const oddity = fc.constantFrom(
  () => ({ toJSON: () => 'custom' }),
  () => Object.assign(Object.create(null), { bare: true }),
  () => function named() {},
  () => Symbol.for('tag'),
  () => {
    const loop = { name: 'loop' };
    return Object.assign(loop, { loop });
  },
);
const objectOf = (keys, value) =>
  fc
    .uniqueArray(fc.tuple(fc.constantFrom(...keys), value), {
      maxLength: 3,
      selector: ([key]) => key,
    })
    .map((pairs) => () => Object.fromEntries(pairs.map(([key, make]) => [key, make()])));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fresh(primitive),
    instance,
    oddity,
    fc.array(tie('value'), { maxLength: 3 }).map((items) => () => items.map((make) => make())),
    objectOf(['id', 'level', 'message', '7', 'a.b'], tie('value')),
  ),
}));
const fields = objectOf(['user', 'z', '0', 'a b', 'label', 'timestamp', 'metadata', 'ms'], value);
const level = fc.constantFrom('error', 'warn', 'info', 'http', 'verbose', 'debug', 'silly');
const filled = text.filter(Boolean);

const shape = (parts, call) => fc.tuple(level, ...parts).map((all) => (log) => call(log, ...all));
const placeholder = fc.constantFrom('%s', '%d', '%i', '%f', '%j', '%o', '%O');
const interpolation = fc
  .array(
    fc.tuple(
      placeholder,
      fc.oneof(
        fresh(primitive.filter((one) => typeof one !== 'bigint')),
        fc.constant(() => [1, { a: 2 }]),
      ),
    ),
    { minLength: 1, maxLength: 3 },
  )
  .map((pairs) => () => [
    pairs.map(([mark]) => mark).join(' 100%% '),
    ...pairs.map(([, make]) => make()),
  ]);

const call = fc.oneof(
  shape([], (log, name) => log[name]()),
  shape([primitive], (log, name, message) => log[name](message)),
  shape([fields], (log, name, make) => log[name](make())),
  shape([instance], (log, name, make) => log[name](make())),
  shape([filled, fields], (log, name, message, make) => log[name]({ ...make(), message })),
  shape([primitive, fields], (log, name, message, make) => log[name](message, make())),
  shape([text, instance], (log, name, message, make) => log[name](message, make())),
  shape([text, primitive, primitive], (log, name, ...args) => log[name](...args)),
  shape([text, text, fields], (log, name, message, more, make) =>
    log[name](message, { message: more, ...make() }),
  ),
  shape([text, fields], (log, name, message, make) =>
    log[name](message, { ...make(), level: 'x' }),
  ),
  shape([fields, fields], (log, name, first, second) => log[name](first(), second())),
  shape([text, fields], (log, name, message, make) => log[name](message, make(), 7)),
  shape([interpolation], (log, name, make) => log[name](...make())),
  shape([fields], (log, name, make) => log[name]('got %j', make())),
  shape([text, filled], (log, name, message, reason) => {
    const error = Object.assign(new TypeError(reason), { stack: 'TypeError\tat here', code: 'E1' });
    log[name](message, error);
  }),
  shape([primitive], (log, name, message) => log.log(name, message)),
  shape([fields], (log, name, make) => log.log(name, make())),
  shape([text, fields], (log, name, message, make) => log.log(name, message, make())),
  shape([interpolation], (log, name, make) => log.log(name, ...make())),
  shape([text, fields], (log, name, message, make) => log.log({ message, ...make(), level: name })),
  shape([text, fields], (log, name, message, make) =>
    log.write({ level: name, ...make(), message }),
  ),
  shape([fields], (log, name, make) => log.startTimer().done({ ...make(), level: name })),
  shape([filled, fields], (log, name, id, make) =>
    log.profile(id).profile(id, { level: name, ...make() }),
  ),
);

const step = fc.constantFrom(
  (format) => format.align(),
  (format) => format.errors({ stack: true, cause: true }),
  (format) => format.label({ label: 'shop' }),
  (format) => format.label({ label: 'shop', message: true }),
  (format) => format.metadata(),
  (format) => format.metadata({ key: 'extra', fillWith: ['user'] }),
  (format) => format.padLevels(),
  (format) => format.splat(),
  (format) => format.timestamp(),
  (format) => format.timestamp({ format: 'YYYY-MM-DD HH:mm', alias: 'at' }),
  (format) => format.colorize(),
  (format) => format.uncolorize(),
  (format) => format((info) => info.user === undefined && info)(),
  (format) => format((info) => ({ ...info, keys: Object.keys(info).join() }))(),
);
const last = fc.constantFrom(
  (format) => format.json(),
  (format) => format.json({ space: 1, deterministic: false }),
  (format) => format.logstash(),
  (format) => format.prettyPrint(),
  (format) => format.simple(),
  (format) => format.cli({ levels: real.config.npm.levels }),
  (format) =>
    format.printf(
      ({ level, message, ...rest }) => `${level}|${String(message)}|${Object.keys(rest)}`,
    ),
);
const chain = fc.tuple(fc.array(step, { maxLength: 3 }), last).map(
  ([steps, end]) =>
    (format) =>
      format.combine(...[...steps, end].map((make) => make(format))),
);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const program = fc.record({
  level: maybe(level),
  format: maybe(chain),
  own: fc.record({ level: maybe(level), format: maybe(chain) }),
  defaultMeta: maybe(objectOf(['service', 'pid'], value)),
  children: fc.tuple(
    maybe(objectOf(['requestId', 'b'], value)),
    maybe(objectOf(['step', 'b'], value)),
  ),
  calls: fc.array(call, { minLength: 1, maxLength: 4 }),
});

/** What a third-party transport and a built-in one are given. A format may throw, as on a BigInt. */
function run(winston, { level, format, own, defaultMeta, children, calls }, isBuiltIn) {
  const { lines, sink } = kitFor(winston);
  const options = { level: own.level, format: own.format?.(winston.format) };
  const write = (info, next) => (lines.push(info[MESSAGE]), next());
  const transport = isBuiltIn ? sink(options) : new winston.Transport({ ...options, log: write });
  const root = winston.createLogger({
    level,
    format: format?.(winston.format),
    defaultMeta: defaultMeta?.(),
    transports: [transport],
  });
  root.on('error', () => {});
  const log = children.reduce((parent, make) => (make ? parent.child(make()) : parent), root);
  for (const one of calls) one(log);
  return lines;
}

function runOnWinston(given, isBuiltIn) {
  try {
    return run(real, given, isBuiltIn);
  } catch {
    return undefined;
  }
}

test.each([
  ['a third-party transport', false],
  ['a built-in transport', true],
])(
  '%s gets the bytes that it gets from winston, for any calls, values and formats',
  (_, isBuiltIn) => {
    let compared = 0;
    fc.assert(
      fc.property(program, (given) => {
        const actual = run(ours, given, isBuiltIn);
        const expected = runOnWinston(given, isBuiltIn);
        fc.pre(expected !== undefined);
        // simple() and cli() indent further lines, which only an inspected value brings here.
        const unindent = (lines) => lines.map((line) => line.replace(/(\n|\\n) */g, '$1'));
        expect(unindent(actual)).toEqual(unindent(expected));
        compared += expected.length;
      }),
      { numRuns: Number(process.env.TEST_RUNS ?? 500) },
    );
    expect(compared).toBeGreaterThan(300);
  },
);

test('any set of levels filters as it does in winston', () => {
  const name = fc.constantFrom(
    'error',
    'warn',
    'info',
    'debug',
    'audit',
    'trace',
    'fatal',
    'email',
    'LOUD',
    'crit',
  );
  const sets = fc.uniqueArray(fc.tuple(name, fc.integer({ min: 0, max: 6 })), {
    minLength: 1,
    selector: ([key]) => key,
  });
  fc.assert(
    fc.property(sets, fc.nat(), fc.nat(), (pairs, first, second) => {
      const names = pairs.map(([key]) => key);
      const [expected, actual] = [real, ours].map((winston) => {
        const { lines, logger, sink } = kitFor(winston);
        const log = logger({
          levels: Object.fromEntries(pairs),
          level: names[first % names.length],
          transports: [sink(), sink({ tag: 'own ', level: names[second % names.length] })],
        });
        for (const level of names) log[level]('m', { on: log.isLevelEnabled(level) });
        return [log.level, ...lines];
      });
      expect(actual).toEqual(expected);
    }),
    { numRuns: 300 },
  );
});
