import { folderWith, run, runAlone, runWell } from './support';

/** Runs a script with winston's File and with ours, both in plain winston, and compares them. */
async function expectSame(body, files = {}, runOne = runWell) {
  const runWith = (source) =>
    runOne(`const winston = require('winston'); const { File } = ${source}; ${body}`, {
      cwd: folderWith(files),
    });
  const [theirs, ours] = [await runWith('winston.transports'), await runWith('transports')];
  expect([ours.shown, ours.files]).toEqual([theirs.shown, theirs.files]);
  return ours;
}

test('has the properties of winston', async () => {
  const { shown } = await expectSame(`
    const keys = 'name filename dirname options maxsize maxFiles rotationFormat zippedArchive eol tailable lazy';
    for (const options of [
      { filename: 'app.log' },
      { dirname: '.' },
      { filename: 'a/b.log', dirname: './', name: 'n', maxsize: 9, maxFiles: 2, tailable: true, eol: '' },
    ]) {
      const file = new File({ ...options, lazy: true });
      show(keys.split(' ').map((key) => file[key]));
    }`);
  expect(shown[1].slice(0, 3)).toEqual(['file', 'winston.log', '.']);
});

test('emits open, logged and finish in plain winston', async () => {
  const { shown } = await expectSame(`
    const file = new File({ filename: './app.log' });
    const log = winston.createLogger({ transports: [file] });
    const next = (event) => new Promise((resolve) => file.once(event, resolve));
    show(await next('open'));
    const logged = next('logged');
    log.info('hello', { id: 7 });
    show(await logged);
    log.end();
    await next('finish');
    show(text());`);
  expect(shown[2]).toBe('{"id":7,"level":"info","message":"hello"}\n');
});

// Each line is written before the next is logged, and the last file is not full: winston loses
// lines otherwise, and opens the next file early.
test("has winston's file names", async () => {
  const { files } = await expectSame(`
    const counter = (count = 0) => () => '-' + count++;
    await Promise.all([
      { filename: 'counted.log', maxFiles: 2 },
      { filename: 'zipped.txt', zippedArchive: true },
      { filename: 'tail.log', tailable: true, maxFiles: 3, zippedArchive: true },
      { filename: 'one', tailable: true, maxFiles: 1 },
      { filename: 'own.log', rotationFormat: counter() },
    ].map(async (options) => {
      // winston's own gzip uses fs.F_OK, of which Node 24 warns.
      process.noDeprecation = true;
      const file = new File({ ...options, maxsize: 4 });
      let opened = 0;
      file.on('open', () => opened++);
      const log = winston.createLogger({ format: winston.format.printf((info) => info.message), transports: [file] });
      for (const [n, letter] of [...'abcdefg'].entries()) {
        if (File !== transports.File) await until(() => opened > n >> 1);
        log.info(letter);
        await turn();
        if (File !== transports.File) await until(() => !file._dest?.writableLength);
      }
    }));`);
  expect(Object.keys(files)).toHaveLength(15);
});

test('tells of each rotation', async () => {
  const { shown } = await runWell(`
    const log = open({ filename: 'logs/app.log', maxsize: 2 });
    for (const event of ['open', 'rotate']) file.on(event, (...args) => show([event, ...args]));
    log.info('a'); log.info('b');
    await turn();
    show(file.filename);`);
  expect(shown).toEqual([
    ['open', 'logs/app.log'],
    ['open', 'logs/app1.log'],
    ['rotate', 'logs/app.log', 'logs/app1.log'],
    'app1.log',
  ]);
});

describe('the stream option', () => {
  const OPEN = `
    const stream = fs.createWriteStream('out.log');
    const log = open({ filename: undefined, stream });`;

  test('takes the lines, and flush waits for it', async () => {
    const { shown } = await runWell(`${OPEN}
      log.info('one'); log.info('two');
      await log.flush();
      show([text('out.log'), file.dirname]);`);
    expect(shown).toEqual([['one\ntwo\n', '.']]);
  });

  test('says so when the exit cuts it short', async () => {
    const { stderr } = await run(`${OPEN} log.info('one'); process.exit();`);
    expect(stderr).toContain('up to 1 record was not written at exit');
  });

  test('reports its failure, and counts what that cost', async () => {
    const { shown } = await runWell(`
      fs.mkdirSync('out.log');
      ${OPEN}
      log.on('error', (error) => show(error.code));
      log.info('one'); log.info('two');
      await require('huelog').shutdown();
      show(file.dropped);`);
    expect(shown).toEqual(['EISDIR', 'EISDIR', 2]);
  });
});

