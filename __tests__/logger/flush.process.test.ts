import { linesOf, read } from '../support/files';
import { runScript } from '../support/process';

test('a record after close is reported, not lost in silence', async () => {
  const { stdout, stderr } = await runScript(
    `require('huelog').createLogger().close().info('late');`,
  );
  expect([stdout, stderr]).toEqual(['', 'huelog: dropped a record: its logger is closed\n']);
});

test('beside a transport that takes 100 ms a record, a file gets all of 100,000 in a small heap', async () => {
  const { stdout, stderr, cwd } = await runScript(
    `const { createLogger, Transport } = require('huelog');
    let written = 0;
    const slow = Object.assign(new Transport({ log: (info, next) => setTimeout(() => (written++, next()), 100) }), { name: 'slow' });
    const log = createLogger({ transports: [slow, { type: 'file', filename: 'a.log' }] });
    for (let i = 0; i < 100_000; i++) log.info('record', { i });
    log.flush({ timeout: 0 }).then((result) => { console.log(JSON.stringify({ ...result, written })); process.exit(); });`,
    { nodeArgs: ['--max-old-space-size=40', '--max-semi-space-size=4'] },
  );
  expect(linesOf(read(cwd, 'a.log'))).toHaveLength(100_000);
  const { unfinished, written } = JSON.parse(stdout);
  const [{ pending, dropped }] = unfinished;
  expect(dropped).toBeGreaterThan(0);
  expect(written + pending + dropped).toBe(100_000);
  expect(linesOf(stderr)).toEqual([
    expect.stringMatching(/^huelog: slow: does not keep up/),
    `huelog: slow: is still behind: ${dropped} records were dropped`,
    expect.stringMatching(`^huelog: slow: at exit, ${pending} queued records may be lost`),
  ]);
});

test('a transport that only calls back late gets its queue at exit', async () => {
  const { stdout } = await runScript(`const { createLogger, Transport } = require('huelog');
    const log = createLogger({ transports: [new Transport({ log(info, next) { console.log(info.message); setImmediate(next); } })] });
    log.info('a').info('b').info('c');
    process.exit();`);
  expect(stdout).toBe('a\nb\nc\n');
});

test('records after close are counted, by flush and at exit', async () => {
  const { stdout, stderr } = await runScript(`const log = require('huelog').createLogger().close();
    log.info('a').child('b').info('b').info('c');
    log.flush().then((result) => console.log(JSON.stringify(result.unfinished)));`);
  expect(JSON.parse(stdout)).toEqual([{ transport: 'none', pending: 0, dropped: 3 }]);
  expect(stderr).toContain('dropped 3 records in all');
});
