import { mock } from 'node:test';
import * as huelog from '../../src';
import { LEVEL, MESSAGE, freezeTime, kitFor, ours, real, same } from './both';

const _ = require('lodash');

freezeTime();
afterEach(() => jest.restoreAllMocks());

const sameKind = (log) => Object.create(Object.getPrototypeOf(log));
const ways = {
  'Object.create': (log) => Object.create(log),
  'Object.create, twice': (log) => Object.create(Object.create(log)),
  'Object.assign': (log) => Object.assign(sameKind(log), log),
  'its descriptors': (log) =>
    Object.create(Object.getPrototypeOf(log), Object.getOwnPropertyDescriptors(log)),
  clone: _.clone,
};

describe('a derived logger', () => {
  const spread = (log) => Object.setPrototypeOf({ ...log }, Object.getPrototypeOf(log));

  test.each(Object.entries({ ...ways, spread }))(
    'by %s has its own properties, as in winston',
    async (_, derive) => {
      await same(({ logger, format, note }) => {
        const root = logger({ defaultMeta: { part: 'root' } });
        const [net, db, quiet, plain, bare] = Array.from({ length: 5 }, () => derive(root));
        net.defaultMeta = { part: 'net' };
        Object.defineProperty(db, 'defaultMeta', { value: { part: 'db' }, writable: true });
        quiet.silent = true;
        plain.format = format.simple();
        bare.defaultMeta = null;
        const all = [root, net, db, quiet, plain, bare, derive(net), net.child({ id: 1 })];
        for (const log of all) log.info('a').log('warn', 'b', { n: 1 }).debug('hidden');
        net.defaultMeta = { part: 'later' };
        db.level = 'error';
        for (const log of all) {
          log.error('c');
          note([
            log.level,
            log.silent,
            log.defaultMeta,
            log.isInfoEnabled(),
            log.transports.length,
          ]);
        }
      });
    },
  );

  // In winston, a deep copy fails at its second record.
  const cases = Object.entries({ ...ways, cloneDeep: _.cloneDeep }).flatMap(([way, derive]) => [
    [way, 'huelog', derive, huelog],
    [way, 'huelog/winston', derive, ours],
  ]);

  test.each(cases)('by %s goes by its own level alone, in %s', (_way, _name, derive, library) => {
    const { logger, lines, format, sink } = kitFor(library);
    const root = logger({
      format: format.template('%(message)s %(meta)s'),
      redact: ['key'],
      transports: [sink({ color: false })],
    });
    const child = root.child({ id: 1 });
    for (const original of [root, child]) {
      const [loud, quiet] = [derive(original), derive(original)];
      [loud.level, quiet.level] = ['debug', 'error'];
      loud.debug('loud', { key: 1 });
      quiet.info('quiet');
      original.debug('hidden');
      expect([original.level, loud.level]).toEqual(['info', 'debug']);
    }
    expect(lines).toEqual(['loud key=[REDACTED]', 'loud id=1 key=[REDACTED]']);
  });
});

