import fs from 'node:fs';
import { linesOf, read } from '../../support/files';
import { folderWith, numbered, run, runAlone, runWell } from './support';

describe('when records reach the file', () => {
  test('by the end of the turn, in one write', async () => {
    const { shown } = await runWell(`
      setClock(Date.now());
      const log = open();
      const write = fs.writeSync;
      let writes = 0;
      fs.writeSync = (...args) => (writes++, write(...args));
      for (const word of ['a', 'b', 'c']) log.info(word);
      const before = text();
      await new Promise(setImmediate);
      show([before, text(), writes]);`);
    expect(shown).toEqual([['', 'a\nb\nc\n', 1]]);
  });

  test('when the buffer is full, in whole lines', async () => {
    const { files } = await run(`
      setClock(Date.now());
      const log = open();
      for (let n = 0; n < 100; n++) log.info('é'.repeat(500));
      die();`);
    expect(files['app.log']).toBe(`${'é'.repeat(500)}\n`.repeat(66));
  });

  test('at once for an error, so that SIGKILL cannot take it', async () => {
    const { files } = await run(`
      setClock(Date.now());
      const log = open();
      log.info('before'); log.error('fatal'); log.info('after'); die();`);
    expect(files).toEqual({ 'app.log': 'before\nfatal\n' });
  });

  test('at once from warn up, and in a loop that never yields after 100 ms', async () => {
    const { shown } = await runWell(`
      let now = Date.now();
      Date.now = () => now;
      const log = open({ eol: '' });
      for (const [step, level, letter] of [
        [0, 'query', 'a'], [0, 'warn', 'b'], [99, 'info', 'c'], [1, 'info', 'd'],
        [100, 'info', 'e'], [1, 'info', 'f'], [-5000, 'info', 'g'], [1, 'info', 'h'],
      ]) { now += step; log[level](letter); show(text()); }`);
    expect(shown).toEqual(['', 'ab', 'ab', 'abcd', 'abcde', 'abcde', 'abcdefg', 'abcdefg']);
  });

  test('in batches also on a disk whose writes take longer than that', async () => {
    const { shown } = await runWell(`
      let [now, writes] = [Date.now(), 0];
      Date.now = () => now;
      const log = open();
      const write = fs.writeSync;
      fs.writeSync = (...args) => ((now += 500), writes++, write(...args));
      log.warn('first');
      for (let n = 0; n < 50; n++) log.info('more');
      await turn();
      show(writes);`);
    expect(shown).toEqual([2]);
  });

  test.each([
    ['once for each callback', 'now += 5', 200],
    ['once for a turn of many callbacks, when it is busy', '', 35],
  ])('%s', async (_, pause, count) => {
    const { shown } = await runWell(`
      let [now, writes] = [Date.now(), 0];
      Date.now = () => now;
      const log = open();
      const write = fs.writeSync;
      fs.writeSync = (...args) => (writes++, write(...args));
      for (let round = 0; round < 2; round++) {
        for (let n = 0; n < 100; n++) {
          ${pause};
          log.info('-');
          await new Promise(process.nextTick);
        }
        await turn();
      }
      show([writes, text().length]);`);
    expect(shown).toEqual([[count, 400]]);
  });

  test('at once with sync', async () => {
    const { files } = await run(`open({ sync: true }).info('kept'); die();`);
    expect(files).toEqual({ 'app.log': 'kept\n' });
  });

  test.each([{}, { maxsize: 1000, zippedArchive: true }])(
    'at process.exit(), also from exit listeners, with %j',
    async (options) => {
      const { files, code } = await run(`
        const log = open(${JSON.stringify(options)});
        process.on('exit', () => log.info('early listener'));
        log.info('last words');
        process.on('exit', () => log.info('late listener'));
        process.exit(3);`);
      expect(code).toBe(3);
      expect(files).toEqual({ 'app.log': 'last words\nearly listener\nlate listener\n' });
    },
  );

  test('before finish', async () => {
    const { files } = await run(`
      const log = open();
      log.on('finish', die);
      for (let n = 0; n < 100; n++) log.info('x'.repeat(1000));
      log.end();`);
    expect(files['app.log']).toHaveLength(100_100);
  });

  test('when a worker thread exits', async () => {
    const { files } = await runAlone(`
      const { Worker, isMainThread } = require('node:worker_threads');
      if (isMainThread) return void new Worker(__filename);
      open().info('from a worker');
      process.exit();`);
    expect(files).toEqual({ 'app.log': 'from a worker\n' });
  });

  test('short writes are completed', async () => {
    const { files } = await runWell(`
      const write = fs.writeSync;
      fs.writeSync = (fd, bytes, start, count) => write(fd, bytes, start, Math.min(count, 7));
      const log = open();
      for (let n = 0; n < 50; n++) log.info('línea ' + n);`);
    expect(linesOf(files['app.log'])).toEqual(numbered('línea ', 50));
  });

  test('a layout that throws leaves no half line', async () => {
    const { files, shown } = await runWell(`
      const log = open();
      log.info('one');
      const broken = { write(out) { out.text('half'); throw new Error('no'); } };
      const destination = file[Symbol.for('huelog.destination')];
      try { destination.accept({ time: 0, level: { number: 20 } }, broken); } catch (e) { show(e.message); }
      log.info('two');`);
    expect([shown, files]).toEqual([['no'], { 'app.log': 'one\ntwo\n' }]);
  });
});

