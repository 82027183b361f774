// The heap that a named logger takes. run.js starts this with --expose-gc.
const { createLogger, format, getLogger } = require('huelog');
const { DEFAULT_META } = require('./workloads');

const COUNT = 10_000;

function heapAfter(action) {
  for (let index = 0; index < COUNT; index++) action(`app.module${index}`);
  global.gc();
  return process.memoryUsage().heapUsed / COUNT / 1000;
}

const transports = [{ type: 'file', filename: JSON.parse(process.argv[2]).file }];
createLogger({ name: 'app', format: format.ndjson(), defaultMeta: DEFAULT_META, transports });
const empty = heapAfter(() => getLogger('app').info('ready'));
const made = heapAfter((name) => getLogger(name));
const used = heapAfter((name) => getLogger(name).info('ready'));
process.stderr.write(JSON.stringify({ madeKb: made - empty, usedKb: used - empty }));