describe('the same program gives the same bytes', () => {
  /** Notes the calls of a spy, with an info as its fields. */
  const watch = (note, holder, name) => {
    const inner = holder[name];
    jest.spyOn(holder, name).mockImplementation(function (...args) {
      const [first] = args;
      note([name, first?.level ? { ...first, [MESSAGE]: undefined } : args]);
      return inner.apply(this, args);
    });
  };
  const exercise = (log) => {
    for (const one of [log, log.child({ id: 1 }), Object.create(log)]) {
      one.info('a').info('b', { n: 1 }).debug('c').debug('d', { n: 2 }).warn();
      one.log('silly', 'e').log({ level: 'warn', message: 'f' }).isDebugEnabled();
      one.write({ level: 'info', [LEVEL]: 'info', message: 'g' });
    }
  };
  const NAMES = ['info', 'debug', 'log', 'write', '_transform', 'isLevelEnabled', 'child'];

  test.each(NAMES)('a spy on %s of a logger, also a silent one', async (name) => {
    await same(({ logger, note }) => {
      for (const log of [logger(), logger({ silent: true })]) {
        log.info('before').debug('before');
        watch(note, log, name);
        exercise(log);
      }
    });
  });

  test.each(NAMES)('a spy on %s of its prototype, until it is restored', async (name) => {
    await same(({ logger, note }) => {
      const log = logger().info('before').debug('before');
      watch(note, Object.getPrototypeOf(log), name);
      exercise(log);
      exercise(logger());
      jest.restoreAllMocks();
      exercise(log);
    });
  });

  test.each(NAMES.slice(2))('a spy on %s of Logger.prototype', async (name) => {
    await same(({ winston, logger, note, sink }) => {
      const earlier = logger().debug('before');
      watch(note, winston.Logger.prototype, name);
      winston.configure({ transports: [sink()] });
      for (const log of [earlier, logger()]) exercise(log);
      winston.info('default', { n: 1 });
      winston.log('debug', 'default');
      jest.restoreAllMocks();
    });
  });

  test.each(['info', 'debug', 'log'])('a spy on %s of a child', async (name) => {
    await same(({ logger, note }) => {
      const log = logger();
      const child = log.child({ part: 'child' }).debug('before');
      const below = child.child({ a: 1 }).info('before');
      const further = below.child({ b: 2 });
      watch(note, child, name);
      for (const one of [child, below, further, log]) exercise(one);
    });
  });

  test.each(['add', 'configure'])('a wrapper of %s sees a logger being made', async (name) => {
    await same(({ winston, logger, note, sink }) => {
      const inner = winston.Logger.prototype[name];
      jest.spyOn(winston.Logger.prototype, name).mockImplementation(function (given) {
        note(name);
        return inner.call(this, Object.assign(given, { level: 'debug' }));
      });
      const log = logger({ transports: [sink(), sink({ tag: 'second ' })] }).debug('a');
      log.configure({ transports: sink({ tag: 'third ' }) });
      log.debug('b');
      jest.restoreAllMocks();
    });
  });

  const programs = {
    'a level that is stubbed, or is a class field'({ winston, logger, sink }) {
      const log = logger().info('before');
      const stub = jest.replaceProperty(log, 'level', 'debug');
      log.debug('stubbed').child({ id: 1 }).debug('child');
      stub.restore();
      log.debug('hidden');
      Object.defineProperty(log, 'level', { value: 'silly' }).silly('defined');
      class Loud extends winston.Logger {
        level = 'debug';
      }
      new Loud({ transports: [sink()] }).log('debug', 'field');
    },
    'a function as the message'({ logger, format }) {
      const message = Object.assign(() => 'called', { toString: () => 'not called' });
      logger({ format: format.printf((info) => String(info.message)) }).info(message);
    },
    'trace or debug, and levels with the names of further methods'({ logger }) {
      const log = logger({ level: 'debug' });
      (log.trace || log.debug).call(log, 'a');
      (log.fatal || log.error).call(log, 'b');
      logger({ levels: { flush: 0, time: 1 }, level: 'time' })
        .flush('c')
        .time('d');
    },
    'an _addDefaultMeta of its own'({ logger }) {
      const log = logger({ defaultMeta: { a: 1 } });
      log._addDefaultMeta = (info) => Object.assign(info, log.defaultMeta, { b: 2 });
      log.info('a').log('info', 'b').info('c', {});
    },
    "a child's format"({ logger, format }) {
      Object.assign(logger().child({ id: 1 }), { format: format.simple() }).info('a');
    },
    "node:test's mock"({ logger, note }) {
      const log = logger();
      const spies = ['info', 'log', 'write'].map((name) => mock.method(log, name).mock);
      log.child({ id: 1 }).info('a', {});
      note(spies.map((spy) => spy.callCount()));
      mock.restoreAll();
      log.info('b');
    },
    'a spread, and for…in'({ logger, note }) {
      const log = logger({ level: 'warn', defaultMeta: { a: 1 }, silent: false });
      const { level, defaultMeta, silent, levels, format, info } = { ...log };
      note([level, defaultMeta, silent, levels, format === log.format, info]);
      for (const source of [log, log.child({ id: 1 })]) {
        const facade = {};
        for (const key in source)
          facade[key] = typeof source[key] === 'function' ? source[key].bind(source) : source[key];
        facade.warn('through the facade');
        facade.level = 'silly';
        note([facade.isErrorEnabled(), facade.transports.length, typeof facade.on, log.level]);
      }
    },
    'a Proxy that passes all on'({ logger, note }) {
      const log = logger();
      const proxy = new Proxy(log, {});
      Object.assign(proxy, { level: 'debug', defaultMeta: { a: 1 } });
      for (const one of [log, proxy, proxy.child({ id: 1 })]) one.debug('a');
      note(log.level);
    },
    'a Proxy that has its own defaultMeta, or binds methods'({ logger }) {
      const log = logger();
      let id = 0;
      const get = (target, key) => (key === 'defaultMeta' ? { id } : target[key]);
      const scoped = new Proxy(log, { get });
      for (id = 1; id < 3; id++) scoped.info('scoped');
      const bind = (target, key) => target[key]?.bind?.(target) ?? target[key];
      new Proxy(log, { get: bind }).info('bound', { n: 1 });
    },
    'a derived logger follows the original, but for what it has been given'({ logger }) {
      const log = logger({ silent: true });
      const derived = Object.assign(Object.create(log), { defaultMeta: { own: 1 } });
      Object.assign(Object.create(log), { silent: false }).info('heard');
      Object.assign(log, { silent: false, level: 'debug', defaultMeta: { root: 1 } });
      derived.debug('a');
      delete derived.defaultMeta;
      derived.debug('b');
    },
    'what is put on a child or a derived logger, its children have'({ logger }) {
      const log = logger();
      for (const parent of [log.child({ a: 1 }), Object.create(log)]) {
        parent.audit = function (message) {
          this.warn(message, { audit: true });
        };
        parent.child({ b: 2 }).child({ c: 3 }).audit('seen');
      }
    },
    'a wrapper of write that changes the level, repeats or drops'({ logger }) {
      const log = logger();
      const write = log.write.bind(log);
      log.write = (info) => {
        const { to, times = 1, secret, ...rest } = info;
        const level = to ?? info.level;
        for (let count = 0; count < times; count++) write({ ...rest, level, [LEVEL]: level });
      };
      for (const one of [log, log.child({ id: 1, secret: 1 })]) {
        one.debug('raised', { to: 'warn' }).error('lowered', { to: 'debug' });
        one.info('dropped', { times: 0 }).info('twice', { times: 2 });
        one.startTimer().done({ message: 'timed' });
      }
    },
    'a defaultMeta or silent that is defined anew'({ winston, logger, sink }) {
      class Shop extends winston.Logger {
        defaultMeta = { service: 'shop' };
      }
      new Shop({ transports: [sink()] }).log('info', 'a');
      let id;
      const log = Object.defineProperty(logger(), 'defaultMeta', { get: () => ({ id }) });
      for (id of [1, 2]) log.info('b').child({ n: 1 }).info('c');
      Object.defineProperty(log, 'silent', { value: true }).info('d');
    },
    'a subclass with a _transform'({ winston, sink }) {
      class Tagged extends winston.Logger {
        _transform(info, encoding, done) {
          if (info.message === 'pushed') return done(null, { ...info, [MESSAGE]: 'own text' });
          return super._transform({ ...info, tag: 1 }, encoding, done);
        }
      }
      new Tagged({ transports: [sink()] }).log('info', 'a').log('info', 'pushed');
    },
    'a defaultMeta that is deleted, and assigned again'({ logger, note }) {
      const log = logger({ defaultMeta: { user: 7 } }).info('a');
      const child = log.child({ id: 1 });
      delete log.defaultMeta;
      for (const one of [log, child]) note(one.info('b').defaultMeta);
      log.defaultMeta = { user: 8 };
      for (const one of [log, child]) note(one.info('c').defaultMeta);
    },
    'a subclass with a configure'({ winston, sink }) {
      class Shop extends winston.Logger {
        configure(options) {
          super.configure({ ...options, defaultMeta: { service: options.service } });
        }
      }
      new Shop({ service: 'shop', transports: [sink()] }).log('info', 'a');
    },
    "a subclass of a logger's own class"({ logger, sink }) {
      class Audit extends logger().constructor {}
      new Audit({ transports: [sink({ tag: 'audit ' })] }).info('a', { n: 1 });
    },
  };

  test.each(Object.keys(programs))('%s', async (name) => {
    await same(programs[name]);
  });
});

