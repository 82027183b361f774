import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { read } from '../support/files';
import { runScript } from '../support/process';

// Each of these transports calls back before it has written.

const OK = { ok: true, unfinished: [] };
const numbersIn = (text) => [...text.matchAll(/line (\d+)/g)].map(([, n]) => Number(n));
const sorted = (numbers) => numbers.sort((a, b) => a - b);
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

const servers: net.Server[] = [];
afterEach(() => Promise.all(servers.splice(0).map((one) => new Promise((go) => one.close(go)))));

async function listen(server: net.Server) {
  servers.push(server);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return (server.address() as net.AddressInfo).port;
}

/** Answers each request with `status`, and keeps the bodies that it has accepted. */
async function startCollector(status = 200) {
  const collector = { text: '', url: '' };
  const server = http.createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (status === 200) collector.text += body;
    response.writeHead(status, { connection: 'close' }).end('{}');
  });
  collector.url = `http://127.0.0.1:${await listen(server)}`;
  return collector;
}

const rotating = (options = '') =>
  `new (require('winston-daily-rotate-file'))({ filename: 'logs/a-%DATE%.log', ${options} })`;

function rotated(cwd) {
  const names = fs.readdirSync(path.join(cwd, 'logs')).filter((name) => name.startsWith('a-'));
  return sorted(numbersIn(names.map((name) => read(cwd, `logs/${name}`)).join()));
}

// With an hour between batches, only a flush can send the lines.
const loki = (url, options = '') =>
  `new (require('winston-loki'))({ host: '${url}', json: true, interval: 3600, ${options} })`;

const openTelemetry = (url, processor = 'Batch') => `(() => {
  const transport = new (require('@opentelemetry/winston-transport').OpenTelemetryTransportV3)();
  const sdk = require('@opentelemetry/sdk-logs');
  const { OTLPLogExporter } = require('@opentelemetry/exporter-logs-otlp-http');
  const exporter = new OTLPLogExporter({ url: '${url}/v1/logs' });
  const processors = [new sdk.${processor}LogRecordProcessor({ exporter, scheduledDelayMillis: 3600000 })];
  require('@opentelemetry/api-logs').logs.setGlobalLoggerProvider(new sdk.LoggerProvider({ processors }));
  return transport;
})()`;

describe.each(['huelog', 'huelog/winston'])('%s', (entry) => {
  const program = (transport, count) => `
    const { createLogger, shutdown } = require('${entry}');
    const transport = ${transport};
    const log = createLogger({ transports: [transport] });
    for (let i = 0; i < ${count}; i++) log.info('line ' + i);`;

  describe.each(['log.flush', 'shutdown'])('%s(), and then process.exit()', (finish) => {
    async function run(transport, count = 1000, before = '') {
      const { stdout, ...rest } = await runScript(`${program(transport, count)} ${before}
        ${finish}({ timeout: '30s' }).then((result) => { console.log(JSON.stringify(result)); process.exit(); });`);
      return { result: JSON.parse(stdout), ...rest };
    }
    const missing = ({ unfinished: [{ pending, dropped }] }) => pending + dropped;

    test.each([
      ['one file', rotating(), ''],
      ['many files', rotating("maxSize: '2k'"), ''],
      ['a transport that the program has closed', rotating(), 'transport.close();'],
    ])('winston-daily-rotate-file has every line in %s', async (_, transport, before) => {
      const { result, cwd, stderr } = await run(transport, 1000, before);
      expect([result, stderr]).toEqual([OK, '']);
      expect(rotated(cwd)).toEqual(upTo(1000));
    });

    test("winston's own File has every line", async () => {
      const file = "new (require('winston').transports.File)({ filename: 'logs/a-.log' })";
      const { result, cwd } = await run(file);
      expect(result).toEqual(OK);
      expect(rotated(cwd)).toEqual(upTo(1000));
    });

    test('winston-daily-rotate-file is not ok if its file cannot be written', async () => {
      const { result, stderr } = await run(rotating("options: { flags: 'r' }"), 3);
      expect(missing(result)).toBe(3);
      expect(stderr).toContain('ENOENT');
    });

    test.each([
      ['winston-loki', loki, 1000],
      ['winston-loki with no batching', (url) => loki(url, 'batching: false'), 5],
      ["OpenTelemetry's batch processor", openTelemetry, 1000],
      ["OpenTelemetry's simple processor", (url) => openTelemetry(url, 'Simple'), 5],
    ])('%s delivers every line, or is not ok', async (_, transport, count) => {
      const [good, bad] = [await startCollector(), await startCollector(400)];
      const [sent, refused] = await Promise.all(
        [good, bad].map(({ url }) => run(transport(url), count)),
      );
      expect([sent.result, sent.stderr]).toEqual([OK, '']);
      expect(sorted(numbersIn(good.text))).toEqual(upTo(count));
      expect(missing(refused.result)).toBe(count);
    });

    test("what OpenTelemetry's full queue drops is counted", async () => {
      const collector = await startCollector();
      const { result } = await run(openTelemetry(collector.url), 4000);
      expect(missing(result) + numbersIn(collector.text).length).toBe(4000);
    });

    test('winston-syslog delivers every line', async () => {
      let received;
      const port = await listen(net.createServer((socket) => (received = socket.toArray())));
      const options = `{ host: '127.0.0.1', port: ${port}, protocol: 'tcp4', eol: '\\n' }`;
      const { result } = await run(`new (require('winston-syslog').Syslog)(${options})`);
      expect(result).toEqual(OK);
      expect(numbersIn(Buffer.concat(await received).toString())).toEqual(upTo(1000));
    });
  });

  test.each([
    ['winston-loki, which exits by itself', loki, 143],
    ['winston-loki', (url) => loki(url, 'gracefulShutdown: false'), 'SIGTERM'],
    ['OpenTelemetry', openTelemetry, 'SIGTERM'],
  ])('SIGTERM sends the batch of %s', async (_, transport, end) => {
    const collector = await startCollector();
    const { code, signal } = await runScript(
      `${program(transport(collector.url), 3)} setInterval(() => process.kill(process.pid), 1000);`,
    );
    expect([signal ?? code, numbersIn(collector.text)]).toEqual([end, upTo(3)]);
  });

  test.each([
    ['winston-loki', (url) => loki(url, 'interval: 0.05, gracefulShutdown: false')],
    ['OpenTelemetry', (url) => openTelemetry(url, 'Simple')],
  ])('and stops a busy loop once %s has sent by itself', async (_, transport) => {
    const collector = await startCollector();
    const { signal } = await runScript(`${program(transport(collector.url), 3)}
      setInterval(() => {
        if (process.listenerCount('SIGTERM') === 0) for (process.kill(process.pid); ; );
      }, 20);`);
    expect([signal, sorted(numbersIn(collector.text))]).toEqual(['SIGTERM', upTo(3)]);
  });

  test("a program that just ends sends OpenTelemetry's batch", async () => {
    const collector = await startCollector();
    await runScript(program(openTelemetry(collector.url), 3));
    expect(numbersIn(collector.text)).toEqual(upTo(3));
  });
});
