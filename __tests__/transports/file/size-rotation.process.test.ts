import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { linesOf, tempDir } from '../../support/files';
import { filesIn, folderWith, numbered, runAlone, runWell } from './support';

/** Logs each letter as a line of two bytes, and returns the files. */
async function logLetters(options, letters, cwd = tempDir()) {
  const body = `const log = open(${options}); for (const letter of '${letters}') log.info(letter);`;
  const { files } = await runWell(body, { cwd });
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replaceAll('\n', '')]),
  );
}

test('2,000 lines at start-up all arrive in order, and no file is over the size', async () => {
  const { files } = await runWell(`
    const log = open({ maxsize: 2000 });
    for (let n = 0; n < 2000; n++) log.info('línea ' + n);`);
  const texts = Object.keys(files).map((_, n) => files[`app${n || ''}.log`]);
  expect(linesOf(texts.join(''))).toEqual(numbered('línea ', 2000));
  expect(Math.max(...texts.map((text) => Buffer.byteLength(text)))).toBeLessThanOrEqual(2000);
  expect(texts).toHaveLength(12);
});

test('a record is never split, and one that is too large gets a file of its own', async () => {
  const { files } = await runWell(`
    const log = open({ maxsize: 8, format: format.printf((info) => info.message) });
    for (const message of ['far too large', 'a', 'b\\nc\\nd\\ne', 'f']) log.info(message);`);
  expect(files).toEqual({
    'app.log': 'far too large\n',
    'app1.log': 'a\n',
    'app2.log': 'b\nc\nd\ne\n',
    'app3.log': 'f\n',
  });
});

describe.each([
  ['{ maxsize: 4, maxFiles: 3 }', { 'app2.log': 'ef', 'app3.log': 'gh', 'app4.log': 'i' }],
  ['{ maxsize: 4, maxFiles: 1 }', { 'app4.log': 'i' }],
  ['{ maxsize: 4, maxFiles: 2, zippedArchive: true }', { 'app3.log.gz': 'gh', 'app4.log': 'i' }],
  [
    '{ maxsize: 4, maxFiles: 3, tailable: true }',
    { 'app.log': 'i', 'app1.log': 'gh', 'app2.log': 'ef' },
  ],
  [
    '{ maxsize: 8, tailable: true, zippedArchive: true }',
    { 'app.log': 'i', 'app1.log.gz': 'efgh', 'app2.log.gz': 'abcd' },
  ],
  [
    '{ maxBytes: 5, backupCount: 2, zippedArchive: true }',
    { 'app.log': 'i', 'app.log.1.gz': 'gh', 'app.log.2.gz': 'ef' },
  ],
  ['{ maxBytes: 5 }', { 'app.log': 'abcdefghi' }],
  [
    `{ maxsize: 4, maxFiles: 2, zippedArchive: true, rotationFormat: () => '-2026' }`,
    { 'app-2026.2.log.gz': 'gh', 'app-2026.3.log': 'i' },
  ],
])('%s', (options, expected) => {
  test('gives the same files across a restart, and touches none of others', async () => {
    const others = {
      'app-old.log': 'x',
      'app01.log': 'x',
      'app.log.bak': 'x',
      'app.log.20240101': 'x',
      'myapp1.log': 'x',
      appXlog: 'x',
    };
    const cwd = folderWith(others);
    await logLetters(options, 'abcde', cwd);
    expect(await logLetters(options, 'fghi', cwd)).toEqual({ ...expected, ...others });
  });
});

test('a lower maxFiles takes effect at the start', async () => {
  const cwd = tempDir();
  await logLetters('{ maxsize: 2 }', 'abc', cwd);
  expect(await logLetters('{ maxsize: 4, maxFiles: 2 }', 'd', cwd)).toEqual({
    'app1.log': 'b',
    'app2.log': 'cd',
  });
});

test('a .gz that is no copy of its namesake is not overwritten, and the file stays', async () => {
  const cwd = folderWith({ 'app.log.1': 'a\n', 'app.log.1.gz': gzipSync('b\n') });
  fs.utimesSync(`${cwd}/app.log.1.gz`, 1e9, 1e9);
  const options = '{ maxBytes: 3, backupCount: 5, zippedArchive: true }';
  expect(await logLetters(options, 'cd', cwd)).toEqual({
    'app.log': 'd',
    'app.log.1.gz': 'c',
    'app.log.2': 'a',
    'app.log.2.gz': 'b',
  });
});

test('flush waits for gzip', async () => {
  const { shown } = await runWell(`
    const log = open({ maxsize: 2, zippedArchive: true });
    log.error('a'); log.error('b');
    show(visible());
    await log.flush();
    show(visible());`);
  expect(shown).toEqual([
    ['app.log', 'app1.log'],
    ['app.log.gz', 'app1.log'],
  ]);
});

test('an exit in the middle of gzip leaves the original, and the next start finishes', async () => {
  const options = '{ maxsize: 2, zippedArchive: true }';
  const { cwd, files } = await runAlone(`
    fs.write = fs.writev = () => process.exit();
    const log = open(${options});
    log.info('a'); log.info('b');`);
  expect(files).toEqual({ 'app.log': 'a\n', 'app1.log': 'b\n' });
  expect(await logLetters(options, '', cwd)).toEqual({ 'app.log.gz': 'a', 'app1.log': 'b' });
});

const hasPython = spawnSync('python3', ['--version']).status === 0;
if (!hasPython) console.warn('python3 is not installed: skipping the comparison with it.');

(hasPython ? test : test.skip)("maxBytes leaves the files of Python's handler", async () => {
  const message = fc.string({ unit: fc.constantFrom('a', 'é', '😀'), minLength: 1, maxLength: 9 });
  const cases = fc.sample(
    fc.record({
      maxBytes: fc.integer({ min: 12, max: 60 }),
      backupCount: fc.integer({ min: 0, max: 4 }),
      messages: fc.array(message, { minLength: 10, maxLength: 40 }),
    }),
    40,
  );
  const python = `
import json, logging.handlers, sys
for n, case in enumerate(json.load(sys.stdin.buffer)):
    handler = logging.handlers.RotatingFileHandler(f'{n}.log', 'a', case['maxBytes'], case['backupCount'], 'utf8')
    for message in case['messages']: handler.handle(logging.makeLogRecord({'msg': message}))`;
  const cwd = tempDir();
  spawnSync('python3', ['-c', python], { cwd, input: JSON.stringify(cases) });
  const { files } = await runWell(`
    ${JSON.stringify(cases)}.forEach(({ messages, ...options }, n) => {
      const log = open({ filename: n + '.log', encoding: 'UTF-8', ...options });
      for (const message of messages) log.info(message);
    });`);
  expect(files).toEqual(filesIn(cwd));
});
