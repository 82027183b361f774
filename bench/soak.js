// `npm run soak`: 10 million records to a file, and to a mail server, a syslog server and a collector that are dead.
const assert = require('node:assert');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { createLogger, format } = require('huelog');
const { workloads } = require('./workloads');

const RECORDS = Number(process.argv[2] ?? 10_000_000);
const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

/** A loopback port that was ours a moment ago, and that nothing listens on now. */
async function deadPort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function main() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'huelog-soak-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  const log = createLogger({
    name: 'soak',
    format: format.ndjson(),
    transports: [
      { type: 'file', filename: path.join(folder, 'soak.log'), maxsize: 50e6, maxFiles: 2 },
      {
        type: 'smtp',
        host: '127.0.0.1',
        port: await deadPort(),
        to: 'ops@example.com',
        context: 10,
        spool: path.join(folder, 'spool'),
      },
      { type: 'syslog', host: '127.0.0.1', port: await deadPort(), protocol: 'tcp' },
      { type: 'otlp', url: `http://127.0.0.1:${await deadPort()}` },
    ],
  });
  log.on('error', (error, transport) => console.log(`  ${transport.name}: ${error.message}`));

  const { message, fields } = workloads.flat;
  const held = [];
  for (let i = 1; i <= RECORDS; i++) {
    log.child({ requestId: i }).log(i % 100 === 0 ? 'error' : 'info', message(i), fields(i));
    if (i % 1000 === 0) await new Promise(setImmediate);
    if (i % (RECORDS / 10) !== 0) continue;
    globalThis.gc();
    const { heapUsed, external, rss } = process.memoryUsage();
    held.push(heapUsed + external);
    console.log(
      `${i} records: ${megabytes(heapUsed + external)} MB held, ${megabytes(rss)} MB resident`,
    );
  }
  console.log(JSON.stringify(await log.flush({ timeout: 1000 })));
  assert.ok(held.at(-1) < held[1] * 1.2, 'memory grew');
  // The exit would print what still waits for the dead servers.
  fs.closeSync(2);
  process.exit();
}

main();