test("a logger and its child list all the keys that winston's do", () => {
  const keysOf = (winston) => {
    const log = winston.createLogger();
    return [Object.keys(log), _.keysIn(log), _.keysIn(log.child({}))];
  };
  const mine = keysOf(ours);
  expect(keysOf(real).map((keys, at) => _.difference(keys, mine[at]))).toEqual([[], [], []]);
});

test('a format finds its caller no further up the stack than in winston', () => {
  const [theirs, mine] = [real, ours].map((winston) => {
    const { logger, format } = kitFor(winston);
    const depths = [];
    const look = format((info) => {
      const { stackTraceLimit } = Error;
      Error.stackTraceLimit = 30;
      depths.push(new Error().stack.split('\n').findIndex((frame) => frame.includes('at caller')));
      Error.stackTraceLimit = stackTraceLimit;
      return info;
    });
    const log = logger({ format: look() });
    (function caller() {
      log.info('a').info('b', {}).child({}).info('c', {});
    })();
    return depths;
  });
  expect(mine.map((depth, at) => depth > 0 && depth <= theirs[at])).toEqual([true, true, true]);
});

test('a frozen logger has children', async () => {
  await same(({ logger }) => Object.freeze(logger()).child({ id: 7 }).info('a'));
});

test('a format drops a record by giving it an unknown level', async () => {
  await same(({ logger, format }) => {
    const off = format((info) =>
      Object.assign(info, info.hide && { [Symbol.for('level')]: 'off' }),
    );
    logger({ format: format.combine(off(), format.json()) })
      .info('a', { hide: true })
      .info('b');
  });
});

