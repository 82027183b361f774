import { dictConfig, fileConfig, getLogger, registerFilter } from '../../src';
import { parseIniConfig } from '../../src/config/file/ini-layout';
import { errorOf, handlerOn, resetAfterEach, save, sink } from './support';

resetAfterEach();

const adviceOn = (section, name, key = 'class', options = {}) =>
  errorOf(() => dictConfig({ [section]: { a: { [key]: name, ...options } } })).problem.split(
    '". ',
  )[1];

const TRANSPORT = 'For your own, call registerTransport() first.';
const FORMAT = 'For your own, call registerFormat() first.';
const FILTER = 'For your own, call registerFilter() first.';
const NDJSON = 'For JSON lines, write type: ndjson in place of this class and its options.';
const CONSOLE = 'For coloured lines, write type: console in place of this class and its options.';

const FOREIGN = [
  ['formatters', 'pythonjsonlogger.jsonlogger.JsonFormatter', NDJSON],
  ['formatters', 'json_log_formatter.VerboseJSONFormatter', NDJSON],
  ['formatters', 'ecs_logging.StdlibFormatter', NDJSON],
  ['formatters', 'JSONFormatter', NDJSON],
  ['formatters', 'uvicorn.logging.DefaultFormatter', FORMAT],
  ['formatters', 'logging.BufferingFormatter', FORMAT],
  ['handlers', 'rich.logging.RichHandler', CONSOLE],
  ['handlers', 'RichHandler', CONSOLE],
  ['handlers', 'shop.EnrichHandler', TRANSPORT],
  ['handlers', 'shop.JsonHandler', TRANSPORT],
  ['handlers', 'logging.handlers.HTTPHandler', TRANSPORT],
  ['handlers', 'logging.handlers.SocketHandler', TRANSPORT],
  ['handlers', 'logging.handlers.NTEventLogHandler', TRANSPORT],
  ['handlers', 'logging.Handler', TRANSPORT],
  ['handlers', 'handlers.SMSHandler', TRANSPORT],
  ['handlers', 'django.utils.log.AdminEmailHandler', TRANSPORT],
  ['filters', 'django.utils.log.RequireDebugFalse', FILTER],
];

test.each(FOREIGN)('%s: %s', (section, name, advice) => {
  expect([adviceOn(section, name), adviceOn(section, name, '()')]).toEqual([advice, advice]);
});

test.each(FOREIGN.filter(([section]) => section !== 'filters'))(
  'in INI, %s: %s',
  (section, name, advice) => {
    const args = section === 'handlers' ? "args=(shop.pipe(),)\nkwargs={'a': shop.A}" : '';
    const text = `[loggers]\nkeys=\n[${section}]\nkeys=a\n[${section.slice(0, -1)}_a]\nclass=${name}\n${args}`;
    expect(errorOf(() => fileConfig(save('a.ini', text))).problem).toContain(advice);
  },
);

test("structlog's formatter is a JSON formatter only if it renders JSON", () => {
  const using = (renderer) =>
    adviceOn('formatters', 'structlog.stdlib.ProcessorFormatter', '()', {
      processors: [{ '()': `structlog.${renderer}` }],
    });
  expect([using('processors.JSONRenderer'), using('dev.ConsoleRenderer')]).toEqual([
    NDJSON,
    FORMAT,
  ]);
});

test('an unknown type gets the list, and no guess', () => {
  expect(adviceOn('handlers', 'http', 'type')).toBe(
    `Use one of: console, stream, file, smtp, syslog. ${TRANSPORT}`,
  );
});

test.each([
  ['handlers', 'loging.StreamHandler', 'logging.StreamHandler'],
  ['handlers', 'StremHandler', 'logging.StreamHandler'],
  ['handlers', 'logging.FileHndlr', 'logging.FileHandler'],
  ['handlers', 'logging.handlers.SMPTHandler', 'logging.handlers.SMTPHandler'],
  ['handlers', 'logging.RotatingFileHandler', 'logging.handlers.RotatingFileHandler'],
  ['handlers', 'logging.handlers.StreamHandler', 'logging.StreamHandler'],
  ['handlers', 'handlers.TimeRotatingFileHandler', 'logging.handlers.TimedRotatingFileHandler'],
  ['formatters', 'colorlog.ColorFormatter', 'colorlog.ColoredFormatter'],
  ['formatters', 'coloredlogs.ColouredFormatter', 'coloredlogs.ColoredFormatter'],
  ['handlers', 'mylogging.FileHandler', 'logging.FileHandler'],
  ['formatters', 'ndjsno', 'ndjson'],
  ['filters', 'logging.Fitler', 'logging.Filter'],
  ['filters', 'shop.NoHelth', 'shop.NoHealth'],
])('a typo gets its suggestion, %s: %s', (section, name, meant) => {
  registerFilter('shop.NoHealth', Boolean);
  expect(adviceOn(section, name)).toContain(`Did you mean "${meant}"? For your own`);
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
