import path from 'node:path';
import Ajv from 'ajv';
import { parse } from 'yaml';
import { readBlueprint } from '../../src/config/read/blueprint';
import cases from '../fixtures/python-configs.json';
import { read } from '../support/files';
import { packageHome } from '../support/process';
import { errorOf } from './support';

let validate;

beforeAll(() => {
  const dist = path.join(packageHome, 'dist');
  const ajv = new Ajv({ strictTypes: false, strictTuples: false });
  validate = ajv.compile(JSON.parse(read(dist, 'config.schema.json')));
});

const handler = (entry) => ({ handlers: { h: entry } });

test.each([
  ...cases.flatMap(
    ({ config, file }) => config ?? (file.name.endsWith('yaml') ? parse(file.text) : []),
  ),
  parse(read(__dirname, 'samples', 'shop.yaml')),
  JSON.parse(read(__dirname, 'samples', 'shop.json')),
  {
    redact: ['password'],
    default_meta: { app: 'shop' },
    flushOnSignals: 'yes',
    'x-shared': 1,
    loggers: { a: null },
  },
  { redact: true, root: { redact: { secrets: true, patterns: ['sk_.+'], credentials: false } } },
  handler({ type: 'console', onlyLevels: ['query', 'error'] }),
  handler({ class: 'logging.FileHandler', filename: 'a.log', only_levels: 'query' }),
  { limits: { size: '2 MB' }, throttle: { interval: '1m30s' } },
  { incremental: true, handlers: { h: { level: 'DEBUG' } } },
  { filters: { db: { name: 'shop.db' } }, formatters: { json: { type: 'ndjson' } } },
  handler({
    type: 'smtp',
    to: 'a@example.com',
    port: '${env:PORT:-25}',
    require_tls: true,
    auth: { user: 'a', pass: 'b' },
  }),
  handler({
    class: 'logging.handlers.SMTPHandler',
    mailhost: ['mail', 25],
    fromaddr: 'a@b.c',
    toaddrs: ['d@e.f'],
    subject: 's',
    secure: [],
  }),
  handler({ class: 'logging.FileHandler', filename: 'a', delay: true }),
  { formatters: { json: { type: 'ndjson', keys: { level: 'severity', logger: null } } } },
  {
    handlers: {
      held: { class: 'logging.handlers.MemoryHandler', capacity: 9, flushLevel: 40, target: 'out' },
      out: { type: 'console' },
    },
  },
])('accepts what fileConfig accepts (%#)', (config) => {
  readBlueprint(config);
  validate(config);
  expect(validate.errors).toBeNull();
});

test('accepts any options for a registered class', () => {
  expect(validate(handler({ class: 'rotate', datePattern: 'YYYY', type: 'own' }))).toBe(true);
});

test.each([
  { handler: {} },
  { version: 2 },
  { root: { levl: 'INFO' } },
  { root: { propagate: 'maybe' } },
  { loggers: { shop: { handlers: 7 } } },
  { limits: { dept: 3 } },
  { limits: { size: '1x' } },
  { throttle: { interval: '5 parsecs' } },
  { formatters: { f: { fromat: '%(message)s' } } },
  { formatters: { f: { '()': 'colorlog.ColouredFormatter' } } },
  { formatters: { f: { type: 'ndjson', format: '%(message)s' } } },
  { formatters: { f: { type: 'ndjson', keys: { levl: 'severity' } } } },
  { formatters: { f: { type: 'ndjson', level: 'severity' } } },
  handler({ class: 'logging.handlers.MemoryHandler', capacity: 9 }),
  { filters: { f: { nme: 'shop' } } },
  handler({}),
  handler({ type: 'consoel' }),
  handler({ type: 'console', colour: true }),
  handler({ type: 'smtp' }),
  handler({ class: 'logging.StreamHandlr' }),
  handler({ class: 'logging.StreamHandler', stream: 'sys.stdot' }),
  handler({ class: 'logging.handlers.RotatingFileHandler', filename: 'a', maxByte: 1 }),
])('refuses %j, as fileConfig does', (config) => {
  errorOf(() => readBlueprint(config));
  expect(validate(config)).toBe(false);
});
