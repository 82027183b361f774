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

describe('the instrumentation', () => {
  const HUELOG = "const huelog = require('huelog');";
  const DROP_IN = "const winston = require('huelog/winston');";

  test.concurrent.each([
    ['huelog first', [instrument(), HUELOG, DROP_IN]],
    ['huelog/winston first', [instrument(), DROP_IN, HUELOG]],
    ['winston itself first', [instrument(), "require('winston');", HUELOG, DROP_IN]],
    ['both before the instrumentation', [HUELOG, DROP_IN, instrument()]],
    ['winston replaced', ["require('huelog/winston/register');", instrument(), HUELOG, DROP_IN]],
  ])('puts trace ids in the lines, and sends each record once: %s', async (_, order) => {
    const { lines, sent } = await run(
      ...order,
      `const own = huelog.createLogger({ name: 'shop' });
      const old = winston.createLogger({ transports: [new winston.transports.Console()] });
      own.info('outside');
      inSpan(() => {
        own.child('db').child({ id: 7 }).query('took %d ms', 3);
        huelog.getLogger('other').warn('root');
        old.child({ id: 7 }).info(Object.freeze({ message: 'old' })).debug('hidden');
      });
      show(({ body, attributes, spanContext }) => [body, attributes, spanContext?.traceId]);`,
    );
    expect(lines).toEqual([
      '[INFO] shop: outside',
      `[QUERY] shop.db: took 3 ms id=7 ${IDS}`,
      `[WARNING] other: root ${IDS}`,
      `{"id":7,"level":"info","message":"old","span_id":"${SPAN}","trace_flags":"01","trace_id":"${TRACE}"}`,
    ]);
    expect(sent).toEqual([
      ['outside', { logger: 'shop' }, null],
      ['took 3 ms', { id: 7, logger: 'shop.db' }, TRACE],
      ['root', { logger: 'other' }, TRACE],
      ['old', { id: 7 }, TRACE],
    ]);
  });

  test.concurrent(
    'keeps its logHook and logSeverity, and a second configuration sends nothing twice',
    async () => {
      const { lines, sent } = await run(
        instrument(`{ logSeverity: 14, logHook: (span, record) => (record.token = 'secret') }`),
        HUELOG,
        `huelog.createLogger({ name: 'shop' });
      const log = huelog.createLogger({ name: 'shop', redact: ['token'] });
      inSpan(() => log.warn('low').email('high'));
      show(({ body, severityNumber }) => [body, severityNumber]);`,
      );
      expect(lines).toEqual([
        expect.stringMatching(/^\[WARNING\] shop: low trace_id=.* token=(?!secret)/),
        expect.stringMatching(/^\[EMAIL\] shop: high trace_id=.* token=(?!secret)/),
      ]);
      expect(sent).toEqual([['high', 14]]);
    },
  );
});

test.concurrent('the instrumentation sends the records of a dictConfig once', async () => {
  const { lines, sent } = await run(
    instrument(),
    `const { dictConfig, getLogger } = require('huelog');
    const config = {
      version: 1,
      formatters: { short: { format: '%(message)s %(trace_id)s' } },
      handlers: { out: { class: 'logging.StreamHandler', stream: 'ext://sys.stdout', formatter: 'short' } },
      loggers: { shop: { level: 'DEBUG' }, alone: { handlers: ['out'], propagate: false } },
      root: { level: 'INFO', handlers: ['out'] },
    };
    dictConfig(config);
    dictConfig(config);
    inSpan(() => (getLogger('shop').debug('a'), getLogger('alone').info('b')));
    show(({ body }) => body);`,
  );
  expect([lines, sent]).toEqual([
    [`a ${TRACE}`, `b ${TRACE}`],
    ['a', 'b'],
  ]);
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
