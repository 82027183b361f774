import fs from 'node:fs';
import { folderWith, runWell } from './support';

/** `at(time, letter)` logs a line. `kept()` shows the letters of each file, by the end of its name. */
const HELPERS = `
  let log;
  const restart = (options) => { log?.close(); log = open({ ...options, eol: '', lazy: true }); };
  const at = (time, letter) => { setClock(time); log.error(letter); };
  const kept = (folder = '.') => show(Object.fromEntries(visible(folder).map((name) =>
    [name.replace(/^app\\.log\\./, ''), text(folder + '/' + name)])));`;

async function observe(body, options = {}) {
  return (await runWell(HELPERS + body, options)).shown;
}

describe('clocks', () => {
  test('in the hour that comes twice the newest files stay, also across restarts', async () => {
    const shown = await observe(
      `for (const [n, letter] of [...'abcde'].entries()) {
         restart({ when: 'M', interval: 10, backupCount: 2 });
         at(Date.parse('2025-10-26T00:40Z') + n * 600000, letter);
         if (n > 2) kept();
       }`,
      { zone: 'Europe/Berlin' },
    );
    expect(shown).toEqual([
      { '2025-10-26_02-50': 'b', '2025-10-26_02-00': 'c', 'app.log': 'd' },
      { '2025-10-26_02-00': 'c', '2025-10-26_02-10': 'd', 'app.log': 'e' },
    ]);
  });

  test.each(['2035', '1970'])('files from a clock in %s go in their turn', async (year) => {
    const shown = await observe(`
      const options = { when: 'daily', backupCount: 2 };
      restart(options);
      at('2025-03-01', 'a'); at('${year}-01-01', 'b'); at('${year}-01-02', 'c'); at('2025-03-02', 'd');
      for (const [day, letter] of [['03', 'e'], ['04', 'f']]) {
        restart(options);
        at('2025-03-' + day, letter);
        kept();
      }`);
    expect(shown).toEqual([
      { [`${year}-01-02`]: 'c', '2025-03-02': 'd', 'app.log': 'e' },
      { '2025-03-02': 'd', '2025-03-03': 'e', 'app.log': 'f' },
    ]);
  });

  test('a small step back over midnight ends no file', async () => {
    const shown = await observe(`
      restart({ when: 'daily' });
      at('2025-03-01T23:59Z', 'a'); at('2025-03-02T00:00:01Z', 'b');
      at('2025-03-01T23:59:58Z', 'c'); at('2025-03-02T00:00:02Z', 'd');
      kept();`);
    expect(shown).toEqual([{ '2025-03-01': 'a', 'app.log': 'bcd' }]);
  });

  test('maxAge neither keeps a file from the future for good, nor takes one from the past early', async () => {
    const cwd = folderWith({ 'app.log.2035-01-01': 'a' });
    fs.utimesSync(`${cwd}/app.log.2035-01-01`, new Date('2035-01-01'), new Date('2035-01-01'));
    const shown = await observe(
      `restart({ when: 'daily', maxAge: 3 });
       at('1970-01-01', 'b'); at('2025-03-01', 'c'); at('2024-01-01', 'd'); at('2025-03-02', 'e');
       kept();
       at('2025-03-04T12:00Z', 'f');
       kept();`,
      { cwd },
    );
    expect(shown).toEqual([
      {
        '2035-01-01': 'a',
        '1970-01-01': 'b',
        '2025-03-01': 'c',
        '2024-01-01': 'd',
        'app.log': 'e',
      },
      { '2025-03-02': 'e', 'app.log': 'f' },
    ]);
  });

  test("rotationFormat's files keep their order after a time from the future", async () => {
    const shown = await observe(`
      const options = { maxsize: 1, maxFiles: 3, rotationFormat: () => '-x' };
      restart(options);
      for (const letter of 'abc') log.error(letter);
      fs.utimesSync('app-x.log', 4e9, 4e9);
      log.error('d');
      restart(options);
      log.error('e');
      kept();`);
    expect(shown).toEqual([{ 'app-x.1.log': 'c', 'app-x.2.log': 'd', 'app-x.3.log': 'e' }]);
  });
});

