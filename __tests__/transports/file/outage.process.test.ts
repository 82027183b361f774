import fs from 'node:fs';
import { linesOf, read } from '../../support/files';
import { saveScript, start } from '../../support/process';
import { DISK, allLines, numbered, program, run, runAlone, runWell } from './support';

describe.each([{}, { maxsize: 1e9 }])('with %j', (options) => {
  const given = JSON.stringify(options);

  test('a path that is a folder is reported once, and written when it is free', async () => {
    const { files, stderr } = await run(`
      fs.mkdirSync('app.log');
      const log = open(${given});
      log.add(new transports.File({ filename: 'other.log' }));
      for (const word of ['one', 'two']) { log.error(word); await log.flush(); }
      fs.rmdirSync('app.log');
      await until(() => fs.existsSync('app.log'));`);
    expect(files).toEqual({ 'app.log': 'one\ntwo\n', 'other.log': 'one\ntwo\n' });
    expect(linesOf(stderr)).toEqual([expect.stringMatching(/cannot write to .*app.log: EISDIR/)]);
  });

  test('a full disk leaves whole lines, and each outage is reported once', async () => {
    const { files, shown } = await runWell(`${DISK}
      const log = open(${given});
      log.on('error', (error) => show(error.code));
      for (const round of [1, 2]) {
        room = 8;
        log.info('fits'); log.error('does not fit'); log.error('nor this');
        show(text().length);
        room = Infinity;
        await log.flush();
      }`);
    expect(shown).toEqual(['ENOSPC', 5, 'ENOSPC', 32]);
    expect(files).toEqual({ 'app.log': 'fits\ndoes not fit\nnor this\n'.repeat(2) });
  });
});

test('a half line that cannot be taken back is completed later', async () => {
  const { files } = await run(`${DISK}
    fs.ftruncateSync = () => { throw new Error('append only'); };
    const log = open();
    room = 3; log.error('first line');
    room = 2; log.error('second');
    room = Infinity;`);
  expect(files).toEqual({ 'app.log': 'first line\nsecond\n' });
});

test('the backlog is bounded, and what is dropped is counted and reported', async () => {
  const { files, shown } = await runWell(`${DISK}
    const log = open();
    log.on('error', (error) => show(error.message.replace(process.cwd(), '')));
    room = 0;
    for (let n = 0; n < 10000; n++) log.info(String(n).padEnd(1023));
    room = Infinity;
    await log.flush();
    show(file.dropped);`);
  expect(shown).toEqual([
    'cannot write to /app.log: no space left',
    'dropped 1808 records while /app.log could not be written',
    1808,
  ]);
  expect(linesOf(files['app.log']).map((line) => line.trim())).toEqual(numbered('', 8192));
});

test('a loop that never yields resumes too', async () => {
  const { files, shown } = await run(`${DISK}
    const log = open();
    room = 0; log.error('0'); room = Infinity;
    let count = 1;
    while (text() === '') log.info(String(count++));
    show(count);`);
  expect(linesOf(files['app.log'])).toEqual(numbered('', shown[0]));
});

test('an error listener may log to the failing file', async () => {
  const { files } = await runAlone(`${DISK}
    const log = open({ maxsize: 100 });
    log.on('error', (error) => log.error(error.code));
    room = 0; log.info('one');
    await turn();
    room = Infinity;`);
  expect(files).toEqual({ 'app.log': 'one\nENOSPC\n' });
});

(fs.existsSync('/dev/full') ? test : test.skip)('the exit says what was lost', async () => {
  const { stderr, code } = await run(`
    const log = open({ filename: '/dev/full' });
    log.info('one'); log.info('two');`);
  expect(code).toBe(0);
  expect(linesOf(stderr)).toEqual([
    expect.stringContaining('cannot write to /dev/full: ENOSPC'),
    expect.stringContaining('2 records lost at exit: cannot write to /dev/full: ENOSPC'),
  ]);
});

test('SIGTERM says what was lost', async () => {
  const { stderr, signal } = await run(`${DISK}
    room = 0; open().info('one');
    await turn();
    process.kill(process.pid, 'SIGTERM');
    setTimeout(() => {}, 10_000);`);
  expect([signal, stderr]).toEqual(['SIGTERM', expect.stringContaining('1 record lost at exit')]);
});

test('a real limit on the size leaves whole lines', async () => {
  const script = saveScript(
    program(`const log = open(); for (let n = 0; n < 20; n++) log.info('x'.repeat(99));`),
  );
  const limited = ['-c', 'ulimit -f 1; exec "$0" "$1"', process.execPath, script];
  const { cwd, stderr } = await start('bash', limited).done;
  expect(read(cwd, 'app.log')).toBe(`${'x'.repeat(99)}\n`.repeat(10));
  expect(stderr).toMatch(/10 records lost at exit: .*EFBIG/);
});

test('a named pipe with no reader holds nothing up, and is never rotated', async () => {
  const { shown, stderr } = await run(`
    require('node:child_process').execSync('mkfifo app.log');
    const log = open({ maxsize: 4, tailable: true });
    log.error('one'); log.error('two');
    const fd = fs.openSync('app.log', fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    await log.flush();
    const bytes = Buffer.alloc(99);
    show([bytes.toString('utf8', 0, fs.readSync(fd, bytes)), fs.readdirSync('.')]);`);
  expect(shown).toEqual([['one\ntwo\n', ['app.log']]]);
  expect(stderr).toContain('ENXIO');
});

test.each([
  ['onRename(deny)', 'cannot rotate'],
  ['fs.symlinkSync = deny', 'cannot lock'],
])('after %s the file grows, with one report', async (call, report) => {
  const { files, shown } = await runWell(`
    const deny = () => { throw Object.assign(new Error('denied'), { code: 'EACCES' }); };
    ${call};
    const log = open({ maxsize: 4, tailable: true, lazy: true });
    log.on('error', (error) => show(error.message));
    for (const word of ['one', 'two', 'six']) log.error(word);`);
  expect(files).toEqual({ 'app.log': 'one\ntwo\nsix\n' });
  expect(shown).toEqual([expect.stringContaining(report)]);
});

test('a failing gzip is reported once, and keeps the originals', async () => {
  const { files, shown } = await runWell(`
    fs.write = fs.writev = (...args) => args.at(-1)(new Error('no space left'));
    const log = open({ maxsize: 2, zippedArchive: true });
    log.on('error', (error) => show(error.message));
    for (const word of ['a', 'b', 'c']) { log.info(word); await log.flush(); }`);
  expect(Object.keys(files)).toEqual(['app.log', 'app1.log', 'app2.log']);
  expect(allLines(files)).toEqual(['a', 'b', 'c']);
  expect(shown).toEqual(['cannot compress a rotated file: no space left']);
});

test('files that cannot be written share the budget of all queues', async () => {
  const { shown } = await run(
    `fs.mkdirSync('app.log');
     const logs = Array.from({ length: 8 }, () => open());
     for (let n = 0; n < 500; n++) for (const log of logs) log.info('x'.repeat(9999));
     for (const log of logs) show((await log.flush({ timeout: 0 })).unfinished[0]);`,
    { nodeArgs: ['--max-old-space-size=32'] },
  );
  expect(shown.map(({ pending, dropped }) => pending + dropped)).toEqual(Array(8).fill(500));
  const held = shown.reduce((sum, { pending }) => sum + pending * 10_000, 0);
  expect(held).toBeGreaterThan(8 * 2 ** 20);
  expect(held).toBeLessThan(17 * 2 ** 20);
});
