import { types } from 'node:util';
import fc from 'fast-check';
import { MESSAGE, freezeTime, ours, real } from './both';

// With a format of the program's, each format gets winston's info and each transport winston's line.
// winston's side is given the three repairs by other means: see `repairs` below.

freezeTime();

const TAG = Symbol('tag');
/** Stands for a stray "%" on winston's side. */
const PERCENT = '\u2030';

class Order {
  id = 7;
  lines = [{ sku: 'a' }];
}
class Login extends Order {
  message = 'in';
  toJSON() {
    return { id: this.id };
  }
}
class Refusal extends Error {
  code = 'E_NO';
}
class Quiet extends Error {
  toJSON() {
    return { code: 'E_QUIET' };
  }
}

// Values are made anew for each library, because winston writes to them.
const stacked = (error) => Object.assign(error, { stack: `Error: ${error.message}\n    at run` });
const error = fc.constantFrom(
  () => stacked(new Error('boom')),
  () => stacked(new Error()),
  () => stacked(new TypeError('50%off', { cause: stacked(new Error('root')) })),
  () => stacked(new Refusal('no')),
  () => stacked(new Quiet('secret')),
  () => stacked(new AggregateError([stacked(new Error('one'))], 'all')),
  () => Object.assign(stacked(new Error('x')), { status: 502, body: { a: [1] }, [TAG]: 1 }),
  () => Object.defineProperty(stacked(new Error('y')), 'hidden', { value: { b: 2 } }),
);
const instance = fc.constantFrom(
  () => new Order(),
  () => Object.assign(new Order(), { message: 'ordered' }),
);
const builtIn = fc.constantFrom(
  () => new Date(0),
  () => new Map([['k', 1]]),
  () => Buffer.from('hi'),
  () => [1, { a: 2 }],
);
// Only as fields, and in JSON: elsewhere winston shows what these hide.
const withToJSON = fc.constantFrom(
  () => new Login(),
  () => Object.assign(['key'], { toJSON: () => '[1 key]' }),
);
const text = fc.constantFrom('paid', '', 'a b', '100% sure', 'é"\\').map((is) => () => is);
const primitive = fc.oneof(
  text,
  fc.constantFrom(0, 7, 1.5, true, null, undefined).map((is) => () => is),
);
const objectOf = (keys, value) =>
  fc
    .uniqueArray(fc.tuple(fc.constantFrom(...keys), value), {
      maxLength: 3,
      selector: ([key]) => key,
    })
    .map((pairs) => () => Object.fromEntries(pairs.map(([key, make]) => [key, make()])));
const leaf = fc.oneof(primitive, error, instance, builtIn, withToJSON);
const value = fc.oneof(leaf, objectOf(['inner', 'err', TAG], leaf));
const fields = objectOf(['user', 'err', 'error', 'message', 'level', 'stack', 'cause', TAG], value);
const argument = fc.oneof(primitive, error, instance, builtIn, fields);
const record = fc.oneof(error, instance, fields);
const template = fc.constantFrom('%s', 'got %j', '%d of %o', '%O %s').map((is) => () => is);
const level = fc.constantFrom('error', 'warn', 'info');

const shape = (name, parts, run) =>
  fc.tuple(level, ...parts).map(([level, ...makers]) => {
    const make = () => makers.map((maker) => maker());
    const call = (log, percent) => run(log, level, make(), percent);
    return Object.assign(call, { [fc.toStringMethod]: () => `${name} ${fc.stringify(make())}` });
  });
const list = (item, minLength) =>
  fc.array(item, { minLength, maxLength: 3 }).map((all) => () => all.map((make) => make()));

const call = fc.oneof(
  shape('method', [list(argument, 0)], (log, name, [args]) => log[name](...args)),
  shape('method', [text, list(argument, 1)], (log, name, [one, rest]) => log[name](one, ...rest)),
  shape('method', [error, list(argument, 0)], (log, name, [one, rest]) => log[name](one, ...rest)),
  shape('method', [template, list(argument, 1)], (log, name, [one, rest]) =>
    log[name](one, ...rest),
  ),
  shape('log', [argument, list(argument, 1)], (log, name, [one, rest]) =>
    log.log(name, one, ...rest),
  ),
  shape('log', [fc.oneof(primitive, record)], (log, name, [one]) => log.log(name, one)),
  shape('entry', [record], (log, level, [one]) => log.log(Object.assign(one, { level }))),
  shape('write', [record], (log, level, [one]) => log.write(Object.assign(one, { level }))),
  shape('timer', [record], (log, level, [one]) =>
    log.startTimer().done(Object.assign(one, { level })),
  ),
  shape('stray', [objectOf(['user', 'err'], value)], (log, name, [one], percent) =>
    log[name](`GET /caf${percent}c3${percent}a9`, one),
  ),
);

