// Every line of a request carries its id, though no function is handed it.
// After `npm run build`: node examples/http-service/server.js [PORT], then fetch /orders/7.
const { randomUUID } = require('node:crypto');
const http = require('node:http');
const { setTimeout: sleep } = require('node:timers/promises');
const { createLogger, getLogger, withContext } = require('huelog');

const log = createLogger({
  name: 'api',
  level: 'http',
  redact: ['authorization', 'cookie'],
  handleExceptions: true,
  flushOnSignals: true,
});

async function findOrder(id) {
  await sleep(5);
  getLogger('api.db').query('SELECT * FROM orders WHERE id = ?', { id });
  if (!/^\d+$/.test(id)) throw new RangeError('an order id is a number');
  return { id: Number(id) };
}

async function handle(req, res) {
  try {
    res.end(JSON.stringify(await findOrder(req.url.split('/').at(-1))));
  } catch (error) {
    log.error('request failed', error, { req });
    res.writeHead(400).end();
  }
  log.http('%s %s', req.method, req.url, { status: res.statusCode });
}

const server = http.createServer((req, res) => {
  withContext({ requestId: req.headers['x-request-id'] ?? randomUUID() }, () => handle(req, res));
});

server.listen(Number(process.argv[2] ?? 0), '127.0.0.1', () => {
  log.info('listening on http://127.0.0.1:%d', server.address().port);
});
