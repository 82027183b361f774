import { EventEmitter } from 'node:events';
import { Logger, createLogger, format } from '../../src';
import { createLogger as createWinstonStyle } from '../../src/winston';
import { memory, memoryLogger } from '../support/memory';

const LINE = '%(level)s %(name)s %(message)s %(meta)s';
const own = { level: 'debug', redact: ['password'] };

/** Each gives a logger at debug that has the field `id` and hides `password`, below one that does neither. */
const kinds = {
  'an independent logger': (transports) =>
    createLogger({ ...own, defaultMeta: { id: 7 }, transports }),
  'a named child': (transports) =>
    createLogger({ transports }).child('db', { ...own, defaultMeta: { id: 7 } }),
  'a light child': (transports) => createLogger({ transports }).child({ id: 7 }, own),
  "a light child's child": (transports) =>
    createLogger({ transports }).child({ id: 7 }, own).child({}),
  "a light child's named child": (transports) =>
    createLogger({ transports }).child({ id: 7 }, own).child('db'),
  'a child in huelog/winston': (transports) =>
    Object.assign(createWinstonStyle({ redact: ['password'], transports }).child({ id: 7 }), {
      level: 'debug',
    }),
};

describe.each(Object.keys(kinds))('the methods of %s', (kind) => {
  function setUp() {
    const { lines, transport } = memory({
      format: format.template('%(level)s %(message)s %(id)s %(password)s'),
    });
    return { lines, log: kinds[kind]([transport]) };
  }
  const secret = { password: 'hunter2' };

  test('work when destructured', () => {
    const { lines, log } = setUp();
    const { debug, silly, warning, error, log: logAt, time, startTimer } = log;
    expect(debug('a', secret)).toBe(log);
    silly('below the level');
    warning('b', secret);
    error('c', secret);
    logAt('debug', 'd', secret);
    logAt({ level: 'debug', message: 'e', ...secret });
    time('f', secret).done();
    startTimer().done({ message: 'g', ...secret });
    const timed = 'profile' in log.levels ? 'profile' : 'info';
    const heads = ['debug a', 'warn b', 'error c', 'debug d', 'debug e', `${timed} f`, 'info g'];
    expect(lines).toEqual(heads.map((head) => `${head} 7 [REDACTED]`));
    const { isDebugEnabled, isSillyEnabled, isLevelEnabled } = log;
    expect([isDebugEnabled(), isSillyEnabled(), isLevelEnabled('debug')]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test('work as callbacks, whatever `this` is, and can be removed again', async () => {
    const { lines, log } = setUp();
    for (const emitter of [new EventEmitter(), createLogger({ transports: [] })]) {
      emitter.on('news', log.debug).emit('news', 'heard', secret);
      emitter.off('news', log.debug).emit('news', 'not heard');
    }
    await Promise.reject({ message: 'caught', ...secret }).catch(log.error);
    expect(lines).toEqual(
      ['debug heard', 'debug heard', 'error caught'].map((head) => `${head} 7 [REDACTED]`),
    );
  });
});

test("a child's method keeps to the child as a listener on its parent", () => {
  const { log, lines } = memoryLogger();
  log.on('news', log.child({ id: 7 }).query).emit('news', 'heard');
  expect(lines).toEqual(['heard id=7']);
});

test("a method keeps its logger's redaction as a listener on another logger's child", () => {
  const [first, second] = [memoryLogger({ redact: ['pin'] }), memoryLogger()];
  second.log.child({ id: 7 }).on('login', first.log.info).emit('login', 'a', { pin: 1 });
  expect([first.lines, second.lines]).toEqual([['a pin=[REDACTED]'], []]);
});

test('a method that is called on another logger keeps to its own', () => {
  const [first, second] = [memoryLogger(), memoryLogger({ redact: ['pin'] })];
  first.log.info.call(second.log, 'a', { pin: 1 });
  second.log.once('news', first.log.info).emit('news', 'b');
  expect([first.lines, second.lines]).toEqual([['a pin=1', 'b'], []]);
});

test('a detached method names its caller as the call site', () => {
  const { log, lines } = memoryLogger({ template: '%(funcName)s' });
  const child = log.child({});
  (function caller() {
    for (const { info, log: logAt, exception } of [log, child]) {
      info('a');
      logAt('info', 'b');
      exception('c');
    }
  })();
  expect(lines).toEqual(Array(6).fill('caller'));
});

describe('a child that has logged before', () => {
  function setUp() {
    const { log, lines } = memoryLogger({ template: LINE, level: 'info' });
    const child = log.child({ id: 7 });
    child.info('earlier').debug('earlier');
    lines.length = 0;
    return { log, child, lines };
  }

  test('is seen by a spy on its parent, also below the level', () => {
    const { log, child, lines } = setUp();
    const spies = [jest.spyOn(log, 'info'), jest.spyOn(log, 'debug')];
    child.info('a').debug('b');
    expect(spies.map(({ mock }) => [mock.calls, mock.contexts[0] === child])).toEqual([
      [[['a']], true],
      [[['b']], true],
    ]);
    expect(lines).toEqual(['info root a id=7']);
  });

  test('has methods that are values, as sinon and node:test require of what they mock', () => {
    let holder = setUp().child;
    while (!Object.hasOwn(holder, 'info')) holder = Object.getPrototypeOf(holder);
    expect(Object.getOwnPropertyDescriptor(holder, 'info').value).toBeInstanceOf(Function);
  });

  test('keeps its fields when a method is taken from it that a spy has wrapped on its parent', () => {
    const { log, child, lines } = setUp();
    const spy = jest.spyOn(log, 'info');
    const { info } = child;
    info('a');
    expect(spy).toHaveBeenCalledWith('a');
    expect(lines).toEqual(['info root a id=7']);
  });

  test('follows new levels', () => {
    const { log, child, lines } = setUp();
    log.levels = { debug: 0, info: 1, audit: 2 };
    child.debug('a').audit('below the level');
    expect(lines).toEqual(['debug root a id=7']);
  });
});

test("a subclass's log is called, and can call the inherited one", () => {
  class Loud extends Logger {
    log(level, message) {
      return super.log(level, message.toUpperCase());
    }
  }
  const { lines, transport } = memory({ format: format.template(LINE) });
  new Loud({ transports: [transport] }).log('info', 'a').child({ id: 7 }).log('info', 'b');
  expect(lines).toEqual(['info root A', 'info root B id=7']);
});

test("a child's method for a level of the program's is a plain property, as stubs need", () => {
  const child = createLogger({ levels: { audit: 0 }, transports: [memory().transport] }).child({});
  expect(Object.getOwnPropertyDescriptor(child, 'audit').value).toBeInstanceOf(Function);
});

test('a subclass with a _transform is refused, as that would never be called', () => {
  class Scrubbing extends Logger {
    _transform() {}
  }
  expect(() => new Scrubbing()).toThrow('Use a format, or huelog/winston.');
});

test("logform's own colorize() takes huelog's levels", () => {
  const { combine, colorize, simple } = require('logform').format;
  const { log, lines } = memoryLogger({ format: combine(colorize(), simple()) });
  log.email('a').critical('b').info('c');
  expect(lines).toEqual(['email: a', 'critical: b', 'info: c']);
});

test("a test's stand-in for a span costs no record", () => {
  const api = Symbol.for('opentelemetry.js.api.1');
  const { log, lines } = memoryLogger({ format: format.template('%(message)s %(meta)s') });
  for (const span of [{}, { spanContext: () => ({ traceId: 'a', spanId: 'b' }) }]) {
    globalThis[api] = { context: { active: () => ({ getValue: () => span }) } };
    log.info('m');
  }
  delete globalThis[api];
  expect(lines.map((line) => line.trim())).toEqual(['m', 'm trace_id=a span_id=b trace_flags=00']);
});
