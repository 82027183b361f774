import { inspect } from 'node:util';
import fc from 'fast-check';
import { createLogger, format, withContext } from '../../src';
import * as winston from '../../src/winston';
import { memory, thirdParty } from '../support/memory';
import { HOLDERS } from './holders';

// Stacks only make the outputs long.
Error.stackTraceLimit = 0;

const SECRET = 'hunter2';
const SPLAT = Symbol.for('splat');

const CALLS = {
  message: (log, value) => log.info(value),
  lazy: (log, value) => log.info(() => value),
  second: (log, value) => log.info('m', value),
  third: (log, value) => log.info('m', 1, value),
  field: (log, value) => log.info('m', { value }),
  placeholders: (log, value) => log.info('%s %j %o %O %d', ...Array(5).fill(value)),
  entry: (log, value) => log.log({ level: 'info', message: value }),
  splat: (log, value) => log.write({ level: 'info', message: '%o', [SPLAT]: [value] }),
  child: (log, value) => log.child({ value }).info('m'),
  'child of': (log, value) => log.child(value).info('m'),
  context: (log, value) => withContext({ value }, () => log.info('m')),
};

const FORMATS = [
  () => format.template(),
  () => format.template('%(message)r %(value)s %(value.password)s %(value.inner)s'),
  () => format.ndjson(),
  () => format.combine(format.splat(), format.json()),
  () => format.combine(format.errors({ stack: true, cause: true }), format.simple()),
  () => format.combine(format.metadata(), format.template()),
  () => format.prettyPrint(),
  () => format.logstash(),
];

/** All that any output gets of one call. */
function outputsOf(create, redact, call, value) {
  const outputs = FORMATS.map((make) => memory({ format: make() }));
  const { infos, transport } = thirdParty();
  const log = create({ redact, transports: [...outputs.map((one) => one.transport), transport] });
  log.on('error', () => {});
  CALLS[call](log, value);
  expect(infos).toHaveLength(1);
  const all = { depth: null, showHidden: true, showProxy: true };
  return [...outputs.flatMap(({ lines }) => lines), inspect(infos[0], all)].join('\n');
}

const holders = Object.keys(HOLDERS);

// The other two show only on some versions of Node, or in a careless copy.
test.each(holders.filter((name) => !/WeakRef|within a toJSON/.test(name)))(
  'a key in %s shows without a rule, and not with one',
  (name) => {
    const outputs = (redact) =>
      ['field', 'placeholders'].map((call) =>
        outputsOf(createLogger, redact, call, new Map([[1, HOLDERS[name]('password', SECRET)]])),
      );
    expect(outputs({ credentials: false }).join()).toContain(SECRET);
    expect(outputs({ paths: ['password'], credentials: false }).join()).not.toContain(SECRET);
  },
);

/** The default does not look for properties that no printer shows, on built-in values and classes, or behind a disguise. */
const ONLY_WITH_RULES =
  /symbol of|prototype$|hidden property|'s (symbol|property|class)|proxy|another tag|Date|Buffer|boxed|a custom inspection$/;

test('a secret in any structure reaches no output', () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...holders), { minLength: 1, maxLength: 4 }),
      fc.constantFrom(...Object.keys(CALLS)),
      fc.constantFrom(['password'], ['pass*'], true, undefined),
      fc.boolean(),
      (names, call, redact, isWinston) => {
        fc.pre(redact !== undefined || !names.some((name) => ONLY_WITH_RULES.test(name)));
        const value = names.reduce(
          (inner, name, depth) => HOLDERS[name](depth === 0 ? 'Password' : 'inner', inner),
          SECRET,
        );
        const create = isWinston ? winston.createLogger : createLogger;
        expect(outputsOf(create, redact, call, value)).not.toContain(SECRET);
      },
    ),
    { numRuns: Number(process.env.TEST_RUNS ?? 150) },
  );
});

test.each(['message', 'entry', 'second', 'placeholders', 'splat'])(
  'a path begins at the top of an object, as the %s too',
  (call) => {
    const value = { user: { token: SECRET } };
    expect(outputsOf(createLogger, ['user.token'], call, value)).not.toContain(SECRET);
  },
);

test('a path to a header also covers the raw list beside it', () => {
  const value = { req: { headers: { token: SECRET }, rawHeaders: ['Token', SECRET] } };
  expect(outputsOf(createLogger, ['req.headers.token'], 'second', value)).not.toContain(SECRET);
});

test("a template's path leads through no getter to a secret", () => {
  class Client {
    get password() {
      return SECRET;
    }
    get inner() {
      return { password: SECRET };
    }
  }
  class Outer {
    get inner() {
      return { password: SECRET, id: 7 };
    }
  }
  for (const value of [new Client(), new Outer()])
    expect(outputsOf(createLogger, ['password'], 'field', value)).not.toContain(SECRET);
});

test('a list of names is not taken for a pair, and symbol keys stay', () => {
  const key = Symbol.for('and');
  const { infos, transport } = thirdParty();
  const log = createLogger({ redact: ['password'], transports: [transport] });
  log.info('m', { missing: ['password', 'email'], where: { [key]: { id: 1, password: 2 } } });
  expect(infos[0].missing).toEqual(['password', 'email']);
  const headers = ['date', 'id', 'password', 'email'];
  log.info('m', { headers });
  expect(infos[1].headers).toEqual(headers);
  expect(infos[0].where[key]).toEqual({ id: 1, password: '[REDACTED]' });
});

test('an instance with no secret keeps its class, and one that hides a field still hides it', () => {
  class Money {
    cents = 5;
    round = () => 1;
    get euros() {
      return this.cents / 100;
    }
  }
  const sealed = { value: SECRET, [inspect.custom]: () => 'Sealed { password: *** }' };
  const { infos, transport } = thirdParty({ format: format.template('%(meta)s') });
  const money = new Money();
  createLogger({ redact: ['password'], transports: [transport] }).info('m', { money, sealed });
  expect(infos[0].money).toBe(money);
  expect(infos[0][Symbol.for('message')]).toContain('sealed=Sealed { password: *** }');
});

test('a format can still use an instance that holds an error, a Buffer or a promise', () => {
  class Job {
    failure = new Error('x');
    bytes = Buffer.alloc(300);
    label() {
      return `job ${this.failure.message}`;
    }
  }
  const [job, failures] = [new Job(), new Map([['a', new Error('x')]])];
  const running = Object.assign(new Job(), { done: Promise.resolve({ password: SECRET }) });
  const { infos, transport } = thirdParty();
  createLogger({ redact: ['password'], transports: [transport] }).info('m', {
    job,
    failures,
    running,
  });
  expect(infos[0].job).toBe(job);
  expect(infos[0].failures).toBe(failures);
  expect([infos[0].running.label(), infos[0].running.done]).toEqual(['job x', '[Promise]']);
});