describe('a full disk', () => {
  /** The folder holds `quota` bytes. A lock's text, where it is a file, needs a free one. */
  const QUOTA = `
    let quota;
    const full = () => Object.assign(new Error('no space left'), { code: 'ENOSPC' });
    const free = () => fs.readdirSync('.').reduce((left, name) => left - (name[0] === '.' ? 0 : fs.statSync(name).size), quota);
    const { writeSync, writeFileSync, symlinkSync } = fs;
    fs.writeSync = (fd, bytes, start, count) => {
      if (fd <= 2) return writeSync(fd, bytes);
      if (free() <= 0) throw full();
      return writeSync(fd, bytes, start, Math.min(count, free()));
    };
    fs.writeFileSync = (...args) => { if (free() <= 0) throw full(); writeFileSync(...args); };`;
  const LOCKS = {
    'a link': '',
    'a file': `fs.symlinkSync = () => { throw Object.assign(new Error(), { code: 'ENOTSUP' }); };`,
    'refused too': `fs.symlinkSync = (...args) => { if (free() <= 0) throw full(); symlinkSync(...args); };`,
  };

  test.each(Object.entries(LOCKS))(
    'is freed by the retention that is due, where the lock is %s',
    async (_, lock) => {
      const shown = await observe(`${QUOTA} ${lock}
      quota = 7;
      restart({ when: 'daily', backupCount: 2 });
      log.on('error', () => {});
      at('2025-03-01', 'aaa'); at('2025-03-02', 'bbb'); at('2025-03-03', 'c'); at('2025-03-03', 'd');
      kept();
      at('2025-03-04', 'e');
      kept();`);
      expect(shown).toEqual([
        { '2025-03-01': 'aaa', '2025-03-02': 'bbb', 'app.log': 'c' },
        { '2025-03-02': 'bbb', '2025-03-03': 'cd', 'app.log': 'e' },
      ]);
    },
  );

  test('is freed on a later day if the first retention was not enough', async () => {
    const shown = await observe(`${QUOTA}
      quota = 8;
      restart({ when: 'daily', backupCount: 2 });
      log.on('error', () => {});
      at('2025-03-01', 'a'); at('2025-03-02', 'bbbbbb'); at('2025-03-03', 'c'); at('2025-03-03', 'dd');
      at('2025-03-04', 'e');
      kept();
      at('2025-03-05', 'f');
      kept();`);
    expect(shown).toEqual([
      { '2025-03-02': 'bbbbbb', 'app.log': 'c' },
      { '2025-03-03': 'cdd', '2025-03-04': 'e', 'app.log': 'f' },
    ]);
  });

  test.each([{ maxFiles: 1 }, { maxAge: 1 }])(
    'is freed of the current file itself with %j',
    async (limit) => {
      const shown = await observe(`${QUOTA}
      quota = 4;
      restart({ when: 'daily', ...${JSON.stringify(limit)} });
      log.on('error', () => {});
      at('2025-03-01', 'aaaa'); at('2025-03-01', 'b'); at('2025-03-04', 'c');
      kept();`);
      expect(shown).toEqual([{ 'app.log': 'c' }]);
    },
  );

  test('is freed also when the records of the later days found no room to wait', async () => {
    const shown = await observe(`${QUOTA}
      quota = 3;
      restart({ when: 'daily', backupCount: 2 });
      log.on('error', () => {});
      at('2025-03-01', 'a'); at('2025-03-02', 'b'); at('2025-03-03', 'c');
      for (let n = 0; n < 9000; n++) log.info('x'.repeat(1000));
      at('2025-03-05', 'dropped');
      await log.flush();
      kept();
      quota = Infinity;`);
    expect(shown).toEqual([{ 'app.log': 'c' }]);
  });

  test('is freed by a rotation by size, and loses no more files than that', async () => {
    const shown = await observe(`${QUOTA}
      quota = 9;
      restart({ maxsize: 4, maxFiles: 3, tailable: true });
      log.on('error', () => {});
      for (const line of ['aaaa', 'bbbb', 'c', 'ddd']) log.error(line);
      kept();
      quota = 0;
      for (const line of ['e', 'f', 'g', 'h']) log.error(line);
      kept();
      quota = 10;
      log.info('i');
      await log.flush();
      kept();`);
    expect(shown).toEqual([
      { 'app2.log': 'aaaa', 'app1.log': 'bbbb', 'app.log': 'c' },
      { 'app1.log': 'bbbb', 'app.log': 'c' },
      { 'app2.log': 'cddd', 'app1.log': 'efgh', 'app.log': 'i' },
    ]);
  });
});
