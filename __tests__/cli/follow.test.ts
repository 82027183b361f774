import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { createLogger, format } from '../../src';
import { FollowedLog } from '../../src/cli/followed-log';
import { Follower } from '../../src/input/follow/follower';
import { tempDir } from '../support/files';
import { captured, runView } from './in-process';

let folder: string;
let follower: Follower | undefined;
let warnings: string;

const at = (name: string): string => path.join(folder, name);
const append = (name: string, data: string | Buffer): void => fs.appendFileSync(at(name), data);
const rename = (from: string, to: string): void => fs.renameSync(at(from), at(to));

function follow(...names: string[]): void {
  const paths = names.map(at);
  follower = new Follower(paths.map((file) => new FollowedLog(file, paths, 'utf-8')));
}

async function news(): Promise<string[]> {
  const all: string[] = [];
  const { stderr } = await captured(async () => {
    for (const log of await follower.poll()) for await (const lines of log) all.push(...lines);
  });
  warnings += stderr;
  return all;
}

beforeEach(() => {
  [folder, follower, warnings] = [tempDir(), undefined, ''];
});

afterEach(() => follower?.close());

test('a file that is yet to come is waited for, and so is the end of a line', async () => {
  follow('app.log');
  expect([await news(), await news()]).toEqual([[], []]);
  expect(warnings).toMatch(/^[^\n]*Waiting for it\.\n$/);
  const bytes = Buffer.from('one\ncafé\n');
  append('app.log', bytes.subarray(0, -2));
  expect(await news()).toEqual(['one']);
  append('app.log', bytes.subarray(-2));
  expect([await news(), await news()]).toEqual([['café'], []]);
});

describe('once its first lines are read', () => {
  beforeEach(async () => {
    append('app.log.7', 'history\n');
    append('app.log', 'banner\none\n');
    follow('app.log');
    expect(await news()).toEqual(['banner', 'one']);
  });

  test.each(['app.log.1', 'elsewhere'])('a rename to %s loses nothing', async (name) => {
    append('app.log', 'two\nunfinished');
    rename('app.log', name);
    append('app.log', 'banner\none\nthree\n');
    expect(await news()).toEqual(['two', 'unfinished', 'banner', 'one', 'three']);
    append(name, 'late\n');
    expect([await news(), await news(), warnings]).toEqual([['late'], [], '']);
  });

  test.each(['new\n', 'longer than what was there\n'])(
    'copytruncate, and then %j',
    async (text) => {
      append('app.log', 'only in the copy\n');
      fs.copyFileSync(at('app.log'), at('app.log.1'));
      fs.truncateSync(at('app.log'));
      append('app.log', text);
      expect([await news(), await news()]).toEqual([['only in the copy', text.trim()], []]);
    },
  );

  test('copytruncate of a file that was empty at the last look', async () => {
    fs.truncateSync(at('app.log'));
    await news();
    append('app.log.1', 'only in the copy\n');
    append('app.log', 'two\n');
    expect(await news()).toEqual(['only in the copy', 'two']);
  });

  test('a writer that keeps its place in a truncated file', async () => {
    fs.writeFileSync(at('app.log'), `${'\0'.repeat(11)}two\n`);
    expect(await news()).toEqual(['two']);
  });

  test('files that came and went in the meantime are read in order, packed or not', async () => {
    append('app.log.3.gz', gzipSync('banner\none\ntwo\n'));
    fs.rmSync(at('app.log'));
    append('app.log.2.gz', gzipSync('three\n'));
    append('app.log.1', 'four\n');
    append('app.log', 'five\n');
    rename('app.log.7', 'app.log.8');
    expect([await news(), await news()]).toEqual([['two', 'three', 'four', 'five'], []]);
  });

  test('an archive that someone unpacks is not shown', async () => {
    append('app.log.6', 'unpacked\n');
    rename('app.log', 'app.log.1');
    append('app.log', 'two\n');
    expect(await news()).toEqual(['two']);
  });

  test('other logs beside it are left alone', async () => {
    for (const name of ['app2.log', 'app-error.log', 'app.log.lock']) append(name, 'other\n');
    expect(await news()).toEqual([]);
  });
});