describe('query', () => {
  const entries = Array.from({ length: 40 }, (_, n) => ({
    level: n % 3 ? 'info' : 'error',
    message: `é${n}`.repeat(500),
    n,
    timestamp: new Date(Date.UTC(2025, 0, 1, n)).toISOString(),
  }));
  const ASK = `const ask = (file, options) =>
    new Promise((resolve) => file.query(options, (error, found) => resolve(error?.code ?? found)));`;

  test('answers as winston does', async () => {
    const { shown } = await expectSame(
      `${ASK}
       const file = new File({ filename: 'app.log', lazy: true });
       const until = '2025-01-02T06:00Z';
       for (const options of [
         { until, rows: 3, fields: ['n'] },
         { until },
         { until, order: 'asc', limit: 2 },
         { until, from: '2025-01-01T00:00Z', start: 4, order: 'asc', level: 'error' },
         { from: new Date('2025-01-02T14:00Z'), until: new Date('2025-02-01'), fields: ['n', 'x'] },
         { until: 1 },
       ]) show(await ask(file, options));
       show(await ask(new File({ filename: 'none.log', lazy: true }), {}));`,
      { 'app.log': entries.map((entry) => JSON.stringify(entry)).join('\n') },
    );
    expect(shown[0]).toEqual([{ n: 30 }, { n: 29 }, { n: 28 }]);
  });

  test('skips what is not JSON, and sees a record logged just before', async () => {
    const { shown } = await runWell(
      `${ASK}
       open({ format: format.ndjson(), maxsize: '1MB' }).info('new');
       show(await ask(file, Object.freeze({ fields: ['message'] })));
       show(await ask(new transports.File({ filename: '.' }), {}));`,
      { cwd: folderWith({ 'app.log': 'text\n{"message":"old"}\n{"torn\n7\nnull\n' }) },
    );
    expect(shown).toEqual([[{ message: 'new' }, { message: 'old' }], 'EISDIR']);
  });
});

describe('stream', () => {
  test('starts where winston does', async () => {
    const { shown } = await expectSame(
      `for (const start of [undefined, -1, 0, 1]) {
         const tail = new File({ filename: 'app.log', lazy: true }).stream({ start });
         const seen = [];
         tail.on('data', (line) => seen.push(line)).on('log', ({ n }) => seen.push(n));
         await until(() => seen.includes(2));
         tail.destroy();
         show(seen);
       }
       process.exit();`,
      { 'app.log': '{"n":0}\n{"n":1}\n{"n":2}\n' },
      runAlone,
    );
    expect(shown[3]).toEqual(['{"n":2}', 2]);
  });

  test.each([
    '{}',
    '{ zippedArchive: true }',
    '{ tailable: true }',
    '{ tailable: true, zippedArchive: true }',
    `{ when: 'daily' }`,
  ])('reads the files that come and go between two polls, with %s', async (options) => {
    const { shown } = await runWell(`
      const log = open({ maxsize: 20, ...${options} });
      const write = (from, to) => { for (let n = from; n < to; n++) log.info(JSON.stringify({ n })); };
      write(0, 3);
      const seen = [];
      const tail = file.stream().on('log', ({ n }) => seen.push(n));
      await until(() => seen.length > 0);
      write(3, 10);
      await until(() => seen.includes(9));
      tail.destroy();
      show(seen);`);
    expect(shown).toEqual([[2, 3, 4, 5, 6, 7, 8, 9]]);
  });

  test.each([true, false])('follows rotations with tailable: %j', async (tailable) => {
    const { shown } = await runWell(`
      const log = open({ maxsize: 16, tailable: ${tailable}, zippedArchive: true });
      const seen = [];
      const tail = file.stream().on('log', ({ n }) => seen.push(n));
      log.info('text');
      for (let n = 0; n < 4; n++) {
        log.info(JSON.stringify({ n }));
        await until(() => seen.length > n);
      }
      tail.destroy();
      show(seen);`);
    expect(shown).toEqual([[0, 1, 2, 3]]);
  });
});