const step = fc.constantFrom(
  (format) => format.errors(),
  (format) => format.errors({ stack: true, cause: true }),
  (format) => format.label({ label: 'shop', message: true }),
  (format) => format.metadata(),
  (format) => format.splat(),
  (format) => format.timestamp(),
  (format) => format.colorize(),
  (format) => format((info) => ({ ...info }))(),
  (format) => format((info) => !(info.message instanceof Refusal) && info)(),
);
const printer = fc.constantFrom(
  (format) => format.json(),
  (format) => format.json({ replacer: (_key, is) => (is instanceof Error ? is.name : is) }),
  (format) => format.logstash(),
  (format) => format.prettyPrint(),
  (format) => format.simple(),
  (format) => format.printf((info) => `${info.level} ${info.message} ${info.stack}`),
  (format) => format.printf((info) => JSON.stringify(info)),
);
const chain = fc.tuple(fc.array(step, { maxLength: 2 }), printer).map((all) => all.flat());
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const program = fc.record({
  outer: chain,
  own: maybe(chain),
  // The third repair is kept out of play by keys that nothing else has.
  defaultMeta: maybe(objectOf(['service', 'pid'], value)),
  children: fc.array(objectOf(['requestId', 'user', 'err'], value), { maxLength: 2 }),
  calls: fc.array(call, { minLength: 4, maxLength: 4 }),
});

/** All that a format could know a value by: its class, its properties, and which objects are one. */
function describe(value, seen = new Map()) {
  if (typeof value !== 'object' || value === null) return fc.stringify(value);
  if (seen.has(value)) return `same as ${seen.get(value)}`;
  seen.set(value, seen.size);
  const properties = Reflect.ownKeys(value).map((key) => {
    const isListed = Object.prototype.propertyIsEnumerable.call(value, key);
    const shown = typeof value[key] === 'function' ? 'function' : describe(value[key], seen);
    return `${isListed ? '' : 'hidden '}${String(key)}: ${shown}`;
  });
  const kind = `${value.constructor?.name}${types.isNativeError(value) ? '!' : ''}`;
  return `${kind}${'toJSON' in value ? '+toJSON' : ''} {${properties.join(', ')}}`;
}

/** The first two repairs, as a format for winston. */
const repairs = real.format((info) => {
  const { message } = info;
  if (typeof message === 'string' && message.includes(PERCENT))
    info.message = message.replaceAll(PERCENT, '%');
  if (info instanceof Error && !info.toJSON && message && !Object.keys(info).includes('message')) {
    delete info.message;
    info.message = message;
  }
  return info;
});

/** What formats and a transport get from one call. winston throws where huelog reports. */
function run(winston, { outer, own, defaultMeta, children }, call) {
  const { format } = winston;
  const got = [];
  const look = (place) => format((info) => (got.push(`${place} ${describe(info)}`), info))();
  const combine = (steps, ...first) => format.combine(...first, ...steps.map((is) => is(format)));
  const transport = new winston.Transport({
    format: own && combine(own, look('transport')),
    log: (info, next) => (got.push(String(info[MESSAGE])), next()),
  });
  const root = winston.createLogger({
    format: combine(outer, ...(winston === real ? [repairs()] : []), look('logger')),
    defaultMeta: defaultMeta?.(),
    transports: [transport],
  });
  root.on('error', () => {});
  const log = children.reduce((parent, make) => parent.child(make()), root);
  call(log, winston === real ? PERCENT : '%');
  // simple() indents further lines, so that logged text cannot forge a record.
  return got.map((line) => line.replace(/(\n|\\n) */g, '$1'));
}

test('formats get the infos, and transports the bytes, that they get from winston', () => {
  let compared = 0;
  fc.assert(
    fc.property(program, (given) => {
      for (const one of given.calls) {
        const actual = run(ours, given, one);
        let expected;
        try {
          expected = run(real, given, one);
        } catch {
          continue;
        }
        // winston's splat() feeds the fields to a stray "%c". That is the second repair too.
        const isStray = actual[0]?.includes('%c3');
        if (isStray && String([given.outer, given.own]).includes('splat')) continue;
        const isInspected = /prettyPrint|colorize|cli|splat/.test(String([given.outer, given.own]));
        if (isInspected && /(Login|Array)\+toJSON/.test(actual[0])) continue;
        expect(actual).toEqual(expected);
        compared++;
      }
    }),
    { numRuns: Number(process.env.TEST_RUNS ?? 900) },
  );
  expect(compared).toBeGreaterThan(3000);
});
