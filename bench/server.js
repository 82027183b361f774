// One HTTP server under autocannon, on loopback. run.js starts this, and it starts the server.
const assert = require('node:assert');
const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { DEFAULT_META } = require('./workloads');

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

async function load(options) {
  const server = fork(__filename, process.argv.slice(2));
  const [port] = await once(server, 'message');
  const url = `http://127.0.0.1:${port}/cart?page=2`;
  const fire = (duration) => require('autocannon')({ url, connections: 50, duration });
  const [warming, result] = [await fire(3), await fire(3)];
  server.disconnect();
  await once(server, 'exit');

  assert.equal(result.errors + result.non2xx, 0);
  const lines = fs.readFileSync(options.file, 'latin1').split('request completed').length - 1;
  if (options.logging !== 'none') assert.ok(lines >= warming['2xx'] + result['2xx'], `${lines}`);
  process.stderr.write(JSON.stringify({ perSecond: result['2xx'] / result.duration }));
}

(process.send ? serve : load)(JSON.parse(process.argv[2]));
