import { linesOf } from '../../support/files';
import { DISK, allLines, numbered, program, runWell } from './support';

// The clock stands still, so that a busy machine does not end the trust in the last look.
const HOT = `
  performance.now = () => 0;
  let locks = 0;
  const symlink = fs.symlinkSync;
  fs.symlinkSync = (...args) => (locks++, symlink(...args));
  const burst = (log, from, to) => { for (let n = from; n < to; n++) log.warn('line ' + n); };`;

const OPTIONS = '{ maxsize: 2_200_000, tailable: true, zippedArchive: true }';

test.each([OPTIONS, `{ when: 'midnight' }`])('alone with %s, it seldom locks', async (options) => {
  const { shown, files } = await runWell(`${HOT}
    setClock('2026-12-20T12:00:00');
    burst(open(${options}), 0, 2000);
    show([locks, new Date(fs.statSync('app.log').mtimeMs).getDate()]);`);
  expect(linesOf(files['app.log'])).toEqual(numbered('line ', 2000));
  expect(shown[0][0]).toBeLessThan(40);
  if (options !== OPTIONS) expect(shown[0][1]).toBe(20);
});

test.each([
  ['near its size', '{ maxsize: 2_000_000 }', ''],
  ['near the end of its period', `{ when: 'midnight' }`, `setClock('2026-12-20T23:59:59.500');`],
  ['written to seldom', OPTIONS, 'let time = 0; performance.now = () => (time += 3);'],
])('a file that is %s is locked for each write', async (_, options, before) => {
  const { shown } = await runWell(`${HOT} ${before} burst(open(${options}), 0, 200); show(locks);`);
  expect(shown[0]).toBeGreaterThanOrEqual(200);
});

test('the first line after the file is deleted is in the new one', async () => {
  const { files } = await runWell(`${HOT}
    const log = open(${OPTIONS});
    burst(log, 0, 50);
    fs.unlinkSync('app.log');
    burst(log, 50, 52);`);
  expect(files).toEqual({ 'app.log': 'line 50\nline 51\n' });
});

test.each([
  ['writes', 10],
  ['rotates and compresses', 2500],
])('no line is lost if a newcomer %s just before a write', async (_, count) => {
  const newcomer = program(`
    const log = open(${OPTIONS});
    for (let n = 0; n < ${count}; n++) log.info('-'.repeat(1000) + n);
    await log.flush();`);
  const { files } = await runWell(`${HOT}
    const log = open(${OPTIONS});
    burst(log, 0, 50);
    const write = fs.writeSync;
    fs.writeSync = (...args) => {
      fs.writeSync = write;
      require('node:child_process').execFileSync(process.execPath, ['-e', ${JSON.stringify(newcomer)}]);
      return write(...args);
    };
    burst(log, 50, 60);`);
  const expected = [...numbered('line ', 60), ...numbered('-'.repeat(1000), count)];
  expect(allLines(files)).toEqual(expected.sort());
  expect(Object.keys(files)).toHaveLength(count > 10 ? 2 : 1);
});

test('a write that fails in the middle is finished under the lock', async () => {
  const { files } = await runWell(`${HOT} ${DISK}
    const log = open(${OPTIONS});
    burst(log, 0, 50);
    room = 3;
    const lock = fs.symlinkSync;
    fs.symlinkSync = (...args) => ((room = Infinity), lock(...args));
    burst(log, 50, 52);`);
  expect(linesOf(files['app.log'])).toEqual(numbered('line ', 52));
});
