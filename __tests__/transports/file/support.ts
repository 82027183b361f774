import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { linesOf, tempDir } from '../../support/files';
import { startScript } from '../../support/process';
import { runInSharedProcess } from './shared-process';

/** What every script can use. `open(options)` gives a logger on app.log, and `file` its transport. */
const PRELUDE = `
  const fs = require('node:fs');
  const { createLogger, format, transports } = require('huelog');
  const plain = format.template({ format: '%(message)s' });
  let file;
  const open = (options) => {
    const log = createLogger({
      format: plain,
      transports: [{ type: 'file', filename: 'app.log', ...options }],
    });
    [file] = log.transports;
    return log;
  };
  const text = (name = 'app.log') => fs.readFileSync(name, 'utf8');
  const show = (value) => fs.writeSync(1, JSON.stringify(value) + '\\n');
  const turn = () => new Promise(setImmediate);
  const until = async (condition) => { while (!condition()) await new Promise((resolve) => setTimeout(resolve, 5)); };
  const skip = (ms) => { const now = performance.now.bind(performance); performance.now = () => now() + ms; };
  const setClock = (time) => { const now = new Date(time).getTime(); Date.now = () => now; };
  const setUptime = (time) => { const start = process.uptime(); process.uptime = () => start + time() / 1000; };
  const visible = (folder = '.') => fs.readdirSync(folder).filter((name) => !name.startsWith('.'));
  // Calls \`trap\` before each rename of a log file, as opposed to its list.
  const onRename = (trap) => {
    const { renameSync } = fs;
    fs.renameSync = (from, to) => (from.includes('.order') || trap(), renameSync(from, to));
    return () => (fs.renameSync = renameSync);
  };
  const die = () => process.kill(process.pid, 'SIGKILL');
`;

/** Lets `room` more bytes into files, as a disk that fills does. */
export const DISK = `
  let room = Infinity;
  const write = fs.writeSync;
  fs.writeSync = (fd, bytes, start, count) => {
    if (fd <= 2) return write(fd, bytes);
    if (room === 0) throw Object.assign(new Error('no space left'), { code: 'ENOSPC' });
    const done = write(fd, bytes, start, Math.min(count, room));
    room -= done;
    return done;
  };`;

export const program = (body) => `${PRELUDE}\n(async () => {\n${body}\n})();`;

/** A new folder that holds `files`. */
export function folderWith(files) {
  const cwd = tempDir();
  for (const [name, content] of Object.entries(files)) {
    fs.writeFileSync(path.join(cwd, name), content);
  }
  return cwd;
}

/** The text of each file in a folder, hidden ones too but for lists, with `.gz` files unpacked. */
export function filesIn(folder) {
  const contentOf = (entry) => {
    if (!entry.isFile()) return entry.isDirectory() ? '(folder)' : '(link)';
    const bytes = fs.readFileSync(path.join(folder, entry.name));
    return String(entry.name.endsWith('.gz') ? gunzipSync(bytes) : bytes);
  };
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  return Object.fromEntries(
    entries
      .filter(({ name }) => !/\.order~?$/.test(name))
      .map((entry) => [entry.name, contentOf(entry)]),
  );
}

export const begin = (body, options = {}) => startScript(program(body), options);

/** `shown` has what a script gave to `show`, `files` what it left. */
function withTraces(result) {
  const shown = linesOf(result.stdout).map((line) => JSON.parse(line));
  return { ...result, shown, files: filesIn(result.cwd) };
}

function endedWell(result) {
  expect([result.stderr, result.code]).toEqual(['', 0]);
  return result;
}

/** Runs a script to its end, in a process of its own. */
export const run = async (body, options = {}) => withTraces(await begin(body, options).done);

/** Like `run`, for a script that must end well and say nothing on stderr. */
export const runAlone = async (body, options = {}) => endedWell(await run(body, options));

/** Like `runAlone`, for a script that needs no process of its own. `zone` is its time zone. */
export async function runWell(body, { cwd = tempDir(), zone = undefined } = {}) {
  return endedWell(withTraces(await runInSharedProcess(program(body), { cwd, zone })));
}

export const allLines = (files) => Object.values(files).flatMap(linesOf).sort();

export const numbered = (prefix, count) => Array.from({ length: count }, (_, n) => prefix + n);
