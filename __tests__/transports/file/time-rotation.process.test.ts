import fs from 'node:fs';
import { tempDir } from '../../support/files';
import { folderWith, runWell } from './support';

/** Logs 0, 1, 2 at the given times, in one batch. Returns the digits by the end of each file name. */
async function logAt(options, times, { zone = 'UTC', cwd = tempDir(), first = 0 } = {}) {
  const { files } = await runWell(
    `const times = ${JSON.stringify(times)};
     setClock(times[0]);
     const log = open(${JSON.stringify(options)});
     times.forEach((time, n) => { setClock(time); log.info(String(n + ${first})); });`,
    { cwd, zone },
  );
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name.replace(/^app\.log\.?/, '') || 'current',
      text.replaceAll('\n', ''),
    ]),
  );
}

test.each([
  [
    'daily, to the millisecond, with no file for an idle day',
    { when: 'daily' },
    'Asia/Tokyo',
    ['2025-03-01T23:59:59.999', '2025-03-02T00:00', '2025-03-02T23:00', '2025-03-09T10:00'],
    { '2025-03-01': '0', '2025-03-02': '12', current: '3' },
  ],
  [
    'daily in UTC',
    { when: 'MIDNIGHT', utc: true },
    'Asia/Tokyo',
    ['2025-03-01T23:00', '2025-03-02T08:59', '2025-03-02T09:00'],
    { '2025-03-01': '01', current: '2' },
  ],
  [
    'a day of 23 hours',
    { when: 'daily' },
    'America/New_York',
    ['2025-03-09T00:00', '2025-03-09T23:59', '2025-03-10T00:00'],
    { '2025-03-09': '01', current: '2' },
  ],
  [
    'a day of 25 hours',
    { when: 'midnight' },
    'America/New_York',
    ['2025-11-02T00:00', '2025-11-02T23:59', '2025-11-03T00:00'],
    { '2025-11-02': '01', current: '2' },
  ],
  [
    'a day with no midnight',
    { when: 'daily' },
    'America/Santiago',
    ['2025-09-06T23:59', '2025-09-07T01:00', '2025-09-08T00:00'],
    { '2025-09-06': '0', '2025-09-07': '1', current: '2' },
  ],
  [
    'an hour that comes twice',
    { when: 'hourly' },
    'America/New_York',
    ['2025-11-02T04:59Z', '2025-11-02T05:30Z', '2025-11-02T06:30Z', '2025-11-02T07:00Z'],
    { '2025-11-02_00': '0', '2025-11-02_01': '12', current: '3' },
  ],
  [
    'an hour that comes twice, which Python would overwrite',
    { when: 'H' },
    'America/New_York',
    ['2025-11-02T05:30Z', '2025-11-02T06:30Z', '2025-11-02T07:30Z'],
    { '2025-11-02_01': '0', '2025-11-02_01.1': '1', current: '2' },
  ],
  [
    'every six hours, in a zone off the hour',
    { when: 'hourly', interval: 6 },
    'Asia/Kathmandu',
    ['2025-03-01T07:10', '2025-03-01T11:59', '2025-03-01T12:00'],
    { '2025-03-01_06': '01', current: '2' },
  ],
  [
    "Python's M, which counts from the start",
    { when: 'm', interval: 10 },
    'UTC',
    ['2025-03-01T07:03:20', '2025-03-01T07:13:19', '2025-03-01T07:13:20'],
    { '2025-03-01_07-03': '01', current: '2' },
  ],
  [
    "Python's S",
    { when: 'S' },
    'UTC',
    ['2025-03-01T07:03:20.900', '2025-03-01T07:03:21'],
    { '2025-03-01_07-03-20': '0', current: '1' },
  ],
  [
    "Python's W0, at the end of Monday",
    { when: 'W0' },
    'UTC',
    ['2025-03-01T12:00', '2025-03-03T23:59', '2025-03-04T00:00'],
    { '2025-02-25': '01', current: '2' },
  ],
  [
    "Python's W6 with atTime",
    { when: 'w6', atTime: '03:30' },
    'Europe/Berlin',
    ['2025-03-23T04:00', '2025-03-30T03:29', '2025-03-30T03:30'],
    { '2025-03-23': '01', current: '2' },
  ],
  [
    'every other midnight',
    { when: 'midnight', interval: 2 },
    'UTC',
    ['2025-03-01T12:00', '2025-03-02T23:59', '2025-03-03T00:00'],
    { '2025-03-01': '01', current: '2' },
  ],
  [
    'size and time, with gzip and a count',
    { when: 'daily', maxsize: 2, backupCount: 2, zippedArchive: true },
    'UTC',
    [...Array(4).fill('2025-03-01T12:00'), '2025-03-02T12:00'],
    { '2025-03-01.2.gz': '2', '2025-03-01.3.gz': '3', current: '4' },
  ],
])('%s', async (_name, options, zone, times, expected) => {
  expect(await logAt(options, times, { zone })).toEqual(expected);
});

