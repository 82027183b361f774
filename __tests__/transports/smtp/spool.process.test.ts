import fs from 'node:fs';
import path from 'node:path';
import { deadPort } from '../../support/network';
import { read, tempDir } from '../../support/files';
import { until } from '../../support/until';
import { address, launch, run, serve, subjects } from './setup';
import { ID, VERSION_1, restart, spoolWith } from './spools';

const KILL = `process.kill(process.pid, 'SIGKILL');`;

const newSpool = () => path.join(tempDir(), 'spool');
const dead = async () => ({ port: await deadPort() });

test.each([
  ['SIGKILL', KILL, ''],
  [
    'process.exit()',
    'process.exit(1);',
    expect.stringMatching(/^huelog: smtp: 3 alerts not mailed, kept in .*\n$/),
  ],
])('alerts survive %s, those in a digest too', async (_name, end, stderr) => {
  const spool = newSpool();
  const body = `log.error('one'); log.error('two', { id: 2 }); log.error('three'); ${end}`;
  expect(await run(await dead(), { spool }, body)).toMatchObject({ stderr });
  const next = await restart(spool);
  expect(subjects(next)).toEqual(['[ERROR] one', '[ERROR] two (+1 more)']);
  expect(next.mails[1].text).toMatch(/two id=2[^]*three/);
  expect(fs.readdirSync(spool)).toEqual([]);
});

test('repeats are counted without a write each, and records from an exit listener are kept', async () => {
  const spool = newSpool();
  const body = `log.error('one'); log.error('again');
    const fs = require('fs');
    const size = () => fs.readdirSync(${JSON.stringify(spool)}).map((name) => fs.statSync(${JSON.stringify(spool)} + '/' + name).size).join();
    const before = size();
    for (let count = 1; count < 10000; count++) log.error('again');
    console.log(size() === before);
    process.on('exit', () => log.error('late'));
    process.exit();`;
  expect((await run(await dead(), { spool }, body)).stdout).toBe('true\n');
  expect(subjects(await restart(spool))).toEqual([
    '[ERROR] one',
    '[ERROR] again (+9999 more)',
    '[ERROR] late',
  ]);
});

test('a flood leaves a small private file that has the last alert', async () => {
  const spool = newSpool();
  const body = `for (let id = 0; id < 3000; id++) log.error('failed', { id, pad: 'x'.repeat(1000) }); ${KILL}`;
  await run(await dead(), { spool }, body);
  const { size, mode } = fs.statSync(path.join(spool, fs.readdirSync(spool).sort()[1]));
  expect(size).toBeLessThan(2.5 * 1024 * 1024);
  expect(mode & 0o777).toBe(0o600);
  const { mails } = await restart(spool);
  expect(mails[1].text).toMatch(/^A digest of 2999 alerts[^]*id=2999 /);
});

test.each([
  ['a newer version', VERSION_1.replace('"version":1', '"version":2'), 'its format is version 2'],
  ['an empty file', '', 'line 1 is damaged'],
  ['a broken line', VERSION_1.replace('"first"', '"fir'), 'line 2 is damaged'],
  ['a wrong type', VERSION_1.replace('"count":7', '"count":"7"'), 'line 4 is damaged'],
])('%s is reported and left alone, and the rest is sent', async (_name, text, problem) => {
  const kept = { '1-1-a.free.jsonl': text, 'notes.txt': 'not ours' };
  const spool = spoolWith({ ...kept, [`${ID}.free.jsonl`]: VERSION_1 });
  const { mails, reports } = await restart(spool);
  expect(reports).toEqual([expect.stringContaining(`1-1-a.free.jsonl: ${problem}`)]);
  expect(mails).toHaveLength(1);
  expect(
    Object.fromEntries(fs.readdirSync(spool).map((name) => [name, read(spool, name)])),
  ).toEqual(kept);
});

test('processes that start together send each mail once', async () => {
  const names = Array.from({ length: 16 }, (_, index) => `1-${index}-a.free.jsonl`);
  const spool = spoolWith(Object.fromEntries(names.map((name) => [name, VERSION_1])));
  const server = await serve();
  await Promise.all([1, 2, 3, 4].map(() => run(server, { spool, exitTimeout: 30_000 }, '')));
  const ids = server.mails.map(({ messageId }) => messageId);
  expect([ids.length, new Set(ids).size, fs.readdirSync(spool)]).toEqual([16, 16, []]);
});

test("a running process's mail is left to it, until it dies", async () => {
  const spool = newSpool();
  const other = launch(
    await dead(),
    { spool },
    `log.error('mine'); console.log('up'); process.stdin.resume();`,
  );
  await until(() => other.output.stdout === 'up\n');
  expect((await restart(spool)).mails).toEqual([]);
  other.child.kill('SIGKILL');
  await other.done;
  expect(subjects(await restart(spool))).toEqual(['[ERROR] mine']);
});

test('a closed transport leaves its mail to the one that replaces it', async () => {
  const spool = newSpool();
  const server = await serve();
  const next = JSON.stringify({ type: 'smtp', ...address(server), spool });
  const body = `log.error('one'); log.error('two');
    smtp.close(() => log.configure({ transports: [${next}] }));`;
  await run(await dead(), { spool, exitTimeout: 20 }, body);
  expect(subjects(server)).toEqual(['[ERROR] one', '[ERROR] two']);
});

test('a refused mail is removed, and one that the settings fail is kept', async () => {
  const spool = newSpool();
  await run(await serve({ refuse: () => 554 }), { spool }, `log.error('refused')`);
  await run(await serve(), { spool, requireTLS: true }, `log.error('kept')`);
  expect(subjects(await restart(spool))).toEqual(['[ERROR] kept']);
});

test('a spool that cannot be written is reported once, and stderr stands in', async () => {
  const spool = path.join(spoolWith({ file: '' }), 'file', 'spool');
  const { stderr } = await run(
    await dead(),
    { spool },
    `log.error('one'); log.error('two'); process.exit();`,
  );
  expect(stderr.match(/cannot use the spool/g)).toHaveLength(1);
  expect(stderr).toMatch(/not mailed to[^]*: one\n[^]*: two\n$/);
});

test('a spool that is deleted under it is made again', async () => {
  const spool = newSpool();
  const body = `log.error('one'); log.error('two');
    require('fs').rmSync(${JSON.stringify(spool)}, { recursive: true });
    log.error('three'); process.exit();`;
  await run(await dead(), { spool }, body);
  expect(subjects(await restart(spool))).toEqual(['[ERROR] one', '[ERROR] two (+1 more)']);
});
