import { linesOf } from '../support/files';
import { runScript } from '../support/process';

// The instrumentation hooks `require`, which jest replaces. Logs are exported to memory.

const SDK = `
  const { trace } = require('@opentelemetry/api');
  const { logs } = require('@opentelemetry/api-logs');
  const { LoggerProvider } = require('@opentelemetry/sdk-logs');
  const { NodeTracerProvider } = require('@opentelemetry/sdk-trace-node');
  const [TRACE, SPAN] = ['a'.repeat(32), 'b'.repeat(16)];
  new NodeTracerProvider({ idGenerator: { generateTraceId: () => TRACE, generateSpanId: () => SPAN } }).register();
  const sent = [];
  const processor = { onEmit: (record) => sent.push(record), forceFlush: async () => {}, shutdown: async () => {} };
  logs.setGlobalLoggerProvider(new LoggerProvider({ processors: [processor] }));
  const inSpan = (run) => trace.getTracer('test').startActiveSpan('request', run);
  const show = (pick) => console.error(JSON.stringify(sent.map(pick)));`;

const instrument = (config = '') => `
  new (require('@opentelemetry/instrumentation-winston').WinstonInstrumentation)(${config});`;

const [TRACE, SPAN] = ['a'.repeat(32), 'b'.repeat(16)];
const IDS = `trace_id=${TRACE} span_id=${SPAN} trace_flags=01`;

async function run(...parts) {
  const { stdout, stderr } = await runScript([SDK, ...parts].join('\n'));
  const lines = linesOf(stdout).map((line) => line.replace(/ +\d{4}-[\d :.-]+\]/, ']'));
  return { lines, sent: stderr.startsWith('[') ? JSON.parse(stderr) : stderr };
}

const HUELOG = "const huelog = require('huelog');";
const DROP_IN = "const winston = require('huelog/winston');";

describe('a logger of huelog has the ids of the active span', () => {
  const PROGRAM = `
    const log = huelog.createLogger({ name: 'shop' });
    log.info('outside');
    inSpan(() => {
      log.child('db').child({ id: 7 }).query('took %d ms', 3);
      huelog.warn('root');
    });
    show(({ body }) => body);`;
  const LINES = [
    '[INFO] shop: outside',
    `[QUERY] shop.db: took 3 ms id=7 ${IDS}`,
    `[WARNING]: root ${IDS}`,
  ];

  test.concurrent.each([
    ['with no instrumentation', [HUELOG]],
    ["once, beside winston's instrumentation", [instrument(), DROP_IN, HUELOG]],
  ])('%s', async (_, order) => {
    expect(await run(...order, PROGRAM)).toEqual({ lines: LINES, sent: [] });
  });

  test.concurrent('also if the API is registered after its first line', async () => {
    const early = `${HUELOG} const log = huelog.createLogger().info('early');`;
    const { stdout } = await runScript(`${early} ${SDK} inSpan(() => log.info('late'));`);
    expect(stdout).toMatch(new RegExp(`: early\\n.*: late ${IDS}\\n$`));
  });

  test.concurrent('but none of a span that belongs to no trace', async () => {
    const { lines } = await run(
      HUELOG,
      `const { context, INVALID_SPAN_CONTEXT } = require('@opentelemetry/api');
      context.with(trace.setSpanContext(context.active(), INVALID_SPAN_CONTEXT), () => huelog.info('a'));`,
    );
    expect(lines).toEqual(['[INFO]: a']);
  });
});

describe("winston's instrumentation, on huelog/winston", () => {
  const REGISTER = "require('huelog/winston/register');";
  const ids = `"span_id":"${SPAN}","trace_flags":"01","trace_id":"${TRACE}"`;

  test.concurrent.each([
    ['the instrumentation first', [instrument(), DROP_IN]],
    ['winston itself first', [instrument(), "require('winston');", HUELOG, DROP_IN]],
    ['huelog first', [HUELOG, DROP_IN, instrument()]],
    ['winston replaced first', [REGISTER, instrument(), DROP_IN]],
    ['winston replaced last', [instrument(), REGISTER, DROP_IN]],
  ])('puts trace ids in the lines, and sends each record once: %s', async (_, order) => {
    const { lines, sent } = await run(
      ...order,
      `const log = winston.createLogger({ transports: [new winston.transports.Console()] });
      const err = Object.assign(new Error('no'), { stack: 'here' });
      log.info('outside');
      inSpan(() => log.child({ id: 7 }).info(Object.freeze({ message: 'in' })).debug('hidden').warn('x', { err }));
      show(({ body, attributes, spanContext }) => [body, attributes.id, spanContext?.traceId]);`,
    );
    expect(lines).toEqual([
      '{"level":"info","message":"outside"}',
      `{"id":7,"level":"info","message":"in",${ids}}`,
      `{"err":{"message":"no","stack":"here","type":"Error"},"id":7,"level":"warn","message":"x",${ids}}`,
    ]);
    expect(sent).toEqual([
      ['outside', null, null],
      ['in', 7, TRACE],
      ['x', 7, TRACE],
    ]);
  });

  test.concurrent(
    'keeps its logHook and logSeverity, and each secret is censored once',
    async () => {
      const { lines, sent } = await run(
        instrument(`{ logSeverity: 17, logHook: (span, record) => (record.token = 'secret') }`),
        DROP_IN,
        `const redact = { paths: ['token', 'pin'], censor: (value) => String(value).length };
      const log = winston.createLogger();
      log.configure({ redact, transports: [new winston.transports.Console()] });
      inSpan(() => log.warn('low').error('high', { pin: 1234 }));
      show(({ body }) => body);`,
      );
      expect(lines.map((line) => JSON.parse(line))).toMatchObject([
        { token: 6 },
        { token: 6, pin: 4 },
      ]);
      expect(sent).toEqual(['high']);
    },
  );
});

describe('the transport', () => {
  const TRANSPORT = `
    const huelog = require('huelog');
    const { OpenTelemetryTransportV3 } = require('@opentelemetry/winston-transport');`;

  test.concurrent('gets a severity for every level, also for one that is added later', async () => {
    const { sent } = await run(
      TRANSPORT,
      `const log = huelog.createLogger({ level: 'silly', transports: [new OpenTelemetryTransportV3()] });
      log.info('early');
      sent.length = 0;
      huelog.addLevel('audit', 35);
      for (const name of Object.keys(log.levels)) log[name]('m');
      show(({ severityText, severityNumber }) => [severityText, severityNumber]);`,
    );
    expect(Object.fromEntries(sent)).toEqual({
      critical: 21,
      error: 17,
      audit: 16,
      email: 14,
      warn: 13,
      query: 10,
      info: 9,
      profile: 8,
      http: 7,
      verbose: 6,
      debug: 5,
      silly: 1,
    });
  });

  test.concurrent("keeps the user's own mapping, and describes an error", async () => {
    const { sent } = await run(
      TRANSPORT,
      `const severityMapping = Object.freeze({ email: 18 });
      huelog.createLogger({ transports: [new OpenTelemetryTransportV3({ severityMapping })] })
        .email('down', new TypeError('refused')).critical('took %d ms', 3, { error: new RangeError('late') });
      show(({ severityNumber, attributes }) => [severityNumber, attributes['exception.type']]);`,
    );
    expect(sent).toEqual([
      [18, 'TypeError'],
      [21, 'RangeError'],
    ]);
  });
});
