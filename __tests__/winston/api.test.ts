import * as huelog from '../../src';
import { LEVEL, STOCK_FORMATS, freezeTime, ours, real, same } from './both';

freezeTime();

describe('names', () => {
  // These only throw "was removed in winston@3.0.0".
  const REMOVED = ['cli', 'addRewriter', 'addFilter', 'clone', 'extend'];
  const missing = (names, holder) => names.filter((name) => holder[name] === undefined);

  test("huelog/winston has all of winston's", () => {
    const names = Object.keys(real).filter((name) => !REMOVED.includes(name));
    expect(missing([...names, 'level', 'exceptions', 'rejections', 'exitOnError'], ours)).toEqual(
      [],
    );
    expect(missing(STOCK_FORMATS, ours.format)).toEqual([]);
    expect(missing(Object.keys(real.transports), ours.transports)).toEqual([]);
    expect(ours.config).toEqual({ ...real.config, addColors: expect.any(Function) });
    expect(ours.version).toBe(real.version);
  });

  test("huelog has all of huelog/winston's", () => {
    expect(missing(Object.keys(ours), huelog)).toEqual([]);
    expect(missing(Object.keys(ours.transports), huelog.transports)).toEqual([]);
  });

  test('each stock format keeps the classes that hang on it', () => {
    for (const name of STOCK_FORMATS)
      expect(missing(Object.keys(real.format[name]), ours.format[name])).toEqual([]);
    expect(ours.format.colorize()).toBeInstanceOf(ours.format.colorize.Colorizer);
  });

  test.each([ours, huelog])('a logger and its children are of its class (%#)', (library) => {
    for (const log of [library.createLogger(), new library.Logger(), library.child({ a: 1 })]) {
      expect(log instanceof real.Logger).toBe(library === ours);
      expect(log).toBeInstanceOf(library.Logger);
    }
  });
});

