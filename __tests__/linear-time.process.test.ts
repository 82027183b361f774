import { runScript, sourceOf } from './support/process';

// Jest's timeout cannot stop synchronous code, so each input is read in a process that can be
// killed. Linear work takes about a second on these sizes, and quadratic work takes minutes.
const DEADLINE_MS = 20_000;

async function finishes(body) {
  const { stderr, code, signal } = await runScript(
    `const assert = require('node:assert/strict');
    const { createLogger, format, parseMarkup, parseShortcodes, stripAnsi } = require('huelog');
    ${body}`,
    { timeout: DEADLINE_MS },
  );
  expect({ stderr, code, signal }).toEqual({ stderr: '', code: 0, signal: null });
}

test('the deadline stops synchronous code', async () => {
  expect((await runScript('for (;;);', { timeout: 200 })).signal).toBe('SIGKILL');
});

test('markup takes linear time', () =>
  finishes(`
    for (const text of ['<'.repeat(1e6), '<a'.repeat(5e5), '<' + ','.repeat(1e6) + '>'])
      assert.ok(parseMarkup(text) === text);
    const many = (tag) => tag.repeat(1e5);
    assert.equal(stripAnsi(parseMarkup(many('<b>') + 'x' + many('</b>'), { strict: true })), 'x');
    assert.equal(stripAnsi(parseMarkup(many('<r>') + many('<g>') + many('</r>') + many('</u>'))), '');`));

test('shortcodes take linear time', () =>
  finishes(`
    assert.equal(parseShortcodes('\`'.repeat(1e6)).length, 5e5);
    assert.equal(stripAnsi(parseShortcodes('\`ra'.repeat(2e5))).length, 2e5);`));

test('stripping sequences takes linear time', () =>
  finishes(String.raw`
    for (const unit of ['\x1b]', '\x1b[', '\x9d', '\x1b']) assert.equal(stripAnsi(unit.repeat(1e6)), '');
    assert.equal(stripAnsi('\x1b]' + 'a'.repeat(2e7)).length, 2e7);`));

test('a style takes linear time', () =>
  finishes(`
    const { styled } = require('huelog');
    for (const spec of [' '.repeat(2e6) + 'red', 'red,'.repeat(1e5)])
      assert.equal(String(styled('a', spec)), String(styled('a', 'red')));
    assert.throws(() => styled('a', 'a_'.repeat(1e6)), { name: 'ConfigError' });`));

test('a template of one repeated piece takes linear time', () => {
  const units = [
    '%(',
    '%(a)0',
    '{',
    '{a:',
    '${a',
    '$',
    '%(red)s%(x)s ',
    ' ',
    '%%',
    '%(meta)s',
    '%(reset)s',
  ];
  return finishes(`
    for (const unit of ${JSON.stringify(units)}) {
      const lines = [];
      const options = { format: unit.repeat(Math.max(40_000, 4e5 / unit.length)) + '%(meta)s', validate: false, fieldStyles: { x: 'blue' } };
      const transport = { type: 'stream', color: true, stream: { write: (line) => lines.push(line) } };
      try {
        createLogger({ format: format.template(options), transports: [transport] }).info('x');
        assert.equal(lines.length, 1);
      } catch (error) {
        if (error.name !== 'ConfigError') throw error;
      }
    }`);
});

test('an INI file of one repeated piece takes linear time', () => {
  const units = [
    ' ',
    '\n',
    '\n x',
    '(',
    '[',
    "'",
    "'a' ",
    '1+',
    '-',
    '%(',
    '%(class)s',
    '#',
    '\\',
    ',',
    '1,',
    '${env:A:-',
  ];
  return finishes(String.raw`
    const { parseIniConfig, readBlueprint } = ${sourceOf('config/file/ini-layout', 'config/read/blueprint')};
    const head = '[loggers]\nkeys=root\n[logger_root]\nhandlers=h\n[handlers]\nkeys=h\n[handler_h]\nclass=FileHandler\n';
    for (const unit of ${JSON.stringify(units)}) {
      for (const start of ['', 'level=x', 'args=', "args=('"]) {
        try {
          readBlueprint(parseIniConfig(head + start + unit.repeat(300_000 / unit.length) + "')", {}));
        } catch (error) {
          if (error.name !== 'ConfigError') throw error;
        }
      }
    }`);
});

test('looking for secrets takes linear time', () =>
  finishes(String.raw`
    const { textSearch } = ${sourceOf('values/secrets/text')};
    const units = ['eyJ', 'eyJa.', '://', '://a:', 'a://b:c', '?a', '?token', '&a=', 'token:', 'token=', 'token:1.', 'cookie: no ', 'pass=1', 'https://', '"token":"', '"token":[', '"token":{"',
      'token: \\', 'Bearer ', 'sk-', 'key', 'x Bearer ' + 'a'.repeat(90) + '1 ', 'token: ' + 'ab-'.repeat(20) + '1 ', ',"token=a', '<token ', "PASSWORD '", 'AKIA', ';pwd=', '--token ', '"\\', '%3ftoken%3d', 'Authorization: Digest a="', '@a.', 'basic', '4', '4 ', '4242-', ' ', '-', 'a', '\\', '-----BEGIN ', '-----BEGIN PRIVATE KEY----- -----END '];
    for (const unit of units)
      for (const start of ['a=', '"token":']) {
        const text = start + unit.repeat(2e5 / unit.length);
        for (const isWide of [false, true]) assert.ok(textSearch(isWide).hide(text + '@', () => '#').length > 0);
      }`));

test('a call takes time in proportion to its arguments', () =>
  finishes(`
    Error.stackTraceLimit = 0;
    const [count, large, text] = [20_000, Array(100_000).fill(1), 'x'.repeat(1e5)];
    const many = (make) => Array.from({ length: count }, make);
    const calls = [['m', ...many(() => new Error('x'))], ['%s '.repeat(count), ...many(() => large)], ['m', ...many(() => text)], large];
    for (const options of [{}, { redact: true, format: format.combine(format.splat(), format.json()) }]) {
      const lines = [];
      const log = createLogger({ ...options, transports: [{ type: 'stream', stream: { write: (line) => lines.push(line.length) } }] });
      for (const args of calls) log.info(...args);
      assert.equal(lines.filter((length) => length < 4e6).length, calls.length);
    }`));
