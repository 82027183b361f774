import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileConfig, getLogger } from '../../src';
import { describeConfigFile } from '../../src/config/describe';
import { parseYaml } from '../../src/config/file/yaml';
import { read, tempDir } from '../support/files';
import { errorOf, resetAfterEach, save } from './support';

resetAfterEach();

const sample = (syntax) => read(__dirname, 'samples', `shop.${syntax}`);

const SHOP = [
  {
    name: '',
    level: 'warn',
    isLevelInherited: false,
    propagate: true,
    handlers: ['console: stream stdout (info)'],
  },
  { name: 'shop', level: 'warn', isLevelInherited: true, propagate: true, handlers: [] },
  {
    name: 'shop.db',
    level: 'debug',
    isLevelInherited: false,
    propagate: false,
    handlers: ['file: file café.log'],
  },
];

describe.each(['json', 'yaml', 'ini'])('%s', (syntax) => {
  const text = sample(syntax);
  const comment = { json: '// a note', yaml: '# a note', ini: '; a note' }[syntax];

  test.each([
    ['as it is', text],
    ['with a byte order mark', `\ufeff${text}`],
    ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['in UTF-16, big-endian', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['in UTF-16 with no mark', Buffer.from(text, 'utf16le')],
    ['in UTF-16 with no mark, after a blank line', Buffer.from(`\r\n${text}`, 'utf16le')],
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    [
      'with no-break spaces',
      text.replace(/^ +|(?<=^ *\w+:) /gm, (gap) => '\xa0'.repeat(gap.length)),
    ],
    ['with CR', text.replaceAll('\n', '\r')],
    ['with comments', `${comment}\n${text.replace(/DEBUG.*/, `$& ${comment}`)}`],
    ['with levels in any case', text.replace('DEBUG', 'Debug').replace('WARNING', 'warn')],
    ['with numbers in quotes', text.replace(/ 3\b/, ' "3"').replace(/: 1\b/, ': "1"')],
  ])('is read %s', (_how, content) => {
    expect(describeConfigFile(save(`shop.${syntax}`, content))).toEqual(SHOP);
  });

  test.each([`SHOP.${syntax.toUpperCase()}`, 'logging.conf'])('is known in %s', (name) => {
    expect(describeConfigFile(save(name, text))).toEqual(SHOP);
  });

  test.each([
    ['DEBUG', 'DEBUGG', /: loggers\.shop\.db\.level: no level named "DEBUGG"/],
    ['RotatingFileHandler', 'RotatingHandler', /: handlers\.file\.class: no handler class named/],
    ['%(message)s', '%(message)', /: formatters\.plain\.format: cannot read/],
    [' 3', ' -3', /: handlers\.file\.backupCount: must be a whole number/],
  ])('an error names the file, the line and the key: %s', (good, bad, message) => {
    const file = save(`shop.${syntax}`, text.replace(good, bad));
    const line = text.split('\n').findIndex((one) => one.includes(good)) + 1;
    const error = errorOf(() => fileConfig(file));
    expect(error.message).toMatch(message);
    expect(error.stack).toContain(`ConfigError: ${file}:${line}: `);
  });

  test('a code page is refused, not guessed', () => {
    const file = save(`shop.${syntax}`, Buffer.from(text, 'latin1'));
    const line = text.split('\n').findIndex((one) => one.includes('é')) + 1;
    expect(errorOf(() => fileConfig(file)).message).toBe(
      `${file}:${line}: is not valid UTF-8. Save the file as UTF-8.`,
    );
  });
});

const bomb = Array.from(
  { length: 30 },
  (_, n) => `x-${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`,
);

test.each([
  ['a.yaml', '# nothing yet\n', ': is empty.'],
  ['a.json', '', ': is empty.'],
  ['a.ini', '\n', ': is empty.'],
  ['a.js', 'module.exports = {}', ': a .js file is not read.'],
  ['a.json', ' '.repeat(1024 * 1024 + 1), ': is over 1 MiB'],
  ['a.json', '[1]', ': a config must be an object'],
  ['a.json', '{\n"pass": "hunter2"\n"b": 1}', ':3: is not valid JSON: comma expected.'],
  ['a.json', "{\n'root': {}}", ':2: is not valid JSON: expected a value or a key.'],
  ['a.json', '{\n"a": "C:\\hunter2"}', ':2: is not valid JSON: a bad escape'],
  ['a.json', '{"root": {},\n"root": {}}', ':2: "root" is there twice.'],
  ['a.json', '['.repeat(100_000), ':1: is nested too deeply.'],
  [
    'a.json',
    '{"loggers": {\n"__proto__": {"level": 10}}}',
    ':2: loggers.__proto__: cannot be a key.',
  ],
  [
    'a.yaml',
    'x-a: &a {__proto__: {level: 10}}\nroot: {<<: *a}',
    ':1: x-a.__proto__: cannot be a key.',
  ],
  ['a.yaml', 'root:\n\tlevel: INFO', ':2: is not valid YAML. Tabs are not allowed'],
  ['a.yaml', 'formatters:\n  f:\n    format: %(message)s', ':3: is not valid YAML.'],
  ['a.yaml', 'root: {}\nroot: {}', ':2: "root" is there twice.'],
  ['a.yaml', 'a: 1\n---\nb: 2', ':2: is not valid YAML. There is a second document.'],
  [
    'a.yaml',
    'root: !!python/object/apply:shop.setup []',
    ':1: has a tag, and a config runs no code.',
  ],
  ['a.yaml', 'root: {<<: hunter2}', ': can merge only mappings'],
  ['a.yaml', 'pass: *hunter2', ':1: has an alias with no anchor.'],
  ['a.yaml', 'pass: >hunter2', ':1: is not valid YAML.'],
  ['a.yaml', 'pass: "\\hunter2"', ':1: is not valid YAML.'],
  ['a.yaml', 'x-a: &a {<<: *a}', 'once its aliases are filled in.'],
  ['a.yaml', ['x-0: &a0 [lol]', ...bomb].join('\n'), 'once its aliases are filled in.'],
  ['a.yaml', '['.repeat(1_000_000), 'nested too deeply.'],
  ['a.yaml', '- '.repeat(500_000), 'nested too deeply.'],
])('refuses %s (%#)', (name, text, message) => {
  const error = errorOf(() => fileConfig(save(name, text)));
  expect(error.message).toContain(message);
  expect(error.message).not.toContain('hunter');
});

test('a missing file and a folder are named', () => {
  const folder = tempDir();
  expect(errorOf(() => fileConfig(folder)).message).toBe(`${folder}: is a folder, not a file.`);
  expect(errorOf(() => fileConfig('none.yaml')).message).toBe('none.yaml: there is no such file.');
});

test('takes a file URL, and JSON with tabs and trailing commas', () => {
  fileConfig(pathToFileURL(save('a.json', '{\n\t"root": {"level": "error", /* why */},\n}')));
  expect(getLogger().level).toBe('error');
});

test('YAML has the booleans, numbers and merges of PyYAML', () => {
  const text = `a: &a [yes, No, ON, off, y, n, "no", ~, 1_000, 0640, 1.5, 12:30, !!str 1]
b: [., 03:30, 2026-12-20, 12e34, 0089, 0o640, 0x1e5]
on: &base {one: 1, two: 2}
c: {two: 3, <<: *base}
d: !!python/tuple [host, 25]`;
  expect(parseYaml(text)).toEqual({
    a: [true, false, true, false, 'y', 'n', 'no', null, 1000, 0o640, 1.5, '12:30', '1'],
    b: ['.', '03:30', '2026-12-20', '12e34', '0089', 0o640, 0x1e5],
    on: { one: 1, two: 2 },
    c: { one: 1, two: 3 },
    d: ['host', 25],
  });
});

test('describing a file applies nothing, opens nothing and shows no secret', () => {
  const folder = tempDir();
  process.env.SHOP_HOST = 'secret.invalid';
  const filename = path.join(folder, 'a.log');
  const config = {
    handlers: {
      file: { type: 'file', filename },
      mail: {
        type: 'smtp',
        host: '${env:SHOP_HOST}',
        to: 'a@example.com',
        spool: path.join(folder, 'spool'),
      },
      log: { type: 'syslog', host: 'logs.invalid', protocol: 'tls', level: 25 },
      queue: { class: 'QueueHandler', handlers: ['file', 'mail'] },
    },
    loggers: {
      'a-b': {},
      'a.b': { level: 'NOTSET' },
      a: { level: 'silly', handlers: ['file', 'mail', 'log', 'queue'] },
    },
  };
  const loggers = describeConfigFile(save('a.json', JSON.stringify(config)));
  expect(loggers.map(({ name, level }) => `${name}=${level}`)).toEqual([
    '=info',
    'a=silly',
    'a.b=silly',
    'a-b=info',
  ]);
  expect(loggers[1].handlers).toEqual([
    `file: file ${filename}`,
    'mail: smtp ${env:SHOP_HOST}:587 (email)',
    'log: syslog logs.invalid:6514 (25)',
    'queue: queue file, mail',
  ]);
  expect(fs.readdirSync(folder)).toEqual([]);
  expect(getLogger('a').level).toBe('info');
});

test("a summary shows a collector's server, and not its path or password", () => {
  process.env.SHOP_HOST = '127.0.0.1:1';
  const handlers = {
    hook: { type: 'http', url: 'https://kim:hunter2@127.0.0.1:1/T0/secret?key=1' },
    otel: { type: 'otlp', url: 'http://kim:hunter2@${env:SHOP_HOST}/v1/logs' },
    old: { type: 'http', host: '127.0.0.1', port: 1, path: '/secret' },
  };
  const config = { handlers, root: { handlers: Object.keys(handlers) } };
  expect(describeConfigFile(save('a.json', JSON.stringify(config)))[0].handlers).toEqual([
    'hook: http https://127.0.0.1:1',
    'otel: otlp ${env:SHOP_HOST}',
    'old: http 127.0.0.1:1',
  ]);
});