test('a file that is renamed to another followed name is not shown twice', async () => {
  append('app.log.1', 'old\n');
  append('app.log', 'one\n');
  follow('app.log.1', 'app.log');
  expect(await news()).toEqual(['old', 'one']);
  append('app.log', 'two\n');
  rename('app.log.1', 'app.log.2');
  rename('app.log', 'app.log.1');
  append('app.log', 'three\n');
  expect([await news(), await news()]).toEqual([['two', 'three'], []]);
});

test.each([
  ['app2.log', 'app1.log', 'app.log'],
  ['app.log', 'app1.log', 'app2.log'],
  ['app.log.gz', 'app1.log', 'app2.log'],
])('a log that came as %s, %s and %s between two looks is read in that order', async (...names) => {
  follow('app.log');
  await news();
  for (const [age, name] of names.entries()) {
    append(name, name.endsWith('.gz') ? gzipSync(`${name}\n`) : `${name}\n`);
    fs.utimesSync(at(name), age, age);
  }
  expect(await news()).toEqual(names);
});

test('a numbered file is followed into later ones, but not into the log without a number', async () => {
  for (const name of ['app.log', 'app2.log']) append(name, 'one\n');
  follow('app2.log');
  await news();
  for (const name of ['app.log', 'app1.log', 'app3.log']) append(name, `${name}\n`);
  expect(await news()).toEqual(['app3.log']);
  expect(warnings).toContain('goes on in app3.log');
});

test('two logs with the same text are both shown, and an archive once', async () => {
  for (const name of ['a.log', 'b.log']) append(name, 'same\n');
  append('c.gz', gzipSync('packed'));
  follow('c.gz', 'a.log', 'b.log');
  expect([await news(), await news()]).toEqual([['packed', 'same', 'same'], []]);
});

test('a copy is not shown while its original is yet to be emptied', async () => {
  for (const name of ['a.log', 'b.log']) append(name, `${name}\n`);
  follow('a.log', 'b.log');
  await news();
  for (const name of ['a.log', 'b.log']) fs.copyFileSync(at(name), at(`${name}.1`));
  fs.writeFileSync(at('a.log'), 'a2\n');
  expect(await news()).toEqual(['a2']);
  fs.writeFileSync(at('b.log'), 'b2\n');
  expect(await news()).toEqual(['b2']);
});

describe.each([
  { maxsize: 100 },
  { maxsize: 100, maxFiles: 8 },
  { maxsize: 100, zippedArchive: true },
  { maxsize: 100, zippedArchive: true, maxFiles: 8 },
  { maxsize: 100, tailable: true, maxFiles: 8 },
  { maxsize: 100, tailable: true, maxFiles: 8, zippedArchive: true },
  { maxBytes: 100, backupCount: 8 },
  { maxsize: 100, when: 'daily' },
])("huelog's own rotation with %j", (options) => {
  test.each([
    ['that differ', (index) => `record ${index}`],
    ['that are all alike', () => 'health ok'],
  ])('shows once each of lines %s', async (_kind, lineAt) => {
    const log = createLogger({
      format: format.template({ format: '%(message)s' }),
      transports: [{ type: 'file', filename: at('app.log'), ...options }],
    });
    follow('app.log');
    const [written, read]: string[][] = [[], await news()];
    for (const burst of [45, 1, 12, 50, 0, 3, 40]) {
      for (let n = 0; n < burst; n++) log.info(written[written.push(lineAt(written.length)) - 1]);
      await log.flush();
      read.push(...(await news()));
    }
    log.close();
    expect(read).toEqual(written);
  });
});

test('a tailable log is followed beside the files that winston left', async () => {
  for (const name of ['app2.log', 'app1.log', 'app.log']) append(name, `${name}\n`);
  const log = createLogger({
    format: format.template({ format: '%(message)s' }),
    transports: [{ type: 'file', filename: at('app.log'), maxsize: 2, tailable: true }],
  }).on('error', () => {});
  follow('app.log');
  await news();
  for (const letter of 'abcd') log.info(letter);
  expect(await news()).toEqual([...'abcd']);
  log.close();
});

test('standard input cannot be followed beside files', async () => {
  await expect(runView(['--follow', at('app.log'), '-'])).rejects.toThrow('must be read alone');
});
