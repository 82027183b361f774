/** `node -r huelog/winston/register app.js` gives `huelog/winston` to all that load winston 3. */
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import type * as DropIn from './api/winston';

// By its name, so that `winston` and `huelog/winston` are one object.
const dropIn = require('huelog/winston') as typeof DropIn;

interface Compiler {
  _compile(this: NodeJS.Module, source: string, file: string, ...rest: unknown[]): unknown;
}

/** A package's folder, and the file's place in it. `dist` is winston's build for browsers. */
const WINSTON_FILE = /^(.*)\/(?:lib|dist)\/(winston(?:\/[\w/-]+)?)\.js$/;

/**
 * winston's class file is loaded to patch all loggers, or to test for one. So this makes a logger of
 * `huelog/winston`, and has the prototype that those of `huelog` share.
 */
function Logger(options?: DropIn.LoggerOptions): object {
  return Reflect.construct(dropIn.Logger, [options], new.target) as object;
}
Object.setPrototypeOf(Logger, dropIn.Logger);
for (let held: object = dropIn.Logger.prototype; held; held = Object.getPrototypeOf(held) as object)
  if (Object.hasOwn(held, 'flush')) Logger.prototype = held;

/** What stands in for each of winston's files. The others hold helpers, which stay as they are. */
const STAND_INS = new Map<string, unknown>(
  Object.entries({
    winston: dropIn,
    'winston/create-logger': dropIn.createLogger,
    'winston/logger': Logger,
    'winston/container': dropIn.Container,
    'winston/exception-handler': dropIn.ExceptionHandler,
    'winston/rejection-handler': dropIn.RejectionHandler,
    'winston/config/index': dropIn.config,
    'winston/transports/index': dropIn.transports,
    'winston/transports/console': dropIn.transports.Console,
    'winston/transports/file': dropIn.transports.File,
    'winston/transports/stream': dropIn.transports.Stream,
  }),
);

/** By its manifest, since a package can be installed under any name. */
function isWinston3(folder: string): boolean {
  try {
    const manifest = readFileSync(path.join(folder, 'package.json'), 'utf8');
    const { name, version } = JSON.parse(manifest) as { name: string; version: string };
    return name === 'winston' && version.startsWith('3.');
  } catch {
    return false;
  }
}

/** Gives a module its stand-in as exports, if it has one. */
function replace(module: NodeJS.Module, file: string): boolean {
  const [, folder, part] = WINSTON_FILE.exec(String(file).replaceAll(path.sep, '/')) ?? [];
  if (!STAND_INS.has(part) || !isWinston3(folder)) return false;
  module.exports = STAND_INS.get(part);
  return true;
}

for (const [file, loaded] of Object.entries(require.cache)) if (loaded) replace(loaded, file);

// Node runs a CommonJS file in the same way for `require` and for `import`. So one hook there
// serves both, and needs no thread for a loader.
const compiler = Module.prototype as unknown as Compiler;
const compile = compiler._compile;
compiler._compile = function (source, file, ...rest) {
  return replace(this, file) ? undefined : compile.call(this, source, file, ...rest);
};