describe('opening', () => {
  test('makes the folders, and keeps to the folder that was current at the start', async () => {
    const { cwd } = await runWell(`
      const log = open({ filename: 'a/b/app.log', lazy: true, eol: '\\r\\n' });
      fs.mkdirSync('elsewhere');
      process.chdir('elsewhere');
      log.info('here');`);
    expect(read(cwd, 'a/b/app.log')).toBe('here\r\n');
  });

  test('the constructor touches no file, nor does a lazy transport before a record', async () => {
    const { files } = await runWell(
      `new transports.File({ filename: 'app.log', mode: 'w' });
       await open({ filename: 'logs/lazy.log', lazy: true, maxsize: 9 }).flush();`,
      { cwd: folderWith({ 'app.log': 'old\n' }) },
    );
    expect(files).toEqual({ 'app.log': 'old\n' });
  });

  test('a configuration that fails later empties nothing', async () => {
    const { files, shown } = await runWell(
      `try {
         createLogger({ transports: [{ type: 'file', filename: 'app.log', mode: 'w' }, { type: 'x' }] });
       } catch (error) { show(error.name); }`,
      { cwd: folderWith({ 'app.log': 'old\n' }) },
    );
    expect([shown, files]).toEqual([['ConfigError'], { 'app.log': 'old\n' }]);
  });

  test.each([
    [{}, 'old\n'],
    [{ mode: 'w' }, ''],
    [{ options: { flags: 'w' } }, ''],
    [{ mode: 'w', maxBytes: 99, backupCount: 1 }, 'old\n'],
  ])('%j empties the file once at most', async (options, kept) => {
    const { files } = await runWell(
      `const log = open(${JSON.stringify(options)});
       log.info('one'); file.reopen();
       log.info('two'); await new Promise((done) => file.close(done));
       log.info('three'); log.configure({ format: plain, transports: [file] });
       log.info('four');`,
      { cwd: folderWith({ 'app.log': 'old\n' }) },
    );
    expect(files).toEqual({ 'app.log': `${kept}one\ntwo\nthree\nfour\n` });
  });

  test('options.mode gives the permissions, to compressed files too', async () => {
    const { cwd } = await runWell(`
      const log = open({ options: { mode: 0o600 }, maxsize: 4, zippedArchive: true });
      log.info('one'); log.info('two');`);
    const modes = fs.readdirSync(cwd).map((name) => [name, fs.statSync(`${cwd}/${name}`).mode]);
    expect(modes).toEqual([
      ['app.log.gz', 0o100600],
      ['app1.log', 0o100600],
    ]);
  });

  test('close gives back every descriptor', async () => {
    const { shown } = await runWell(`
      const round = async () => {
        const log = open({ maxsize: 4, zippedArchive: true });
        for (const word of ['one', 'two', 'six']) log.info(word);
        await new Promise((done) => file.close(done));
        return fs.readdirSync('/dev/fd').length;
      };
      show((await round()) - (await round()));`);
    expect(shown).toEqual([0]);
  });

  test('a file that does not rotate loads no code for rotation or queries', async () => {
    const { shown } = await runAlone(`
      open().error('x');
      show(Object.keys(require.cache).filter((name) => /file.(rotating|lock|compr|query|tail)/.test(name)));`);
    expect(shown).toEqual([[]]);
  });
});
