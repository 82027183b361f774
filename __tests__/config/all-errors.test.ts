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
    format: %(message)s
    datefmt: '%Q'
    datefmt: '%H'
loggers:
  a: !tag {}
  b: { <<: *absent }`;
  expect(placesOf('a.yaml', text)).toEqual([
    '1: root.level',
    '1: root.handlers[1]',
    '1: root.handlers[3]',
    '5: handlers.out.level',
    '6: handlers.out.colour',
    '8: handlers.file.class',
    '8: handlers.file.level',
    '8: handlers.file.formatter',
    '11: is not',
    '12: formatters.plain.datefmt',
    '13: "datefmt" is',
    '15: has a',
    '16: has an',
  ]);
});

test('JSON: a missing comma, a bad escape and a repeated key hide no other error', () => {
  const text = String.raw`{
"handlers": { "h": { "type": "file", "filename": "C:\logs" } }
"version": 1,
"version": 1,
"root": { "level": "lod", "handlers": ["h"] }
}`;
  expect(placesOf('a.json', text)).toEqual([
    '2: has a',
    '3: is not',
    '4: "version" is',
    '5: root.level',
  ]);
});

test('INI: errors of the syntax, the layout and the values are listed together', () => {
  const text = `[loggers]
keys=root,db
[handlers]
keys=a,b,c,gone
[logger_root]
level=lod
handlers=a,b,c,gone,none
[logger_db]
propagate=maybe
[handler_a]
class=FileHandler
args=(open('a'),)
level=wran
[handler_b]
class StreamHandler
[handler_c
class=shop.Audit
args=(shop.thing,)`;
  expect(placesOf('a.ini', text)).toEqual([
    '4: no section',
    '6: loggers.root.level',
    '7: loggers.root.handlers[4]',
    '8: qualname is',
    '9: loggers.db.propagate',
    '12: args, at',
    '13: handlers.a.level',
    '15: expected key',
    '16: expected key',
    '17: handlers.c.class',
  ]);
});

test.each([
  [
    {
      formatters: {
        f: { fmt: '%(a', log_colors: { INFO: 'gren', ERROR: 'rde' }, time_zone: 'Mars' },
      },
    },
    [
      'formatters.f.fmt',
      'formatters.f.log_colors.ERROR',
      'formatters.f.log_colors.INFO',
      'formatters.f.time_zone',
    ],
  ],
  [
    { highlightArgs: ['gren', 'red', 'rde'], limits: { depth: 'x', size: 'y' }, version: 2 },
    ['highlightArgs[0]', 'highlightArgs[2]', 'limits.depth', 'limits.size', 'version'],
  ],
  [
    handler({ type: 'console', stderrLevels: ['eror', 'warn', 'inf'] }),
    ['handlers.h.stderrLevels', 'handlers.h.stderrLevels'],
  ],
  [handler({ type: 'file', atTime: '03:30' }), ['handlers.h.atTime', 'handlers.h.filename']],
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
  [
    { formatters: { f: { type: 'ndjson', keys: { levl: 'a', mesage: 'b' } } } },
    ['formatters.f.keys.levl', 'formatters.f.keys.mesage'],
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
  [{ handler: { h: { type: 'console' } }, root: { handlers: ['h'] } }, 'handler'],
  [{ formatters: [], ...handler({ type: 'console', formatter: 'f' }) }, 'formatters'],
  [{ filters: { f: { '()': 'shop.Own' } }, root: { filters: ['f'] } }, 'filters.f.()'],
  [{ 'x-level': '${env:SHOP_UNSET}', root: { level: 'cfg://x-level' } }, 'x-level'],
  [{ shared: { level: 10 }, root: { level: 'cfg://shard.level' } }, 'root.level'],
  [{ incremental: 'ture', handlers: { h: { level: 10 } } }, 'incremental'],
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

test.each([
  ['a.json', '{"root": {"handlers": ["a"\n"level": 1}}'],
  ['a.yaml', 'root:\n  level: info\n handlers: [a]\n  propagate: no'],
  ['a.yaml', 'formatters:\n  f:\n    format: %(name)s: %(message)s\n    datefmt: x'],
  [
    'a.ini',
    '[loggers]\nkeys=root\n[logger_root]\nhandlers=out\n[handlers]\nkeys=otu\n[handler_out]\nclass=StreamHandler',
  ],
  [
    'a.ini',
    "[loggers]\nkeys=\n[handlers]\nkeys=h\n[handler_h]\nclass=FileHandler\nargs=('a',\n'w')",
  ],
])('one slip in the syntax is one error: %s %j', (name, text) => {
  expect(messagesOf(name, text)).toHaveLength(1);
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
