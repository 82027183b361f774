import fs from 'node:fs';
import path from 'node:path';
import { dictConfig, format, getLogger } from '../../src';
import { configShape, readBlueprint } from '../../src/config/read/blueprint';
import { FORMATTER_KINDS } from '../../src/config/read/formatters';
import { HANDLER_KINDS } from '../../src/config/read/handler-kinds';
import { loggerShape } from '../../src/config/read/loggers';
import { rootScope } from '../../src/logger/tree';
import { tempDir } from '../support/files';
import { errorOf, handlerOn, resetAfterEach, sink } from './support';

resetAfterEach();

const handler = (entry) => ({ handlers: { h: entry } });

test.each([
  [
    { formatters: { color: {} }, handlers: { console: { type: 'console', formatter: 'colour' } } },
    'handlers.console.formatter: no formatter named "colour". Did you mean "color"?',
  ],
  ['logging.yaml', 'For a file, call fileConfig().'],
  [{ version: 2 }, 'version: must be 1.'],
  [{ handler: {} }, 'handler: unknown option. Did you mean "handlers"?'],
  [{ handlers: [] }, 'handlers: must be an object, with an entry under each name.'],
  [{ root: { level: 'DEBG' } }, 'root.level: no level named "DEBG". Did you mean "debug"?'],
  [{ root: { handlers: ['out'] } }, 'root.handlers[0]: no handler named "out". None is defined.'],
  [{ root: { filters: ['f'] } }, 'root.filters[0]: no filter named "f".'],
  [
    { loggers: { 'a.b': { propogate: false } } },
    'loggers.a.b.propogate: unknown option. Did you mean "propagate"?',
  ],
  [{ loggers: { 'a..b': {} } }, 'loggers.a..b: "a..b" has an empty part.'],
  [{ loggers: { a: 'debug' } }, 'loggers.a: must be an object of options.'],
  [{ queue_size: 0 }, 'queue_size: must be a whole number, 1 or more.'],
  [handler({}), 'handlers.h.type: is missing.'],
  [
    handler({ type: 'consol' }),
    'handlers.h.type: no handler type named "consol". Did you mean "console"?',
  ],
  [handler({ class: 'logging.StreamHandlr' }), 'Did you mean "logging.StreamHandler"?'],
  [handler({ class: 'shop.audit.Sink' }), 'For your own, call registerTransport() first'],
  [
    handler({ type: 'file', class: 'logging.FileHandler' }),
    'handlers.h.class: cannot be used with type.',
  ],
  [handler({ type: 'file' }), 'handlers.h.filename: is missing.'],
  [handler({ type: 'smtp' }), 'handlers.h.to: is missing.'],
  [handler({ type: 'console', level: 'loud' }), 'handlers.h.level: no level named "loud".'],
  [
    handler({ type: 'console', stderr_levels: ['eror'] }),
    'handlers.h.stderr_levels: no level named "eror".',
  ],
  [
    handler({ type: 'console', format: '%(a' }),
    'handlers.h.format: cannot read "%(a" at column 1.',
  ],
  [
    handler({ class: 'FileHandler', filename: 'a', delay: 'soon' }),
    'handlers.h.delay: must be true or false.',
  ],
  [
    handler({ type: 'file', filename: 'a', maxBytes: 1, max_bytes: 2 }),
    'handlers.h.max_bytes: means the same as maxBytes.',
  ],
  [
    handler({ class: 'StreamHandler', stream: 'ext://shop.stream' }),
    'handlers.h.stream: "ext://shop.stream" is not known.',
  ],
  [
    handler({ class: 'SysLogHandler', address: '/dev/log' }),
    'handlers.h.address: is a Unix datagram socket',
  ],
  [handler({ class: 'SMTPHandler' }), 'handlers.h.mailhost: is missing.'],
  [
    handler({ class: 'QueueHandler', queue: 'ext://shop.queue' }),
    'handlers.h.handlers: is missing.',
  ],
  [
    handler({ class: 'QueueHandler', handlers: ['h'] }),
    'handlers.h.handlers[0]: leads in a circle',
  ],
  [{ formatters: { f: { fmt: '%(message)' } } }, 'formatters.f.fmt: cannot read'],
  [
    { formatters: { f: { log_colors: { INFO: 'gren' } } } },
    'formatters.f.log_colors.INFO: no style named "gren". Did you mean "green"?',
  ],
  [{ formatters: { f: format.json } }, 'with its parentheses.'],
  [{ root: { level: 'cfg://levels.root' } }, 'root.level: "cfg://levels.root" leads nowhere.'],
  [{ 'x-a': 'cfg://x-b', 'x-b': 'cfg://x-a' }, 'Do its references form a loop?'],
  [
    { root: { level: '${env:SHOP_UNSET}' } },
    'root.level: the environment variable SHOP_UNSET is not set.',
  ],
  [
    { root: { level: '${env:SHOP_UNSET-info}' } },
    'root.level: write ${env:SHOP_UNSET} or ${env:SHOP_UNSET:-default}.',
  ],
  [
    JSON.parse('{ "defaultMeta": { "__proto__": { "a": 1 } } }'),
    'defaultMeta.__proto__: cannot be a key.',
  ],
  [
    { incremental: true, handlers: { h: { level: 10 } } },
    'handlers.h: no running handler named "h".',
  ],
])('refuses %j', (config, message) => {
  expect(errorOf(() => dictConfig(config)).message).toContain(message);
});

