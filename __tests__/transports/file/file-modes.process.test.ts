import fs from 'node:fs';
import { folderWith, runAlone } from './support';

const NAMINGS = [
  '{ maxsize: 2 }',
  '{ maxsize: 2, maxFiles: 1 }',
  '{ maxsize: 2, tailable: true }',
  `{ maxsize: 2, rotationFormat: () => '-x' }`,
  '{ maxBytes: 3, backupCount: 5 }',
  `{ maxsize: 2, when: 'daily' }`,
];

/** Rotates and compresses, and shows the permissions that each new file has when it is opened. */
const rotate = (options, umask) => `
  process.umask(${umask});
  const { openSync } = fs;
  fs.openSync = (...args) => { const fd = openSync(...args); if (args[1] & fs.constants.O_CREAT) show(fs.fstatSync(fd).mode & 0o777); return fd; };
  const log = open({ ...${options}, zippedArchive: true });
  for (const letter of 'abc') { log.info(letter); await log.flush(); }`;

const statsIn = (cwd) => fs.readdirSync(cwd).map((name) => fs.statSync(`${cwd}/${name}`));
const modesIn = (cwd) => [...new Set(statsIn(cwd).map(({ mode }) => mode & 0o777))];

describe.each(NAMINGS)('%s', (options) => {
  test.each([
    [0o600, 0],
    [0o664, 0o077],
  ])('every file has the permissions %d of the log, and never more', async (mode, umask) => {
    const cwd = folderWith({ 'app.log': '' });
    fs.chmodSync(`${cwd}/app.log`, mode);
    const { shown } = await runAlone(rotate(options, umask), { cwd });
    expect(modesIn(cwd)).toEqual([mode]);
    expect(shown.length).toBeGreaterThan(2);
    expect(shown.filter((first) => first & ~mode)).toEqual([]);
  });
});

test('options.mode gives the permissions of new files', async () => {
  const { cwd } = await runAlone(rotate('{ maxsize: 2, options: { mode: 0o640 } }', 0));
  expect(modesIn(cwd)).toEqual([0o640]);
});

(process.getuid() === 0 ? test : test.skip)("root keeps the log's owner and group", async () => {
  const cwd = folderWith({ 'app.log': '' });
  fs.chownSync(`${cwd}/app.log`, 1234, 5678);
  await runAlone(rotate(NAMINGS[0], 0o022), { cwd });
  expect(statsIn(cwd).map(({ uid, gid }) => [uid, gid])).toEqual(Array(4).fill([1234, 5678]));
});

test('a group that cannot be kept gets no more than everyone', async () => {
  const cwd = folderWith({ 'app.log': '' });
  fs.chmodSync(`${cwd}/app.log`, 0o664);
  const refuse = `fs.fchownSync = () => { throw new Error('not permitted'); };`;
  await runAlone(refuse + rotate(NAMINGS[0], 0), { cwd });
  expect(modesIn(cwd)).toEqual([0o644]);
});
