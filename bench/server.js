// HTTP servers under autocannon, on loopback. run.js starts this, and it starts the servers.
const assert = require('node:assert');
const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { DEFAULT_META } = require('./workloads');

/** The servers take turns of a second each. */
const [WARMING_TURNS, MEASURED_TURNS] = [3, 4];

const MIDDLEWARE = {
  none: () => (req, res, next) => next(),
  requestLogger(filename) {
    const { createLogger, format } = require('huelog');
    const transports = [{ type: 'file', filename }];
    const logger = createLogger({ format: format.ndjson(), defaultMeta: DEFAULT_META, transports });
    return require('huelog/http').requestLogger({ logger });
  },
  'pino-http'(dest) {
    const pino = require('pino');
    const options = { base: DEFAULT_META, timestamp: pino.stdTimeFunctions.isoTime };
    return require('pino-http')({ logger: pino(options, pino.destination({ dest, sync: true })) });
  },
};

function serve({ logging, file }) {
  const middleware = MIDDLEWARE[logging](file);
  const server = http.createServer((req, res) =>
    middleware(req, res, () => {
      res.setHeader('content-type', 'application/json');
      res.end(JSON.stringify({ id: 7, items: 3 }));
    }),
  );
  server.listen(0, '127.0.0.1', () => process.send(server.address().port));
  process.on('disconnect', () => process.exit());
}

async function start(logging, file) {
  const child = fork(__filename, [JSON.stringify({ logging, file })]);
  const [port] = await once(child, 'message');
  return { logging, file, child, url: `http://127.0.0.1:${port}/cart?page=2`, results: [] };
}

const sumOf = (results, key) => results.reduce((sum, result) => sum + result[key], 0);

async function finish({ logging, file, child, results }) {
  child.disconnect();
  await once(child, 'exit');
  assert.equal(sumOf(results, 'errors') + sumOf(results, 'non2xx'), 0);
  if (logging !== 'none') {
    const lines = fs.readFileSync(file, 'latin1').split('request completed').length - 1;
    fs.rmSync(file);
    assert.ok(lines >= sumOf(results, '2xx'), `${logging} wrote ${lines} lines`);
  }
  const measured = results.slice(WARMING_TURNS);
  return { perSecond: sumOf(measured, '2xx') / sumOf(measured, 'duration') };
}

async function load({ file }) {
  const names = Object.keys(MIDDLEWARE);
  const servers = await Promise.all(names.map((name) => start(name, `${file}.${name}`)));
  for (let turn = 0; turn < WARMING_TURNS + MEASURED_TURNS; turn++)
    for (const { url, results } of servers)
      results.push(await require('autocannon')({ url, connections: 50, duration: 1 }));
  process.stderr.write(JSON.stringify(await Promise.all(servers.map(finish))));
}

(process.send ? serve : load)(JSON.parse(process.argv[2]));