test("a program's _transform that throws costs one record", () => {
  const { logger, lines } = kitFor(ours);
  const log = logger();
  const problems = [];
  const transform = log._transform;
  log.on('error', ({ name }) => problems.push(name));
  log._transform = (info, ...rest) =>
    transform.call(log, Object.assign(info, { message: info.message.trim() }), ...rest);
  log.info({ id: 7 }).info(' b ');
  expect([problems, lines]).toEqual([['TypeError'], ['{"level":"info","message":"b"}']]);
});

test('a wrapper of write that names its original is still the program’s', async () => {
  await same(({ logger }) => {
    const log = logger();
    const __original = log.write;
    log.write = Object.assign((info) => __original.call(log, info), { __original });
    log.error('a', { err: new Error('SECRET') });
  });
});

test('a named child has its name, its levels and propagate', () => {
  const { logger, sink, lines } = kitFor(ours);
  const db = logger().child('db', { levels: { slow: 0 }, level: 'slow', transports: [sink()] });
  db.propagate = false;
  db.slow('a');
  expect([db.name, lines]).toEqual(['db', ['{"level":"slow","logger":"db","message":"a"}']]);
});

test('a level that is added to `levels` in place is known', async () => {
  await same(({ logger }) => {
    const log = logger({ levels: { info: 1 } }).info('a');
    log.levels.audit = 0;
    log.log('audit', 'b');
  });
});
