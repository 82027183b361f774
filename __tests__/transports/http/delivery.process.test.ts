import { deadPort } from '../../support/network';
import { runScript, startScript } from '../../support/process';
import { until } from '../../support/until';
import { byKey, collector, numbers } from './setup';

const from = (name) => `require(${JSON.stringify(require.resolve(`@opentelemetry/${name}`))})`;

/** Each form's options for a port, and how many records a server has from it. */
const FORMS = {
  NDJSON: [(port) => ({ type: 'http', url: `http://127.0.0.1:${port}` }), (one) => one.records()],
  OTLP: [(port) => ({ type: 'otlp', url: `http://127.0.0.1:${port}` }), (one) => one.logRecords()],
  "winston's": [
    (port) => ({ type: 'http', host: '127.0.0.1', port, batch: true }),
    (one) => one.records().flat(),
  ],
};

const program = (options, body) =>
  `const huelog = require('huelog');
  const log = huelog.createLogger({ transports: [${JSON.stringify({ batchInterval: '1h', ...options })}] }); ${body}`;

describe.each(Object.entries(FORMS))('%s', (_, [optionsFor, recordsAt]) => {
  test('a program that simply ends sends what it holds, through a retry', async () => {
    const server = await collector((_, number) => (number ? 200 : 503));
    const options = { ...optionsFor(server.port), retryDelay: 1, exitTimeout: '1h' };
    const { code } = await runScript(program(options, `log.info('a').info('b')`));
    expect([code, recordsAt(server).length]).toEqual([0, 2]);
  });

  test('so does one that gets a SIGTERM, of which it then dies', async () => {
    const server = await collector();
    const body = `log.info('a').info('b'); console.log('ready'); setInterval(() => {}, 1000)`;
    const { child, output, done } = startScript(program(optionsFor(server.port), body));
    await until(() => output.stdout);
    child.kill('SIGTERM');
    expect(await done).toMatchObject({ signal: 'SIGTERM', stderr: '' });
    expect(recordsAt(server)).toHaveLength(2);
  });

  test('process.exit() prints what was not sent', async () => {
    const port = await deadPort();
    const { stderr } = await runScript(
      program(optionsFor(port), `log.info('Zoë'); process.exit()`),
    );
    expect(stderr).toMatch(
      new RegExp(
        `^huelog: \\w+: exiting with 1 line not delivered to http://127.0.0.1:${port}.\n  \\{.*"level":"info","message":"Zoë"\\}\n$`,
      ),
    );
  });
});

const [ndjson] = FORMS.NDJSON;

test.each(['', `process.kill(process.pid, 'SIGTERM'); setInterval(() => {}, 1000)`])(
  'a server that never answers holds no program, and the lines are printed: %#',
  async (end) => {
    const { port } = await collector(() => 'hang');
    const options = { ...ndjson(port), exitTimeout: 50, socketTimeout: '1h' };
    const { stderr } = await runScript(program(options, `log.info('a'); ${end}`));
    expect(stderr).toMatch(/^huelog: http: exiting with 1 line not delivered.*\n {2}\{.*"a"\}\n$/);
  },
);

test('a slow server gets all of a last burst, and a timer that keeps logging holds nothing', async () => {
  const server = await collector(() => new Promise((resolve) => setTimeout(resolve, 100)));
  const body = `for (let n = 0; n < 15; n++) log.info(String(n)); setInterval(() => log.info('tick'), 20).unref()`;
  const { code } = await runScript(
    program({ ...ndjson(server.port), batchCount: 1, exitTimeout: 1000 }, body),
  );
  expect([code, server.messages().slice(0, 15)]).toEqual([0, numbers(0, 15)]);
});

test('of a long queue, the exit prints the newest lines and counts all', async () => {
  const body = `for (let n = 0; n < 30; n++) log.info(String(n), { text: 'x'.repeat(100_000) }); process.exit()`;
  const { stderr } = await runScript(program(ndjson(await deadPort()), body));
  const [head, ...printed] = stderr.trimEnd().split('\n');
  expect(head).toMatch(/exiting with 30 lines not delivered to .* The last 10:$/);
  expect(printed.map((line) => JSON.parse(line).message)).toEqual(numbers(20, 30));
});

test('its requests make no span, and what its body function prints is not logged', async () => {
  const server = await collector();
  const { stdout } = await runScript(`
    const { NodeTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } = ${from('sdk-trace-node')};
    const spans = new InMemorySpanExporter();
    new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(spans)] }).register();
    new (${from('instrumentation-http')}.HttpInstrumentation)();
    const http = require('node:http'), { createLogger, captureConsole } = require('huelog');
    const body = ([{ message }]) => (console.error('sending'), { message });
    const log = createLogger({ transports: [{ type: 'http', url: '${server.url}/logs', body }] });
    captureConsole(log);
    log.info('a').flush().then(() => http.request('${server.url}/own', (answer) => answer.resume()).end('{}'));
    process.on('exit', () => process.stdout.write(String(spans.getFinishedSpans().length)));`);
  expect(server.requests.map(({ url, headers }) => [url, 'traceparent' in headers])).toEqual([
    ['/logs', false],
    ['/own', true],
  ]);
  expect(stdout).toBe('1');
});

test("an OTLP record is the one that OpenTelemetry's own exporter sends", async () => {
  const [ours, theirs] = [await collector(), await collector()];
  await runScript(`
    const tracing = new (${from('sdk-trace-node')}.NodeTracerProvider)();
    tracing.register();
    const { LoggerProvider, BatchLogRecordProcessor } = ${from('sdk-logs')};
    const exporter = new (${from('exporter-logs-otlp-http')}.OTLPLogExporter)({ url: '${theirs.url}' });
    const provider = new LoggerProvider({ processors: [new BatchLogRecordProcessor({ exporter })] });
    const log = require('huelog').createLogger({ name: 'shop', transports: [{ type: 'otlp', url: '${ours.url}' }] });
    const attributes = { user: 'Zoë', id: 7, ms: 1.5, ok: false, none: null, tags: ['a'], cart: { items: [{ id: 1 }] } };
    const [exception, timestamp] = [new RangeError('boom'), new Date(1797775387125)];
    Date.now = () => timestamp.getTime();
    tracing.getTracer('test').startActiveSpan('pay', () => {
      log.error('failed', { ...attributes, exception });
      const head = { severityNumber: 17, severityText: 'error', timestamp, observedTimestamp: timestamp };
      provider.getLogger('shop').emit({ ...head, body: 'failed', attributes, exception });
    });
    provider.shutdown();`);
  // It spells a 64-bit integer as a number, which receivers also take.
  const spelled = (key, value) => (key === 'intValue' ? String(value) : value);
  const [expected] = JSON.parse(JSON.stringify(theirs.logRecords(), spelled));
  const [record] = ours.logRecords();
  expect(record).toMatchObject({
    traceId: expect.any(String),
    timeUnixNano: '1797775387125000000',
  });
  expect({ ...record, droppedAttributesCount: 0, attributes: byKey(record.attributes) }).toEqual({
    ...expected,
    attributes: byKey(expected.attributes),
  });
});
