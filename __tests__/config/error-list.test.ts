import { dictConfig, fileConfig } from '../../src';
import { describeConfigFile } from '../../src/config/describe';
import { errorOf, resetAfterEach, save } from './support';

resetAfterEach();

const messagesOf = (name, text) => {
  const file = save(name, text);
  return describeConfigFile(file).errors.map((message) => message.slice(file.length + 1));
};

/** Each error's line, and its key or else its first words. */
const placesOf = (name, text) =>
  messagesOf(name, text).map((message) => /^\d+: (\S+(?=: )|\S+ \S+)/.exec(message)[0]);

const pathsOf = (config) =>
  placesOf('a.json', JSON.stringify(config))
    .map((place) => place.slice('1: '.length))
    .sort();

const handler = (entry) => ({ handlers: { h: entry }, root: { handlers: ['h'] } });

test('YAML: every error is listed with its line, from the top down', () => {
  const text = `root: { level: lod, handlers: [out, none, file, other] }
handlers:
  out:
    type: console
    level: wran
    colour: true
    formatter: plain
  file: { class: shop.Audit, level: nope, formatter: absent }
formatters:
  plain:
    datefmt: '%Q'
loggers:
  a: debug`;
  expect(placesOf('a.yaml', text)).toEqual([
    '1: root.level',
    '1: root.handlers[1]',
    '1: root.handlers[3]',
    '5: handlers.out.level',
    '6: handlers.out.colour',
    '8: handlers.file.class',
    '8: handlers.file.level',
    '8: handlers.file.formatter',
    '11: formatters.plain.datefmt',
    '13: loggers.a',
  ]);
});

test('INI: an error in args is named by its parameter', () => {
  const text = `[loggers]
keys=root
[handlers]
keys=a,b
[logger_root]
level=lod
handlers=a,b,none
[handler_a]
class=FileHandler
args=('a', 'x')
level=wran
[handler_b]
class=shop.Audit
args=(shop.thing,)`;
  expect(placesOf('a.ini', text)).toEqual([
    '6: loggers.root.level',
    '7: loggers.root.handlers[2]',
    '10: handlers.a.mode',
    '11: handlers.a.level',
    '13: handlers.b.class',
  ]);
});

test.each([
  [
    { formatters: { f: { fmt: 7, colour: true, validate: 'ture' } } },
    ['formatters.f.colour', 'formatters.f.fmt', 'formatters.f.validate'],
  ],
  [
    { highlightArgs: ['gren'], limits: { depth: 'x' }, version: 2 },
    ['highlightArgs[0]', 'limits.depth', 'version'],
  ],
  [
    handler({ class: 'SMTPHandler', mailhost: 'mail.invalid' }),
    ['handlers.h.fromaddr', 'handlers.h.subject', 'handlers.h.toaddrs'],
  ],
  [
    handler({ class: 'MemoryHandler', flushLevel: 'lod', target: 'none', level: 'wran' }),
    ['handlers.h.flushLevel', 'handlers.h.level', 'handlers.h.target'],
  ],
  [
    { root: { level: '${env:SHOP_A}', propagate: '${env:SHOP_B}', filters: ['a', 'b'] } },
    ['root.filters[0]', 'root.filters[1]', 'root.level', 'root.propagate'],
  ],
])('lists each error within an entry: %j', (config, paths) => {
  expect(pathsOf(config)).toEqual(paths);
});

test.each([
  [handler({ type: 'file', filenme: 'a.log' }), 'handlers.h.filenme'],
  [handler({ type: 'file', filename: 7 }), 'handlers.h.filename'],
  [
    handler({ type: 'file', filename: 'a', when: 'dialy', atTime: '03:30', maxAge: '7d' }),
    'handlers.h.when',
  ],
  [
    handler({ type: 'syslog', host: 'logs.invalid', protocol: 'tsl', tls: {} }),
    'handlers.h.protocol',
  ],
  [handler({ class: '${env:SHOP_UNSET}', filename: 'a' }), 'handlers.h.class'],
  [handler('console'), 'handlers.h'],
  [{ filters: { f: { '()': 'shop.Own' } }, root: { filters: ['f'] } }, 'filters.f.()'],
  [{ root: { handlers: '${env:SHOP_UNSET}' } }, 'root.handlers'],
  [{ shared: { level: 10 }, root: { level: 'cfg://shard.level' } }, 'root.level'],
  [
    {
      handlers: {
        a: { class: 'MemoryHandler', target: 'b' },
        b: { class: 'MemoryHandler', target: 'a' },
      },
    },
    'handlers.b.target',
  ],
])('one mistake is one error: %j', (config, path) => {
  expect(pathsOf(config)).toEqual([path]);
});

test('an error in the syntax is the only one listed', () => {
  expect(placesOf('a.json', '{"version": 2,\n"root": {"level": "lod"\n"a": 1}}')).toEqual([
    '3: is not',
  ]);
});

test('no error in the list shows a value from the environment', () => {
  process.env.SHOP_SECRET = 'hunter2';
  const secret = '${env:SHOP_SECRET}';
  const config = {
    ...handler({ class: secret, level: secret }),
    loggers: { a: { handlers: [secret] } },
  };
  const messages = messagesOf('a.json', JSON.stringify(config));
  expect(messages).toHaveLength(3);
  expect(messages.join()).not.toContain('hunter');
});

test('the list ends after 1,000 errors, and says so', () => {
  const loggers = Object.fromEntries(Array.from({ length: 1001 }, (_, n) => [`a${n}`, 'debug']));
  const messages = messagesOf('a.json', JSON.stringify({ loggers }));
  expect([messages.length, messages.at(-1)]).toEqual([1001, ' has more errors. Fix these first.']);
  expect(errorOf(() => dictConfig({ loggers })).path).toBe('loggers.a0');
});

test('a program still gets the first error alone', () => {
  const file = save('a.yaml', 'version: 2\nroot: { level: lod }');
  expect(errorOf(() => fileConfig(file))).toMatchObject({
    message: `${file}:1: version: must be 1.`,
    path: 'version',
    problem: 'must be 1.',
  });
});
