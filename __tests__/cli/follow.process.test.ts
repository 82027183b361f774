import fs from 'node:fs';
import path from 'node:path';
import { until } from '../support/until';
import { NOW, folderWith, infoLine, joinLines, ndjson, record, startHuelog } from './support';

const at = (offset: number): string => ndjson(record(`m${offset}`, { timestamp: NOW + offset }));

test('--follow with --merge interleaves what there is, and goes on after a rotation', async () => {
  const cwd = folderWith({ 'a.log': at(1) + at(3), 'b.log': at(2) });
  const args = ['--follow', '--merge', '-f', '{message}', 'a.log', 'b.log'];
  const { child, output, done } = startHuelog(args, { cwd });
  try {
    await until(() => output.stdout === joinLines('m1', 'm2', 'm3'));
    fs.renameSync(path.join(cwd, 'b.log'), path.join(cwd, 'b.log.1'));
    fs.writeFileSync(path.join(cwd, 'b.log'), at(4));
    await until(() => output.stdout === joinLines('m1', 'm2', 'm3', 'm4'));
  } finally {
    child.kill();
  }
  expect((await done).stderr).toBe('');
});

test('under !=, the last text entry of a pipe that stays open is not held back', async () => {
  const { child, output, done } = startHuelog(['-w', 'a!=1']);
  child.stdin.write(joinLines(infoLine('x')));
  await until(() => output.stdout === joinLines(infoLine('x')));
  child.stdin.end();
  expect(await done).toMatchObject({ stderr: '', code: 0 });
});
