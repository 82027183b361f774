import path from 'node:path';
import { readArguments } from '../../src/cli/arguments';
import { command } from '../../src/cli/commands/view';
import { DIALECTS } from '../../src/cli/logs/dialects';
import { entryOf, recognise } from '../../src/cli/logs/json-entry';
import { exactly, parseObject } from '../../src/cli/logs/parse-json';
import { folderWith, joinLines } from './support';

export interface Outcome {
  stdout: string;
  stderr: string;
}

/** What `action` writes. `onWrite` may keep a write to stdout waiting, as a slow reader does. */
export async function captured(
  action: () => Promise<unknown>,
  onWrite = (done: () => void): void => done(),
): Promise<Outcome> {
  const outcome = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    jest.spyOn(process[name], 'write').mockImplementation((data, done?: unknown) => {
      outcome[name] += Buffer.from(data).toString();
      if (done) onWrite(done as () => void);
      return true;
    }),
  );
  try {
    await action();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return outcome;
}

export const runView = (args: string[]): Promise<void> =>
  command.run(readArguments(['--no-color', ...args], command.options));

/** Runs the command in this process, on a file for each of `logs`. */
export function view(args: string[], ...logs: (string | Buffer)[]): Promise<Outcome> {
  const folder = folderWith(Object.fromEntries(logs.entries()));
  return captured(() => runView([...args, ...logs.map((_, at) => path.join(folder, String(at)))]));
}

/** What is shown for `logs`, which must cause no warning. */
export async function viewed(args: string[], ...logs: (string | Buffer)[]): Promise<string> {
  const { stdout, stderr } = await view(args, ...logs);
  expect(stderr).toBe('');
  return stdout;
}

/** The record that a line of JSON is, if it is one. */
export function readJsonEntry(line: string) {
  const data = parseObject(line);
  const match = data && recognise(data, line, Object.values(DIALECTS));
  return match && entryOf(exactly(data, line), match);
}

/** The lines shown for `lines`, which must cause no warning. Objects are written as JSON. */
export async function viewLines(args: string[], ...lines: unknown[]): Promise<string[]> {
  const texts = lines.map((line) => (typeof line === 'string' ? line : JSON.stringify(line)));
  return (await viewed(args, joinLines(...texts))).split('\n').slice(0, -1);
}
