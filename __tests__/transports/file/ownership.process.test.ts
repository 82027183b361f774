import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { linesOf, tempDir } from '../../support/files';
import { allLines, begin, filesIn, folderWith, numbered, runWell } from './support';

/** What the two releases and winston 3.19 wrote, with `.gz` files unpacked. */
const EARLIER = require('../../fixtures/earlier-logs.json');

function folderOf(files) {
  const pack = ([name, text]) => [name, name.endsWith('.gz') ? gzipSync(text) : text];
  return folderWith(Object.fromEntries(Object.entries(files).map(pack)));
}

/** Logs each letter as a line. `shown` has the reports. */
const logLetters = (options, letters, cwd) =>
  runWell(
    `const log = open(${options}).on('error', (error) => show(error.message));
     for (const letter of '${letters}') log.info(letter);`,
    { cwd },
  );

describe("another program's files", () => {
  const OTHERS = { 'app1.log': 'x\n', 'app3.log.gz': 'y\n', 'app2024.log': 'z\n' };

  test.each([
    ['{ maxFiles: 2 }', { 'app5.log': 'c\n', 'app6.log': 'd\n' }],
    ['{ maxFiles: 1 }', { 'app6.log': 'd\n' }],
    ['{ maxFiles: 2, zippedArchive: true }', { 'app5.log.gz': 'c\n', 'app6.log': 'd\n' }],
    [
      '{ maxFiles: 3, tailable: true }',
      { 'app.log': 'd\n', 'app.1.log': 'c\n', 'app.2.log': 'b\n' },
    ],
    [
      '{ maxFiles: 2, tailable: true, zippedArchive: true }',
      { 'app.log': 'd\n', 'app.1.log.gz': 'c\n' },
    ],
    [
      '{ maxFiles: 2, rotationFormat: () => 2024 }',
      { 'app2024.2.log': 'c\n', 'app2024.3.log': 'd\n' },
    ],
  ])('stay as they are, and are reported once, with %s', async (more, own) => {
    const [cwd, options] = [folderOf(OTHERS), `{ maxsize: 2, ...${more} }`];
    const first = await logLetters(options, 'a', cwd);
    expect(first.files).toEqual({ ...OTHERS, 'app.log': 'a\n' });
    expect(first.shown).toEqual([
      expect.stringContaining('leaving app1.log, app3.log, app2024.log'),
    ]);
    const second = await logLetters(options, 'bcd', cwd);
    expect([second.files, second.shown]).toEqual([{ ...OTHERS, ...own }, []]);
  });

  test('do not expire', async () => {
    const cwd = folderOf(OTHERS);
    for (const name of Object.keys(OTHERS)) fs.utimesSync(`${cwd}/${name}`, 1e9, 1e9);
    const { files } = await logLetters('{ maxsize: 9, maxAge: 1 }', 'a', cwd);
    expect(files).toEqual({ ...OTHERS, 'app.log': 'a\n' });
  });

  test('may come later, also under a name that the log once had', async () => {
    const [cwd, options] = [tempDir(), '{ maxsize: 4, maxFiles: 1 }'];
    await logLetters(options, 'abcde', cwd);
    for (const name of ['app1.log', 'app3.log']) fs.writeFileSync(`${cwd}/${name}`, 'x\n');
    const { files } = await logLetters(options, 'fg', cwd);
    expect(files).toEqual({ 'app1.log': 'x\n', 'app3.log': 'x\n', 'app4.log': 'g\n' });
  });

  test('include a rotated file that another log is then configured with', async () => {
    const { files } = await runWell(`
      const log = open({ maxsize: 4, maxFiles: 1 }).on('error', () => {});
      for (const letter of 'abc') log.info(letter);
      open({ filename: 'app1.log', maxsize: 99 }).info('x');
      for (const letter of 'def') log.info(letter);`);
    expect(files).toEqual({ 'app1.log': 'c\nx\n', 'app3.log': 'f\n' });
  });

  test.each([false, true])(
    'are never shared by two logs that rotate through the same names at once (tailable: %s)',
    async (tailable) => {
      const cwd = tempDir();
      const writer = (name) => `
      const log = open({ filename: '${name}.log', maxsize: ${tailable ? 200 : 40}, tailable: ${tailable} }).on('error', () => {});
      await until(() => fs.existsSync('w.log') && fs.existsSync('w1.log'));
      for (let n = 0; n < 1000; n++) log.warn('${name}-' + n);`;
      await Promise.all(['w', 'w1'].map((name) => begin(writer(name), { cwd }).done));
      const files = filesIn(cwd);
      for (const name of ['w', 'w1']) {
        const listed = linesOf(fs.readFileSync(`${cwd}/.${name}.log.order`, 'utf8'));
        expect(listed.flatMap((file) => linesOf(files[file] ?? ''))).toEqual(
          numbered(`${name}-`, 1000),
        );
      }
      expect(allLines(files)).toHaveLength(2000);
    },
  );
});

