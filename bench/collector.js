// A collector in a process of its own. It only keeps what it is sent. Once the clock has stopped, it
// writes that to a file as NDJSON, which is checked like any other output.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { gunzipSync } = require('node:zlib');

/** Starts one, and gives its `url`, and a `close` that resolves when the file is written. */
exports.startCollector = async (file) => {
  const child = fork(__filename, [file]);
  const [port] = await once(child, 'message');
  const close = () => (child.disconnect(), once(child, 'exit'));
  return { url: `http://127.0.0.1:${port}/v1/logs`, close };
};

function plain({ intValue, ...value }) {
  return intValue === undefined ? Object.values(value)[0] : Number(intValue);
}

function lineOf({ timeUnixNano, body, attributes }) {
  const timestamp = new Date(Number(timeUnixNano.slice(0, -6)));
  const fields = Object.fromEntries(attributes.map(({ key, value }) => [key, plain(value)]));
  return `${JSON.stringify({ timestamp, message: plain(body), ...fields })}\n`;
}

function linesOf({ headers, chunks }) {
  const bytes = Buffer.concat(chunks);
  const text = String(headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes);
  if (!text.startsWith('{"resourceLogs"')) return text;
  const [{ scopeLogs }] = JSON.parse(text).resourceLogs;
  return scopeLogs.flatMap(({ logRecords }) => logRecords.map(lineOf)).join('');
}

function serve(file) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const kept = { headers: request.headers };
    requests.push(kept);
    kept.chunks = await request.toArray();
    response.end('{}');
  });
  server.listen(0, '127.0.0.1', () => process.send(server.address().port));
  process.on('disconnect', () => {
    for (const request of requests) fs.appendFileSync(file, linesOf(request));
    process.exit();
  });
}

if (require.main === module) serve(process.argv[2]);
