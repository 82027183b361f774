import { linesOf } from '../support/files';
import { runScript, runWithLateReader, sourceOf } from '../support/process';

const HEAD = `const { warn, warnOf, loss, printToStderr } = ${sourceOf('process/stderr', 'process/report')};
  const DROPPED = ({ count, subject }) => 'dropped ' + count + ' of ' + subject;
  const drop = (count, subject) => warnOf(loss(DROPPED, count, { subject }), {}, 'file');`;

const reportsOf = async (source) =>
  linesOf((await runScript(HEAD + source)).stderr).map((line) => line.replace('huelog: ', ''));

test.concurrent('a long last word reaches a slow reader of stderr whole', async () => {
  const source = `${HEAD} void process.stderr; printToStderr('x'.repeat(400_000));`;
  expect((await runWithLateReader(source, '2>&1')).stdout.length).toBe(400_000);
});

test.concurrent('each report is shown at once on one safe line, and repeats at exit', async () => {
  const reports = await reportsOf(String.raw`
    for (const count of [910, 1, 20000]) drop(count, 'a1.log');
    drop(5, 'a2.log');
    for (const name of ['a1', 'a2', 'a2']) warn('cannot open ' + name);
    for (let n = 0; n < 3; n++) warnOf(new Error('dropped 500 records'), {}, 'remote');
    warn('a\n\x1b[8mb\u202ec');
    console.error('exiting');`);
  expect(reports).toEqual([
    'file: dropped 910 of a1.log',
    'file: dropped 5 of a2.log',
    'cannot open a1',
    'cannot open a2',
    'remote: dropped 500 records',
    'a b\\u202ec',
    'exiting',
    'file: dropped 20001 of a1.log',
    'cannot open a2 (held back once)',
    'remote: dropped 500 records (held back 2 times)',
  ]);
});

test.concurrent('a flood is not passed on, hides no other source, and loses no count', async () => {
  const reports = await reportsOf(`const [noisy, quiet] = [{}, {}];
    for (let n = 0; n < 1000; n++) warnOf(new Error('request ' + n), noisy, 'http');
    warnOf(new Error('refused'), quiet, 'http');
    for (let n = 0; n < 1000; n++) drop(2, n + '.log');`);
  expect(reports.slice(19, 21)).toEqual(['http: request 19', 'http: refused']);
  // 980 errors, and the 521 losses that found no place among the 500.
  expect(reports.slice(500)).toEqual([
    'left out 1501 more reports, about the loss of 1042 records',
  ]);
});

test.concurrent('repeats are shown after a minute, whether or not timers get a turn', async () => {
  const reports = await reportsOf(`let now = 0, timer;
    performance.now = () => now;
    require('node:timers').setTimeout = (action) => ((timer = action), { unref: () => 1 });
    for (const count of [2, 3, 4]) drop(count, 'a.log');
    timer();
    drop(10, 'a.log');
    now = 60_000;
    warn('later');`);
  expect(reports).toEqual([...[2, 7, 10].map((n) => `file: dropped ${n} of a.log`), 'later']);
});
