import fs from 'node:fs';
import path from 'node:path';
import { linesOf } from '../support/files';
import { packageHome } from '../support/process';
import { folderWith, huelog } from './support';

const PROGRAM = {
  'logging.yaml': `handlers: { out: { class: shop.Sink, filters: [quiet] } }
root: { level: audit, handlers: [out] }`,
  'sink.cjs': `const { registerTransport, transports } = require('huelog');
    registerTransport('shop.Sink', transports.Console);
    setInterval(() => {}, 1000);`,
  'rest #1.mjs': `import { addLevel, registerFilter } from 'huelog';
    await new Promise((resolve) => setTimeout(resolve));
    addLevel('audit', 25);
    registerFilter('quiet', () => true);
    process.chdir('..');`,
};

/** A program with an installed huelog of its own. */
function programWithCopy() {
  const cwd = folderWith(PROGRAM);
  const folder = path.join(cwd, 'node_modules/huelog');
  fs.cpSync(path.join(packageHome, 'dist'), path.join(folder, 'dist'), { recursive: true });
  fs.copyFileSync(path.join(packageHome, 'package.json'), path.join(folder, 'package.json'));
  return cwd;
}

test.concurrent('each error has a line of its own', async () => {
  const { stdout, stderr, code } = await huelog(['check', 'logging.yaml'], '', {
    cwd: folderWith(PROGRAM),
  });
  expect([code, stdout]).toEqual([1, '']);
  expect(linesOf(stderr)).toEqual([
    expect.stringMatching(/^huelog: logging\.yaml:1: handlers\.out\.class: .*registerTransport/),
    expect.stringMatching(
      /^huelog: logging\.yaml:1: handlers\.out\.filters\[0\]: .*registerFilter/,
    ),
    expect.stringMatching(/^huelog: logging\.yaml:2: root\.level: /),
  ]);
});

test.concurrent(
  '--require loads both kinds of module and still ends, with another copy',
  async () => {
    const args = ['check', '--require', 'sink.cjs', '--require=rest #1.mjs', 'logging.yaml'];
    expect(await huelog(args, '', { cwd: programWithCopy() })).toMatchObject({
      code: 0,
      stderr: '',
      stdout: expect.stringMatching(/\nroot +audit +out: shop\.Sink\n$/),
    });
  },
);

test.concurrent.each([
  [{}, "Cannot find module '.*a.mjs'"],
  [{ 'a.mjs': 'setInterval(() => {}, 1000); throw new Error("no database")' }, 'no database'],
  [{ 'a.mjs': 'await new Promise(() => {})' }, 'the process ended before the file had loaded.'],
])('--require names a file that fails: %j', async (files, reason) => {
  const cwd = folderWith({ ...files, 'a.yaml': 'version: 1' });
  expect(await huelog(['check', '--require', 'a.mjs', 'a.yaml'], '', { cwd })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(`^huelog: --require a.mjs: ${reason}\n$`),
  });
});
