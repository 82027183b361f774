import fs from 'node:fs';
import path from 'node:path';
import { linesOf, read } from '../support/files';
import { packageHome, start } from '../support/process';

const SEED = Number(process.env.TEST_SEED ?? 20261220);

// Below the built package, so that they can require it.
const home = fs.mkdtempSync(path.join(packageHome, 'books-'));
for (const name of ['program.js', 'subjects.js'])
  fs.copyFileSync(path.join(__dirname, name), path.join(home, name));

/** How many lost records the reports of one transport admit to. */
function admitted(reports, name) {
  const own = reports.filter((report) => report.startsWith(`${name}: `));
  const counts = own.join('\n').matchAll(/(\d+) (?:(?:queued )?record|line|alert)/g);
  return [...counts].reduce((sum, [, count]) => sum + Number(count), 0);
}

const reportsIn = (stderr) =>
  linesOf(stderr).flatMap((line) => /^huelog: (.*)/.exec(line)?.[1] ?? []);

test.concurrent.each([
  { ending: 'shutdown', listens: true, seed: SEED },
  { ending: 'shutdown', listens: false, seed: SEED + 1 },
  { ending: 'exit', listens: true, seed: SEED + 2 },
  { ending: 'exit', listens: false, seed: SEED + 3 },
])(
  'under faults, taken = written + pending + dropped, and the reports agree: %j',
  async (setting) => {
    const args = [path.join(home, 'program.js'), JSON.stringify(setting)];
    const { code, stderr, cwd } = await start(process.execPath, args).done;
    if (code !== 0) throw new Error(stderr);
    const { books, heard } = JSON.parse(read(cwd, 'books.json'));
    const [early, atExit] = stderr.split('exiting\n').map(reportsIn);

    const reports = setting.listens ? heard : [...early, ...atExit];
    for (const [name, { taken, written, pending, dropped }] of Object.entries(books)) {
      expect([name, written + pending + dropped]).toEqual([name, taken]);
      expect([name, admitted(reports, name)]).toEqual([name, pending + dropped]);
      // A listener may not get to pass on what it hears at exit.
      expect(admitted(atExit, name)).toBeGreaterThanOrEqual(pending);
      expect(Math.min(written, dropped)).toBeGreaterThan(0);
    }
    if (setting.listens && setting.ending === 'shutdown') expect(atExit).toEqual([]);
  },
);