test('a restart goes on with the file of its day, and rotates that of an earlier one', async () => {
  const cwd = tempDir();
  await logAt({ when: 'daily' }, ['2025-03-01T10:00'], { cwd });
  await logAt({ when: 'daily' }, ['2025-03-01T23:59:59.999'], { cwd, first: 1 });
  expect(await logAt({ when: 'daily' }, ['2025-03-05T10:00'], { cwd, first: 2 })).toEqual({
    '2025-03-01': '01',
    current: '2',
  });
});

test.each([
  [{ when: 'S', interval: 3 }, 1000, '2025-03-01_07-00-00'],
  [{ when: 'M' }, 20_000, '2025-03-01_07-00'],
  [{ when: 'H' }, 1_200_000, '2025-03-01_07'],
  [{ when: 'D' }, 8 * 3_600_000, '2025-03-01'],
  [{ when: 'midnight', interval: 3 }, 86_400_000, '2025-03-01'],
  [{ when: 'W4', interval: 3 }, 7 * 86_400_000, '2025-03-01'],
])('%j counts from the start, with a restart for each line', async (options, step, stamp) => {
  const cwd = tempDir();
  let files;
  for (let first = 0; first < 5; first++)
    files = await logAt(options, [Date.parse('2025-03-01T07:00Z') + first * step], { cwd, first });
  expect(files).toEqual({ [stamp]: '012', current: '34' });
});

test('the interval of a file with no list counts from its last change, once', async () => {
  const cwd = folderWith({ 'app.log': 'x\n' });
  fs.utimesSync(`${cwd}/app.log`, new Date('2025-03-01T07:00Z'), new Date('2025-03-01T07:00Z'));
  await logAt({ when: 'H' }, ['2025-03-01T07:40Z'], { cwd });
  expect(await logAt({ when: 'H' }, ['2025-03-01T08:10Z'], { cwd, first: 1 })).toEqual({
    '2025-03-01_07': 'x0',
    current: '1',
  });
});

test('writers that share a file rotate it once, also one that was idle for days', async () => {
  const { files } = await runWell(`
    setClock('2025-03-01T10:00');
    const [busy, idle] = [open({ when: 'daily' }), open({ when: 'daily' })];
    setClock('2025-03-02T10:00'); busy.error('a'); idle.error('b');
    setClock('2025-03-03T10:00'); busy.error('c');
    setClock('2025-03-04T10:00'); busy.error('d'); idle.error('e');`);
  expect(files).toEqual({
    'app.log.2025-03-02': 'a\nb\n',
    'app.log.2025-03-03': 'c\n',
    'app.log': 'd\ne\n',
  });
});

test.each([2, '2d', '48h'])('maxAge: %j deletes our old files only', async (maxAge) => {
  const names = ['app.log.2025-03-01', 'app.log.2025-03-08', 'app.log.2025-03-01.bak'];
  const cwd = folderWith(Object.fromEntries(names.map((name) => [name, 'x'])));
  for (const name of names) {
    const day = new Date(`${name.slice(8, 18)}T23:00Z`);
    fs.utimesSync(`${cwd}/${name}`, day, day);
  }
  const options = { when: 'daily', maxAge, zippedArchive: true };
  expect(await logAt(options, ['2025-03-10T10:00'], { cwd })).toEqual({
    '2025-03-01.bak': 'x',
    '2025-03-08.gz': 'x',
    current: '0',
  });
  expect(await logAt(options, ['2025-03-11T10:00'], { cwd, first: 1 })).toEqual({
    '2025-03-01.bak': 'x',
    '2025-03-10.gz': '0',
    current: '1',
  });
});

test('files expire while nothing rotates', async () => {
  const { files } = await runWell(`
    const log = open({ maxsize: 4, maxAge: 1 });
    log.error('old'); log.error('a');
    setClock(Date.now() + 2 * 86400000);
    log.error('b');`);
  expect(files).toEqual({ 'app1.log': 'a\nb\n' });
});
