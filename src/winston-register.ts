/** `node -r huelog/winston/register app.js` gives `huelog/winston` to all that load winston 3. */
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import type * as DropIn from './api/winston';

// By its name, so that `winston` and `huelog/winston` are one object.
const dropIn = require('huelog/winston') as typeof DropIn;

// Asked for now, while it is still winston's own.
void Object.keys(dropIn.transports);

/** A package's folder, and the file's place in it. `dist` is winston's build for browsers. */
const WINSTON_FILE = /^(.*)\/(?:lib|dist)\/(winston(?:\/[\w/-]+)?)\.js$/;

/** What stands in for each of winston's files. The others hold helpers, which stay as they are. */
const STAND_INS = new Map<string, unknown>(
  Object.entries({
    winston: dropIn,
    'winston/create-logger': dropIn.createLogger,
    'winston/logger': dropIn.Logger,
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

function standInFor(file: string): unknown {
  const [, folder, part] = WINSTON_FILE.exec(file.replaceAll(path.sep, '/')) ?? [];
  return STAND_INS.has(part) && isWinston3(folder) ? STAND_INS.get(part) : undefined;
}

const { _cache: cache } = Module as unknown as { _cache: typeof require.cache };

for (const [file, loaded] of Object.entries(cache))
  if (loaded) loaded.exports = standInFor(file) ?? loaded.exports;

/** A module that is loaded already, and has the file's stand-in as its exports. */
function moduleFor(file: string | symbol): Module | undefined {
  const exports = typeof file === 'string' && standInFor(file);
  if (!exports) return undefined;
  return (cache[file] = Object.assign(new Module(file), { filename: file, exports, loaded: true }));
}

// `require`, `import` and any loader all look in this cache before they run a CommonJS file. So
// answering there serves them all, and needs no thread for a loader of our own.
const earlier = (Object.getPrototypeOf(cache) ?? Object.create(null)) as object;
Object.setPrototypeOf(
  cache,
  new Proxy(earlier, {
    get: (_earlier, file): unknown => moduleFor(file) ?? Reflect.get(earlier, file),
  }),
);