describe.each(['63075e9', '54a0d9b', 'winston'])('the files that %s left', (writer) => {
  const next = writer === 'winston' ? 4 : 5;

  test.each([
    ['counted', '{}', { [`app${next}.log`]: 'h\ni\n', [`app${next + 1}.log`]: 'j\n' }],
    [
      'retained',
      '{}',
      { 'app.log': 'h\ni\n', [writer === 'winston' ? 'app4.log' : 'app1.log']: 'j\n' },
    ],
    [
      'zipped',
      '{ zippedArchive: true }',
      { [`app${next}.log.gz`]: 'h\ni\n', [`app${next + 1}.log`]: 'j\n' },
    ],
    ['labelled', `{ rotationFormat: () => '-9' }`, { 'app-9.log': 'h\ni\n', 'app-9.1.log': 'j\n' }],
  ])('stay whole, and get no newer line: %s', async (kind, more, added) => {
    const before = EARLIER[kind][writer];
    const [cwd, options] = [folderOf(before), `{ maxsize: 5, maxFiles: 3, ...${more} }`];
    expect((await logLetters(options, 'h', cwd)).shown).toHaveLength(1);
    const { files, shown } = await logLetters(options, 'ij', cwd);
    expect([files, shown]).toEqual([{ ...before, ...added }, []]);
  });

  test('do not keep it from a first file that no number follows', async () => {
    const { files } = await logLetters(
      '{ maxsize: 99 }',
      'h',
      folderOf({ 'app.log': 'g\n', ...EARLIER.retained[writer] }),
    );
    expect(files['app.log']).toBe('g\nh\n');
  });

  test('with tailable keep their names, and shift again once they are handed over', async () => {
    const before = EARLIER.tailable[writer];
    const [cwd, options] = [folderOf(before), '{ maxsize: 5, maxFiles: 9, tailable: true }'];
    const { files } = await logLetters(options, 'h', cwd);
    expect(files).toEqual({ ...before, 'app.log': `${before['app.log']}h\n` });
    const list = `${cwd}/.app.log.order`;
    fs.writeFileSync(list, fs.readFileSync(list, 'utf8').replaceAll('# ', ''));
    const after = (await logLetters(options, 'ijk', cwd)).files;
    const texts = Object.keys(after).map((_, n) => after[`app${n || ''}.log`]);
    expect(linesOf(texts.reverse().join('')).join(' ')).toBe('a bb ccc dd e fff g h i j k');
  });
});

test.each(['63075e9', '54a0d9b'])("Python's names from %s go on", async (writer) => {
  const cwd = folderOf(EARLIER.python[writer]);
  const { files, shown } = await logLetters('{ maxBytes: 6, backupCount: 2 }', 'hi', cwd);
  expect(files).toEqual({ 'app.log': 'i\n', 'app.log.1': 'g\nh\n', 'app.log.2': 'fff\n' });
  expect(shown).toEqual([]);
});

test("a list from 54a0d9b says which files are the log's", async () => {
  const cwd = folderOf(EARLIER.listed['54a0d9b']);
  const { files } = await logLetters('{ maxsize: 4, maxFiles: 2 }', 'bc', cwd);
  expect(files).toEqual({ 'app1974.log': 'a\nb\n', 'app1975.log': 'c\n' });
});

test('a list from 54a0d9b says which file is the oldest', async () => {
  const cwd = folderOf(EARLIER.clock['54a0d9b']);
  const { files } = await logLetters(`{ when: 'daily', backupCount: 1 }`, '', cwd);
  expect(files).toEqual({ 'app.log': 'c\n', 'app.log.2025-03-01': 'b\n' });
});

test('a tailable log takes its own names again once they are free', async () => {
  const [cwd, options] = [
    folderOf({ 'app2.log': 'x\n' }),
    '{ maxsize: 2, maxFiles: 4, tailable: true }',
  ];
  expect((await logLetters(options, 'abcd', cwd)).files).toEqual({
    'app.log': 'd\n',
    'app.1.log': 'c\n',
    'app.2.log': 'b\n',
    'app1.log': 'a\n',
    'app2.log': 'x\n',
  });
  fs.rmSync(`${cwd}/app2.log`);
  expect((await logLetters(options, 'ef', cwd)).files).toEqual({
    'app.log': 'f\n',
    'app1.log': 'e\n',
    'app2.log': 'd\n',
    'app3.log': 'c\n',
  });
});

test('a list that is deleted is written again', async () => {
  const { files } = await runWell(`
    const log = open({ maxsize: 2, maxFiles: 2 });
    for (const letter of 'abcd') { log.info(letter); fs.rmSync('.app.log.order'); }`);
  expect(files).toEqual({ 'app2.log': 'c\n', 'app3.log': 'd\n' });
});

test('a list that may not be read stops no line', async () => {
  const cwd = folderOf({ '.app.log.order': 'app.log\n' });
  const { files } = await runWell(
    `fs.readFileSync = () => { throw Object.assign(new Error('denied'), { code: 'EACCES' }); };
     open({ maxsize: 2 }).info('a').info('b');`,
    { cwd },
  );
  expect(files).toEqual({ 'app.log': 'a\n', 'app1.log': 'b\n' });
});
