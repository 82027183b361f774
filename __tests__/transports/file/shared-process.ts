// Starting Node and loading huelog takes many times as long as most scripts do, so those that need
// no process of their own take turns in one.
import { once } from 'node:events';
import { startScript } from '../../support/process';

/** What ends a script's output, on stdout and on stderr. */
const END = '\0';

const RUNNER = `
  const fs = require('node:fs');
  const { shutdown } = require('huelog');
  const patchable = [fs, fs.promises, Date, performance, Atomics];
  const { uptime } = process;
  const originals = patchable.map((object) => Object.getOwnPropertyDescriptors(object));
  function undoPatches(object, index) {
    for (const key of Object.keys(object)) if (!Object.hasOwn(originals[index], key)) delete object[key];
    Object.defineProperties(object, originals[index]);
  }
  require('node:readline').createInterface({ input: process.stdin }).on('line', async (line) => {
    const { source, cwd, zone } = JSON.parse(line);
    process.chdir(cwd);
    process.env.TZ = zone;
    process.stdin.unref();
    new Function('require', source)(require);
    await require('node:events').once(process, 'beforeExit');
    process.stdin.ref();
    await shutdown();
    patchable.forEach(undoPatches);
    process.uptime = uptime;
    for (const fd of [1, 2]) fs.writeSync(fd, ${JSON.stringify(END)});
  });`;

let runner;
let isBusy = false;

async function stop() {
  runner?.child.kill('SIGKILL');
  await runner?.done;
  [runner, isBusy] = [undefined, false];
}

// A script that hangs or crashes must not fail the later tests.
afterEach(() => (isBusy ? stop() : undefined));
afterAll(stop);

/**
 * Runs a script until it has nothing left to do, and then closes its loggers. It may patch `fs` and
 * the clocks. It must not need an exit, a worker thread, or a process that has loaded nothing.
 */
export async function runInSharedProcess(source, { cwd, zone = 'UTC' }) {
  if (isBusy) throw new Error('The shared process runs one script at a time.');
  isBusy = true;
  const { child, output, done } = (runner ??= startScript(RUNNER, { timeout: 0 }));
  const ended = ['stdout', 'stderr'].map(async (name) => {
    while (!output[name].endsWith(END)) await once(child[name], 'data');
    const text = output[name].slice(0, -END.length);
    output[name] = '';
    return text;
  });
  child.stdin.write(`${JSON.stringify({ source, cwd, zone })}\n`);
  const texts = await Promise.race([Promise.all(ended), done.then(() => undefined)]);
  if (!texts) throw new Error(`The script ended the shared process.\n${output.stderr}`);
  isBusy = false;
  return { stdout: texts[0], stderr: texts[1], code: 0, cwd };
}
