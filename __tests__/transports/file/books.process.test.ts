import { linesOf, read } from '../../support/files';
import { saveScript, start } from '../../support/process';
import { DISK, allLines, filesIn, numbered, program, run, runAlone, runWell } from './support';

const HEAR = `const hear = (log) => log.on('error', ({ message }) => show(message.replace(process.cwd(), '')));`;
const SMALL_HEAP = { nodeArgs: ['--max-old-space-size=256'] };

describe('a file that cannot be opened', () => {
  test('is heard of once by a listener that comes right after the logger', async () => {
    const { shown } = await run(`
      fs.mkdirSync('app.log');
      const winston = require('winston');
      const heard = [];
      for (const log of [
        open(),
        open({ maxsize: 9 }),
        winston.createLogger({ transports: [new transports.File({ filename: 'app.log' })] }),
      ]) log.on('error', (error) => heard.push(error.code));
      await turn();
      show(heard);
      open().on('error', (error) => show(error.code));
      process.exit();`);
    expect(shown).toEqual([['EISDIR', 'EISDIR', 'EISDIR'], 'EISDIR']);
  });

  test('is on stderr if there is no listener, also at an immediate exit', async () => {
    const { stderr } = await run(`fs.mkdirSync('app.log'); open(); process.exit();`);
    expect(linesOf(stderr)).toEqual([expect.stringContaining('EISDIR')]);
  });
});

test('each outage is told with its count: at its end, at a flush or at exit', async () => {
  const { shown, files } = await run(`${DISK} ${HEAR}
    const log = hear(open());
    const flood = (count) => { for (let n = 0; n < count; n++) log.info('x'.repeat(1023)); };
    room = 1500; flood(8200);
    room = Infinity; await log.flush();
    room = 0; flood(8200); await log.flush();
    flood(3);
    process.on('exit', () => show(file.dropped));`);
  expect(shown).toEqual([
    'cannot write to /app.log: no space left',
    'dropped 7 records while /app.log could not be written',
    'cannot write to /app.log: no space left',
    'dropped 8 records while /app.log could not be written',
    '8195 records lost at exit: cannot write to /app.log: no space left',
    7 + 8 + 8195,
  ]);
  expect(linesOf(files['app.log'])).toHaveLength(8200 - 7);
});

test('a listener that logs the loss to the same file is not told again, but stderr is', async () => {
  const { stderr, code } = await run(`${DISK}
    const log = open();
    log.on('error', (error) => log.error(error.message));
    room = 0; log.info('one');`);
  expect([code, linesOf(stderr).at(-1)]).toEqual([0, expect.stringContaining(' 1 record lost')]);
});

test('a half line is completed once, also if the file was closed in between', async () => {
  const { files } = await run(`${DISK}
    fs.ftruncateSync = () => { throw new Error('append only'); };
    const log = open();
    room = 3; log.error('first line');
    file.reopen();
    room = Infinity;`);
  expect(files).toEqual({ 'app.log': 'first line\n' });
});

test('the backlog is bounded also for records of no length', async () => {
  const { shown } = await run(
    `fs.mkdirSync('app.log');
     const log = open({ eol: '' });
     for (let n = 0; n < 300000; n++) log.info('');
     show([(await log.flush({ timeout: 0 })).unfinished[0].pending, file.dropped]);`,
  );
  expect(shown).toEqual([[262_144, 300_000 - 262_144]]);
});

describe('with the stream option', () => {
  test('a healthy stream gets all of a burst', async () => {
    const { cwd } = await runAlone(
      `const log = open({ filename: undefined, stream: fs.createWriteStream('out.log') });
       for (let n = 0; n < 200000; n++) log.info('x'.repeat(99));`,
      SMALL_HEAP,
    );
    expect(read(cwd, 'out.log')).toHaveLength(200_000 * 100);
  });

  test('hung ones share the budget of all queues, and every record is told', async () => {
    const { stderr, code } = await run(
      `const hung = () => ({ type: 'file', stream: new (require('node:stream').Writable)({ write() {} }) });
       const log = createLogger({ format: plain, transports: [hung(), hung(), hung(), hung()] });
       for (let n = 0; n < 60000; n++) log.info('');`,
      { nodeArgs: ['--max-old-space-size=32', '--max-semi-space-size=2'] },
    );
    const counts = [...stderr.matchAll(/(\d+) records/g)].map(([, count]) => Number(count));
    expect([code, counts.reduce((sum, count) => sum + count)]).toEqual([0, 240_000]);
    expect(stderr).toContain('does not keep up');
  });

  test('the report of its failure has the count', async () => {
    const { shown } = await runWell(`${HEAR}
      const stream = new (require('node:stream').Writable)({
        write: (line, _, done) => setImmediate(done, line.includes('two') ? new Error('no') : null),
      });
      const log = hear(open({ filename: undefined, stream }));
      for (const word of ['one', 'two', 'six']) log.info(word);
      await require('huelog').shutdown();`);
    expect(shown).toEqual(['dropping records: no', 'dropped 2 records: no']);
  });
});

test('running out of descriptors for a moment costs no record, rotation or gzip', async () => {
  const script = program(`
    const logs = Object.entries({
      plain: { lazy: true },
      counted: { maxsize: 3, lazy: true },
      shifted: { maxsize: 3, tailable: true },
      zipped: { maxsize: 3, zippedArchive: true },
    }).map(([name, options]) => open({ ...options, filename: name + '/app.log' }).on('error', () => {}));
    const flush = async () => (await Promise.all(logs.map((log) => log.flush()))).every(({ ok }) => ok);
    const taken = [];
    const takeAll = () => { try { for (;;) taken.push(fs.openSync('/dev/null')); } catch {} };
    for (let n = 0; n < 3; n++) for (const log of logs) { takeAll(); log.error('a' + n); }
    takeAll();
    show(await flush());
    for (const fd of taken) fs.closeSync(fd);
    await until(() => fs.existsSync('zipped/app.log.gz'));
    skip(1000);
    for (const log of logs) log.info('a3');
    show(await flush());`);
  const limited = ['-c', 'ulimit -n 64; exec "$0" "$1"', process.execPath, saveScript(script)];
  const { cwd, stdout, stderr } = await start('sh', limited).done;
  expect([stdout, stderr]).toEqual(['false\ntrue\n', '']);
  const folders = ['plain', 'counted', 'shifted', 'zipped'].map((name) =>
    filesIn(`${cwd}/${name}`),
  );
  for (const files of folders) expect(allLines(files)).toEqual(numbered('a', 4));
  expect(folders.map((files) => Object.keys(files).length)).toEqual([1, 4, 2, 4]);
});