test('a bad config changes nothing, opens nothing and creates no logger', () => {
  const [out, folder] = [sink(), tempDir()];
  dictConfig({ handlers: { out: handlerOn(out) }, root: { level: 'warn', handlers: ['out'] } });
  const error = errorOf(() =>
    dictConfig({
      handlers: { file: { type: 'file', filename: path.join(folder, 'new.log') } },
      loggers: { fresh: { handlers: ['file'] } },
      root: { level: 'debug', handlers: ['file', 'missing'] },
    }),
  );
  getLogger().info('too low');
  getLogger().warn('still here');
  expect(error.path).toBe('root.handlers[1]');
  expect(out.lines).toEqual(['WARNING root still here']);
  expect(fs.readdirSync(folder)).toEqual([]);
  expect(rootScope().named?.has('fresh')).toBeFalsy();
});

describe('no error prints a value from the environment', () => {
  const secret = '${env:SHOP_SECRET}';
  const echo = ({ token }) => {
    throw new Error(`bad token ${token}`);
  };

  test.each([
    { root: { level: secret } },
    { root: { handlers: secret } },
    { root: { handlers: [secret] } },
    { root: { level: `cfg://${secret}` } },
    { root: { level: `ext://${secret}` } },
    { 'x-level': secret, root: { level: 'cfg://x-level' } },
    { redact: [`.${secret}`] },
    { formatters: { f: { fmt: `%(message)s ${secret}` } } },
    { formatters: { f: { datefmt: secret, time_zone: secret } } },
    { formatters: { f: { log_colors: { INFO: secret } } } },
    handler({ class: secret }),
    handler({ class: 'StreamHandler', formatter: secret }),
    handler({ class: 'StreamHandler', '.': { level: secret } }),
    handler({ type: 'syslog', facility: secret }),
    handler({ type: 'smtp', to: 'ops@example.com', service: secret }),
    { ...handler({ '()': echo, token: secret }), root: { handlers: ['h'] } },
  ])('%j', (config) => {
    process.env.SHOP_SECRET = `hunter2%"swordfish${'x'.repeat(70)}`;
    const { message, stack } = errorOf(() => dictConfig(config));
    expect(message + stack).not.toMatch(/hunter|fish/);
  });

  test('in any key of any entry', () => {
    const sound = { filename: 'a', to: 'a@example.com', stream: 'stdout', handlers: [] };
    const mail = { mailhost: 'mail.invalid', fromaddr: sound.to, toaddrs: sound.to, subject: 'a' };
    const kindsIn = (section, kinds) =>
      kinds.map(({ names, shape }) => [
        shape,
        (entry) => ({ [section]: { a: { class: names[0], ...entry } } }),
      ]);
    const configs = [
      [configShape, (entry) => entry],
      [loggerShape, (root) => ({ root })],
      ...kindsIn('formatters', FORMATTER_KINDS),
      ...kindsIn('handlers', HANDLER_KINDS),
    ].flatMap(([shape, place]) => {
      const needed = Object.keys(shape.required).map((key) => [key, sound[key] ?? mail[key]]);
      return Object.keys(shape.entries()).flatMap((key) =>
        [secret, [secret], { level: secret }, { patterns: [secret] }].map((value) =>
          place({ ...Object.fromEntries(needed), [key]: value }),
        ),
      );
    });
    process.env.SHOP_SECRET = '.hunter2 %(hunter3';
    const messages = configs.flatMap((config) => {
      try {
        readBlueprint(config);
        return [];
      } catch (error) {
        return error.message;
      }
    });
    expect(messages.filter((message) => message.includes(secret)).length).toBeGreaterThan(100);
    expect(messages.filter((message) => /hunter/i.test(message))).toEqual([]);
  });

  test('it names the variable instead', () => {
    process.env.SHOP_SECRET = 'debugg';
    expect(errorOf(() => dictConfig({ root: { level: secret } })).message).toBe(
      'root.level: no level named "${env:SHOP_SECRET}". Did you mean "debug"?',
    );
  });
});