describe('the same program gives the same bytes', () => {
  const programs = {
    'the defaults'({ logger, note }) {
      const log = logger();
      log.info('a', { z: 1, b: [2] }).debug('hidden');
      note([log.level, log.levels, log.silent, log.defaultMeta, log.exitOnError, log.writable]);
    },
    'new Logger, and a subclass'({ winston, sink }) {
      class Audit extends winston.Logger {
        record(user) {
          return this.log('warn', 'seen', { user });
        }
      }
      new winston.Logger({ transports: sink() }).log('info', 'plain');
      new Audit({ transports: [sink()] }).record(7).child({ a: 1 }).record(8);
    },
    'a level method without its logger'({ logger }) {
      const { info } = logger();
      info('alone');
    },
    'the presets of levels'({ winston, logger, format }) {
      for (const { levels, colors } of [winston.config.syslog, winston.config.cli]) {
        winston.addColors(colors);
        const log = logger({ levels, level: 'debug', format: format.cli({ levels }) });
        for (const name of Object.keys(levels)) log[name]('m');
      }
      winston.addColors(winston.config.npm);
    },
    'levels and colours of its own'({ winston, logger, format }) {
      winston.addColors({ loud: 'bold red whiteBG', calm: ['italic', 'cyan'] });
      const shown = format.combine(format.colorize({ all: true }), format.simple());
      logger({ levels: { loud: 0, calm: 1 }, level: 'calm', format: shown })
        .loud('a')
        .calm('b');
    },
    'a TypeScript enum as the levels'({ logger }) {
      const levels = { 0: 'bad', 1: 'good', 2: 'dull', bad: 0, good: 1, dull: 2 };
      logger({ levels, level: 'good' }).bad('a').good('b').dull('c');
    },
    'no level at all'({ logger }) {
      logger({ level: null }).silly('null');
      logger({ level: '' }).silly('empty');
      Object.assign(logger(), { level: undefined }).silly('assigned');
    },
    isLevelEnabled({ logger, sink, note }) {
      for (const transports of [
        [],
        [sink()],
        [sink({ level: 'error' })],
        [sink(), sink({ level: 'debug' })],
      ]) {
        const log = logger({ transports, silent: transports.length === 1 });
        note(['error', 'info', 'debug', 'nope'].map((name) => log.isLevelEnabled(name)));
        note([log.isWarnEnabled(), log.child({}).isDebugEnabled(), log.getHighestLogLevel()]);
      }
    },
    'live changes to a logger, seen by its child'({ logger, format }) {
      const log = logger();
      const child = log.child({ child: true });
      const changes = [
        { level: 'debug' },
        { silent: true },
        { silent: false, defaultMeta: { a: 1 } },
        { format: format.simple() },
        { defaultMeta: null, level: 'info' },
      ];
      for (const change of changes) {
        Object.assign(log, change);
        for (const one of [log, child]) one.debug('low').info('high');
      }
    },
    'defaultMeta that is changed in place, has a getter, or is set on a child'({ logger }) {
      let count = 0;
      const log = logger({
        defaultMeta: {
          get count() {
            return ++count;
          },
        },
      });
      log.info('a');
      log.defaultMeta.later = true;
      log.info('b', {});
      Object.assign(log.child({}), { defaultMeta: { own: 1 } }).info('c');
    },
    'live changes to a transport'({ logger, format }) {
      const log = logger();
      const changes = [
        { level: 'debug' },
        { format: format.simple() },
        { silent: true },
        { silent: false, level: undefined },
      ];
      for (const change of changes) {
        Object.assign(log.transports[0], change);
        log.debug('low').info('high');
      }
    },
    'a format that changes the level'({ logger, sink, format }) {
      const relevel = format((info) => Object.assign(info, { level: info.to, [LEVEL]: info.to }));
      logger({
        format: format.combine(relevel(), format.json()),
        transports: [sink({ tag: 'errors ', level: 'error' }), sink()],
      })
        .info('raised', { to: 'error' })
        .error('lowered', { to: 'warn' })
        .error('gone', { to: 'debug' });
    },
    'add, remove and clear, also through a child'({ logger, sink, note }) {
      const [log, extra] = [logger(), sink({ tag: 'extra ' })];
      log.add(extra).info('two');
      note(log.transports.length);
      log.remove(extra).remove(undefined).info('one');
      log
        .clear()
        .child({})
        .add(sink({ tag: 'new ' }));
      log.info('new');
    },
    'configure keeps the format and the levels, and resets the rest'({
      logger,
      sink,
      format,
      note,
    }) {
      const log = logger({
        format: format.simple(),
        level: 'debug',
        defaultMeta: { a: 1 },
        exitOnError: false,
      });
      log.profile('forgotten');
      log.configure({ transports: [sink({ tag: 'new ' })] });
      log.debug('hidden').info('shown');
      note([log.level, log.exitOnError, log.profilers]);
    },
    async close({ winston, logger, note }) {
      const transport = new winston.Transport({
        log: (_, next) => next(),
        close: () => note('closed'),
      });
      const log = logger({ transports: [transport] }).on('close', () => note('close'));
      note(log.close().transports);
    },
    'profile and startTimer'({ logger }) {
      const log = logger({ defaultMeta: { service: 'shop' } });
      const timer = log.child({ id: 1 }).startTimer();
      log.profile('job');
      jest.advanceTimersByTime(12);
      log.profile('job', { rows: 3 });
      timer.done({ message: 'timed', level: 'warn' });
    },
    'a Container'({ winston, sink, note }) {
      const loggers = new winston.Container({ level: 'warn', transports: [sink()] });
      loggers.add('a').info('hidden').warn('a');
      loggers.add('b', { transports: [sink({ tag: 'b ' })] }).info('b');
      note([loggers.get('a') === loggers.add('a'), loggers.has('b'), loggers.has('c')]);
      loggers.get('b').close();
      note([...loggers.loggers.keys()]);
      loggers.close();
      note(loggers.loggers.size);
      winston.loggers.add('shared', { transports: [sink()] }).info('shared');
      winston.loggers.close('shared');
    },
    'the default logger'({ winston, sink, note }) {
      const extra = sink({ tag: 'extra ' });
      winston.configure({ transports: [sink()] });
      winston.add(extra);
      winston.error('both');
      winston.remove(extra);
      winston.level = 'silly';
      for (const name of Object.keys(winston.config.npm.levels)) winston[name](name, { n: 1 });
      winston.log('info', 'by name');
      winston.child({ a: 1 }).info('child');
      winston.profile('p');
      winston.profile('p');
      winston.startTimer().done({ message: 't' });
      note([winston.level, winston.exitOnError, winston.clear().transports]);
    },
    'a wrapper around log'({ logger }) {
      const log = logger();
      const inner = log.log;
      log.log = function (level, message) {
        return inner.call(this, level, message, { wrapped: true });
      };
      log.info('alone').info().child({ a: 1 }).warn('two', {});
    },
    'an error through format.errors'({ logger, format }) {
      const log = logger({
        defaultMeta: { service: 'shop' },
        format: format.combine(
          format.errors({ stack: true }),
          format.json({ deterministic: false }),
        ),
      });
      const error = () => Object.assign(new Error('db gone'), { stack: 'here' });
      log.error(error()).error({ message: error() }).error('x', error()).error(error(), { id: 7 });
    },
    'a spy on write'({ logger, note }) {
      const log = logger();
      const write = log.write.bind(log);
      log.write = (info) => (note(info.message), write(Object.assign(info, { seen: true })));
      log.info('a').warn('b', { c: 1 });
    },
  };

  test.each(Object.keys(programs))('%s', async (name) => {
    await same(programs[name]);
  });
});

test('options that winston takes without a word are taken without an exception', async () => {
  const lines = await same(({ logger, sink }) => {
    logger({ name: 'x', json: true, transports: [sink({ timestamp: true, colorize: true })] }).info(
      'a',
    );
  });
  expect(lines).toEqual(['{"level":"info","message":"a"}']);
});
