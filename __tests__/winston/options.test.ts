import { Writable } from 'node:stream';
import { MESSAGE, ours, same } from './both';

describe('options count also when they are inherited', () => {
  test('by Object.create', () =>
    same(({ winston, format, sink }) => {
      const base = { level: 'debug', format: format.simple(), transports: [sink()] };
      winston.createLogger(Object.create(base)).debug('a');
    }));

  test("from a class's getters", () =>
    same(({ winston, note }) => {
      class StreamOptions {
        stream = new Writable({ write: (line, _, done) => (note(String(line)), done()) });
        get level() {
          return 'error';
        }
      }
      class Options {
        get transports() {
          return [new winston.transports.Stream(new StreamOptions())];
        }
        get defaultMeta() {
          return { service: 'shop' };
        }
      }
      winston.createLogger(new Options()).info('a').error('b');
    }));

  test('from another logger', () =>
    same(({ winston, logger, format }) => {
      winston.createLogger(logger({ level: 'debug', format: format.simple() })).debug('a');
    }));
});

test('the rank of a level may be infinite', () =>
  same(({ logger }) => {
    const levels = { off: -Infinity, info: 1, audit: 2, all: Infinity };
    for (const level of Object.keys(levels)) logger({ levels, level }).info(level).audit(level);
  }));

describe('a format that chooses to print nothing shows nothing of the record', () => {
  const formats = {
    printf: ({ printf }) => printf((info) => (info.private ? undefined : info.message)),
    replacer: ({ json }) => json({ replacer: (_, value) => (value.private ? undefined : value) }),
    own: (format) => format((info) => ({ ...info, [MESSAGE]: info.private ? undefined : 'a' }))(),
  };

  test.each(Object.keys(formats))('%s', (name) =>
    same(({ logger, format, sink }) => {
      const chosen = formats[name](format);
      const loggers = [
        logger({ format: chosen }),
        logger({ transports: [sink({ format: chosen }), sink({ format: chosen })] }),
        logger({ format: chosen, transports: [sink({ format: format.ms() }), sink()] }),
      ];
      for (const log of loggers) {
        log.info('a').info('login', { private: true, password: 'pw1' });
        log.error('login', { private: true, err: new Error('bad pw1') });
      }
    }),
  );
});

test.each(['app', false, 0])('%j in place of the options is passed over', (given) => {
  expect(ours.createLogger(given).level).toBe('info');
});

test('a spread of a stock format is a format', () => {
  const { format } = ours;
  expect(format.combine({ ...format.json() }).transform({ a: 1 })[MESSAGE]).toBe('{"a":1}');
});
