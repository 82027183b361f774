import { dictConfig, fileConfig, getLogger, registerFilter } from '../../src';
import { parseIniConfig } from '../../src/config/file/ini-layout';
import { errorOf, handlerOn, resetAfterEach, save, sink } from './support';

resetAfterEach();

const problemOf = (section, entry) =>
  errorOf(() => dictConfig({ [section]: { a: entry } })).problem;

const FOREIGN = [
  ['formatters', 'pythonjsonlogger.jsonlogger.JsonFormatter', /type: ndjson.*registerFormat/],
  ['handlers', 'rich.logging.RichHandler', /type: console.*registerTransport.*--require/],
  ['handlers', 'logging.handlers.HTTPHandler', /as a form.*write type: http and a url/],
  ['handlers', 'logging.handlers.SocketHandler', /pickles.*type: syslog/],
  ['filters', 'django.utils.log.RequireDebugFalse', /registerFilter/],
];

test.each(FOREIGN)('%s: the error for %s says what to write', (section, name, advice) => {
  for (const key of ['class', '()']) expect(problemOf(section, { [key]: name })).toMatch(advice);
});

test.each(FOREIGN.slice(0, 2))('in INI too, %s: %s', (section, name, advice) => {
  const args = section === 'handlers' ? "args=(shop.pipe(),)\nkwargs={'a': shop.A}" : '';
  const text = `[loggers]\nkeys=\n[${section}]\nkeys=a\n[${section.slice(0, -1)}_a]\nclass=${name}\n${args}`;
  expect(errorOf(() => fileConfig(save('a.ini', text))).problem).toMatch(advice);
});

test('an unknown type gets the list, and no guess', () => {
  expect(problemOf('handlers', { type: 'kafka' })).toBe(
    'no handler type named "kafka". Use one of: console, stream, file, smtp, syslog, http, otlp.',
  );
});

test.each([
  ['handlers', 'loging.StreamHandler', 'logging.StreamHandler'],
  ['handlers', 'StremHandler', 'StreamHandler'],
  ['handlers', 'logging.handlers.SMPTHandler', 'logging.handlers.SMTPHandler'],
  ['formatters', 'ndjsno', 'ndjson'],
  ['filters', 'shop.NoHelth', 'shop.NoHealth'],
])('a typo gets its suggestion, %s: %s', (section, name, meant) => {
  registerFilter('shop.NoHealth', Boolean);
  expect(problemOf(section, { class: name })).toContain(`Did you mean "${meant}"?`);
});

test('keys that Python passes over change nothing', () => {
  const out = sink();
  dictConfig({
    _comment: 'for the web server',
    formatters: { bare: { description: 'only the message' } },
    handlers: { out: handlerOn(out) },
    loggers: { web: { qualname: 'other', name: 'other', level: 'debug', handlers: ['out'] } },
    root: { qualname: '(root)', handlers: [] },
  });
  getLogger('web').debug('in');
  getLogger('other').error('out');
  expect(out.lines).toEqual(['DEBUG web in']);
});

test("an INI file's copies of args, from Python's old editor, are passed over", () => {
  const text = `[loggers]\nkeys=\n[handlers]\nkeys=h\n[handler_h]\nclass=handlers.RotatingFileHandler
filename=a.log\nmaxsize=9\nbackcount=2\nargs=('a.log', 'a', 9, 2)`;
  expect(parseIniConfig(text, {}).handlers.h).toEqual({
    class: 'handlers.RotatingFileHandler',
    filename: 'a.log',
    mode: 'a',
    maxBytes: 9,
    backupCount: 2,
  });
});
