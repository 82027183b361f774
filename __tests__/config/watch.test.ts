import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import timers from 'node:timers';
import { dictConfig, fileConfig, flush, getLogger } from '../../src';
import { watchFile } from '../../src/config/file/watch';
import { linesOf, read, tempDir } from '../support/files';
import { until } from '../support/until';
import { resetAfterEach, save } from './support';

resetAfterEach();

// The watch polls every 250 ms, and each change takes two polls.
beforeAll(() => {
  const { setTimeout } = timers;
  jest
    .spyOn(timers, 'setTimeout')
    .mockImplementation((run, wait) => setTimeout(run, wait === 250 ? 10 : wait));
});
afterAll(() => jest.restoreAllMocks());

const at = (level) => `root: {level: ${level}, handlers: []}`;
const reaches = (level) => until(() => getLogger().level === level);

test('follows a write, a save by rename, and a swapped symlink', async () => {
  const file = save('a.yaml', at('error'));
  fileConfig(file, { watch: true });
  fs.writeFileSync(file, at('debug'));
  await reaches('debug');
  fs.renameSync(save('a.yaml~', at('warn')), file);
  await reaches('warn');
  fs.symlinkSync(save('b.yaml', at('silly')), `${file}.new`);
  fs.renameSync(`${file}.new`, file);
  await reaches('silly');
});

test('keeps the configuration while the file is bad or gone, and says so', async () => {
  const file = save('a.yaml', at('error'));
  fileConfig(file, { watch: true });
  fs.writeFileSync(file, `\n${at('debg')}`);
  const [bad] = await once(getLogger(), 'error');
  expect(bad.message).toContain(`kept the running configuration: ${file}:2: root.level: no level`);
  fs.rmSync(file);
  const [gone] = await once(getLogger(), 'error');
  expect(gone.message).toContain('there is no such file');
  expect(getLogger().level).toBe('error');
  fs.writeFileSync(file, at('debug'));
  await reaches('debug');
});

test('a reload loses no record, and disables no logger made since the start', async () => {
  const filename = path.join(tempDir(), 'a.log');
  const config = (level) =>
    JSON.stringify({
      disable_existing_loggers: true,
      handlers: { file: { class: 'logging.FileHandler', filename, mode: 'w' } },
      root: { level, handlers: ['file'] },
    });
  const early = getLogger('early');
  const file = save('a.json', config('info'));
  fileConfig(file, { watch: true });
  fs.writeFileSync(file, config('debug'));
  const sent = [];
  const send = () => getLogger('late').info(String(sent.push(String(sent.length + 1))));
  await until(() => send().level === 'debug');
  send();
  early.error('disabled');
  await flush();
  expect(linesOf(read(filename))).toEqual(sent);
});

test('close() ends the watch, and so does a later config', async () => {
  const [closed, replaced] = [save('a.yaml', at('error')), save('a.yaml', at('error'))];
  for (const file of [closed, replaced]) {
    const watcher = fileConfig(file, { watch: true });
    if (file === closed) watcher.close();
    else dictConfig({ root: { level: 'error' } });
    // A watch that began later sees the change no sooner than theirs would.
    let witness;
    const noticed = new Promise((resolve) => (witness = watchFile(file, resolve)));
    fs.writeFileSync(file, at('debug'));
    await noticed;
    await fs.promises.stat(file);
    witness.close();
    expect(getLogger().level).toBe('error');
  }
});
