import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tempDir } from '../../support/files';
import { filesIn, runWell } from './support';

describe.each(['{}', '{ maxsize: 8 }', `{ when: 'D' }`])('with %s', (options) => {
  test('new lines land at the path after a move, a truncation or a deletion', async () => {
    const { shown } = await runWell(`
      const log = open({ ...${options}, filename: 'logs/app.log' });
      log.error('first');
      for (const change of [
        () => fs.renameSync('logs/app.log', 'moved.log'),
        () => fs.truncateSync('logs/app.log'),
        () => fs.unlinkSync('logs/app.log'),
        () => fs.rmSync('logs', { recursive: true }),
        () => { fs.writeFileSync('new', ''); fs.renameSync('new', 'logs/app.log'); },
      ]) {
        change();
        log.error('again');
        show(text('logs/app.log'));
      }
      show(text('moved.log'));`);
    expect(shown).toEqual([...Array(5).fill('again\n'), 'first\n']);
  });
});

test('reopen() writes what is waiting, and opens the path at once', async () => {
  const { shown } = await runWell(`
    const log = open();
    log.info('one');
    file.reopen();
    fs.renameSync('app.log', 'moved.log');
    file.reopen();
    show([text('moved.log'), text()]);`);
  expect(shown).toEqual([['one\n', '']]);
});

const logrotate = ['logrotate', '/usr/sbin/logrotate'].find(
  (command) => spawnSync(command, ['--version']).status === 0,
);
if (!logrotate) console.warn('logrotate is not installed: skipping the tests with it.');

(logrotate ? test : test.skip).each([
  ['create', { 'app.log.1': 'b\n', 'app.log.2': 'a\n' }],
  ['copytruncate', { 'app.log.1': 'b\n', 'app.log.2': 'a\n' }],
  ['nocreate\ncompress', { 'app.log.1.gz': 'b\n', 'app.log.2.gz': 'a\n' }],
])('logrotate with %j needs no signal', async (directives, rotated) => {
  const [cwd, setup] = [tempDir(), tempDir()];
  const config = `"${cwd}/app.log" {\nrotate 5\n${directives}\n}\n`;
  fs.writeFileSync(`${setup}/config`, config, { mode: 0o644 });
  const args = ['--force', '--state', `${setup}/state`, `${setup}/config`];
  await runWell(
    `const log = open({ mode: 'w' });
     for (const letter of 'ab') {
       log.error(letter);
       require('node:child_process').execFileSync('${logrotate}', ${JSON.stringify(args)});
     }
     log.info('c');`,
    { cwd },
  );
  expect(filesIn(cwd)).toEqual({ 'app.log': 'c\n', ...rotated });
});
