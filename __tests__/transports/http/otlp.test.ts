import fc from 'fast-check';
import { config, levels } from '../../../src';
import { OK, byKey, collector, sender } from './setup';

afterEach(() => {
  for (const name of Object.keys(process.env))
    if (name.startsWith('OTEL_')) delete process.env[name];
});

async function sent(act, loggerOptions = {}) {
  const server = await collector();
  const { log } = sender({ type: 'otlp', url: server.url }, loggerOptions);
  await act(log);
  expect(await log.flush()).toEqual(OK);
  return server.logRecords();
}

const attributesOf = async (...args) =>
  byKey((await sent((log) => log.info('a', ...args)))[0].attributes);
const text = (stringValue) => ({ stringValue });

test.each([
  [
    levels,
    {
      critical: 21,
      error: 17,
      email: 14,
      warn: 13,
      query: 10,
      info: 9,
      profile: 8,
      http: 7,
      verbose: 6,
      debug: 5,
      silly: 1,
    },
  ],
  [
    config.syslog.levels,
    { emerg: 23, alert: 22, crit: 21, error: 17, warning: 13, notice: 10, info: 9, debug: 5 },
  ],
])('each level has a severity: %#', async (set, expected) => {
  const names = Object.keys(set);
  const records = await sent((log) => names.forEach((name) => log.log(name, 'a')), {
    levels: set,
    level: names.at(-1),
  });
  expect(Object.fromEntries(records.map((one) => [one.severityText, one.severityNumber]))).toEqual(
    expected,
  );
});

test('loggers are scopes, and their records keep their order', async () => {
  const records = await sent(
    (log) => [log, log.child('db'), log.child('db'), log].forEach((one, at) => one.info(`${at}`)),
    { name: 'scoped' },
  );
  expect(records.map(({ scope, body }) => `${scope} ${body.stringValue}`)).toEqual([
    'scoped 0',
    'scoped.db 1',
    'scoped.db 2',
    'scoped 3',
  ]);
});

test('a number beyond the exact integers is a double, and a bigint keeps its digits', async () => {
  expect(await attributesOf({ low: -(2 ** 53 - 1), huge: 1e21, big: 2n ** 70n })).toEqual({
    low: { intValue: '-9007199254740991' },
    huge: { doubleValue: 1e21 },
    big: text('1180591620717411303424'),
  });
});

test('any JSON value arrives as it was', async () => {
  const plain = ({ arrayValue, kvlistValue, intValue, ...scalar }) => {
    if (arrayValue) return arrayValue.values.map(plain);
    if (kvlistValue)
      return Object.fromEntries(kvlistValue.values.map(({ key, value }) => [key, plain(value)]));
    if (intValue === undefined) return Object.values(scalar)[0] ?? null;
    return Number(BigInt(intValue));
  };
  const values = fc.sample(fc.jsonValue({ maxDepth: 4, stringUnit: 'binary' }), 300);
  values.push(['\\', '\\"', '","message":', [], {}, [[{}]], -1, 1e-7, 2 ** 53]);
  const records = await sent((log) => values.forEach((value) => log.info('"\\', { value })));
  expect(JSON.stringify(records.map(({ attributes }) => plain(attributes[0].value)))).toBe(
    JSON.stringify(values),
  );
});

test("an error's other properties and its cause stay under its key", async () => {
  const error = Object.assign(new TypeError('boom', { cause: 'why' }), { code: 'E_X' });
  const values = [
    { key: 'code', value: text('E_X') },
    { key: 'cause', value: text('why') },
  ];
  const exception = {
    'exception.type': text('TypeError'),
    'exception.message': text('boom'),
    'exception.stacktrace': text(error.stack),
  };
  expect(await attributesOf(error)).toEqual({ ...exception, error: { kvlistValue: { values } } });
  expect(await attributesOf({ why: error })).toEqual({
    ...exception,
    why: { kvlistValue: { values } },
  });
});

test("only the program's own exception attributes keep an error under its key", async () => {
  const err = new Error('boom');
  const keysWith = async (fields) => Object.keys(await attributesOf({ ...fields, err }));
  expect(await keysWith({ 'exception.type': 'Own' })).toEqual(['exception.type', 'err']);
  expect(await keysWith({ note: 'exception. again' })).toContain('exception.message');
});

test('an id that is malformed stays an attribute', async () => {
  const fields = { trace_id: 'order-7', span_id: 'a'.repeat(16) };
  const [record] = await sent((log) => log.info('a', fields));
  expect(record).not.toHaveProperty('traceId');
  expect(Object.keys(byKey(record.attributes))).toEqual(['trace_id', 'span_id']);
});

test.each([
  [
    { rejectedLogRecords: '2', errorMessage: 'too old' },
    2,
    ['dropped 2 lines, as URL answered 200: too old'],
  ],
  [{ rejectedLogRecords: 99 }, 3, ['dropped 3 lines, as URL answered 200']],
  [{ errorMessage: 'slow down' }, 0, ['URL answered 200: slow down']],
  [{}, 0, []],
])(
  'a partial success is counted, and not retried: %j',
  async (partialSuccess, dropped, expected) => {
    const { url, requests } = await collector(() => [200, {}, JSON.stringify({ partialSuccess })]);
    const { log, reports } = sender({ type: 'otlp', url });
    const { unfinished } = await log.info('a').info('b').info('c').flush();
    expect(unfinished[0]?.dropped ?? 0).toBe(dropped);
    expect(reports().map((report) => report.replace(url, 'URL'))).toEqual(expected);
    expect(requests).toHaveLength(1);
  },
);

describe('the environment', () => {
  async function requestWith(variables, options = () => ({})) {
    const { url, requests } = await collector();
    for (const [name, value] of Object.entries(variables))
      process.env[`OTEL_${name}`] = value.replace('URL', url);
    await sender({ type: 'otlp', ...options(url) })
      .log.info('a')
      .flush();
    return {
      ...requests[0],
      resource: byKey(JSON.parse(requests[0].text).resourceLogs[0].resource.attributes),
    };
  }

  test.each([
    [{ EXPORTER_OTLP_ENDPOINT: 'URL' }, undefined, '/v1/logs'],
    [
      { EXPORTER_OTLP_ENDPOINT: 'URL/otlp/', EXPORTER_OTLP_LOGS_ENDPOINT: '' },
      undefined,
      '/otlp/v1/logs',
    ],
    [{ EXPORTER_OTLP_ENDPOINT: 'URL/a', EXPORTER_OTLP_LOGS_ENDPOINT: 'URL' }, undefined, '/'],
    [{ EXPORTER_OTLP_LOGS_ENDPOINT: 'URL/a' }, '/own', '/own'],
    [{}, '', '/v1/logs'],
  ])('%j with the url %j gives the path %s', async (variables, path, expected) => {
    const request = await requestWith(variables, (url) => ({
      url: path === undefined ? path : url + path,
    }));
    const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
    expect(request).toMatchObject({ url: expected, headers });
    expect(request.resource['service.name'].stringValue).toMatch(/^unknown_service:/);
  });

  test('gives headers and the resource, under the options', async () => {
    const { headers, resource } = await requestWith(
      {
        EXPORTER_OTLP_HEADERS: 'Authorization=Basic%20YQ==, a = all,b=all,c=all,',
        EXPORTER_OTLP_LOGS_HEADERS: 'B=logs,c=logs',
        EXPORTER_OTLP_COMPRESSION: 'none',
        SERVICE_NAME: 'shop',
        RESOURCE_ATTRIBUTES: 'service.name=other,team=a%2Cb,shard=1',
      },
      (url) => ({ url, headers: { C: 'own' }, resource: { shard: 2 } }),
    );
    expect(headers).toMatchObject({ authorization: 'Basic YQ==', a: 'all', b: 'logs', c: 'own' });
    expect(headers).not.toHaveProperty('content-encoding');
    expect(resource).toMatchObject({
      'service.name': text('shop'),
      team: text('a,b'),
      shard: { intValue: '2' },
    });
  });

  test.each([
    ['OTEL_EXPORTER_OTLP_ENDPOINT', 'sesame:4318'],
    ['OTEL_EXPORTER_OTLP_HEADERS', 'Bearer sesame'],
    ['OTEL_EXPORTER_OTLP_LOGS_HEADERS', 'key=sesame%0A'],
  ])('that is wrong in %s is named, and not repeated', (name, value) => {
    Object.assign(process.env, {
      OTEL_EXPORTER_OTLP_ENDPOINT: 'http://collector.invalid',
      [name]: value,
    });
    expect(() => sender({ type: 'otlp' })).toThrow(name);
    expect(() => sender({ type: 'otlp' })).not.toThrow('sesame');
  });
});
