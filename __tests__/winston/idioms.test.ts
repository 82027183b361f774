import { AsyncLocalStorage } from 'node:async_hooks';
import util from 'node:util';
import { LEVEL, MESSAGE, SPLAT, freezeTime, same } from './both';

// The ways in which the logger modules of public projects use winston.

freezeTime();

const failure = (message = 'db gone', more = {}) =>
  Object.assign(new Error(message), { stack: `Error: ${message}\n    at pool (db.js:1:1)` }, more);

const programs = {
  'levels decided by a format, and secrets replaced in the finished line'({ logger, format }) {
    const painter = format.colorize();
    const byPlugin = format((info) => (info.level !== 'debug' || info.plugin === 'auth') && info);
    const censor = format((info) => {
      info[MESSAGE] = info[MESSAGE].replace(/s3cret/g, '***');
      return info;
    });
    const line = format.printf(
      ({ level, message, plugin, ...rest }) =>
        `${painter.colorize('plugin', String(plugin))} ${level} ${message} ${JSON.stringify(rest)}`,
    );
    const colors = format.colorize({ colors: { plugin: 'blue' } });
    const root = logger({
      level: 'silly',
      format: format.combine(byPlugin(), colors, line, censor()),
    });
    for (const plugin of ['auth', 'search'])
      root.child({ plugin }).debug('key s3cret', undefined).warn('failed', failure('s3cret'));
  },
  'configured late, with transports that are found by name'({ winston, sink, note }) {
    const log = winston.createLogger();
    const named = (name, level) => Object.assign(sink({ tag: `${name} `, level }), { name });
    log.configure({ transports: [named('all', winston.level), named('errors', 'error')] });
    log.error('a').remove(log.transports.find(({ name }) => name === 'all'));
    log.add(named('all', 'verbose')).verbose('b');
    note(log.transports.map(({ name }) => name));
  },
  "syslog's levels, set on each transport"({ winston, logger, sink, format }) {
    const shape = format.printf(
      (info) => `${info.timestamp} ${info.level} ${info.area} ${info.message}`,
    );
    const colors = format.colorize({ colors: { warning: 'yellow' } });
    const log = logger({
      levels: winston.config.syslog.levels,
      format: format.combine(
        format.errors({ stack: true }),
        format.timestamp({ format: () => 'now' }),
      ),
      transports: [sink({ format: format.combine(colors, shape) }), sink({ format: shape })],
    });
    for (const level of ['debug', 'warning']) {
      for (const transport of log.transports) transport.level = level;
      log.debug('a', { area: 'net' }).warning('b', { area: 'net' });
    }
  },
  'errors scrubbed before the stock formats'({ logger, format }) {
    const scrub = format((info) => {
      if (info.level === 'error') info.message = info.message.replace(/(Bearer )\S+/, '$1***');
      return info;
    });
    const log = logger({
      format: format.combine(
        format.errors(),
        scrub(),
        format.timestamp(),
        format.splat(),
        format.json(),
      ),
    });
    log
      .error(failure('sent Bearer abc'))
      .error('Bearer abc failed', { err: failure('Bearer abc') });
    log.info('Bearer %s', 'token');
  },
  'log and debug wrapped in layers, and the splat joined'({ logger, sink, format, note }) {
    const joined = format.printf((info) => JSON.stringify([info.message, ...(info[SPLAT] ?? [])]));
    const log = logger({ transports: [sink({ silent: true })] });
    const [inner, debug] = [log.log.bind(log), log.debug.bind(log)];
    log.log = (level, message, ...rest) => {
      note(`editor ${level}`);
      return inner(level, message instanceof Error ? message.stack : message, ...rest);
    };
    log.debug = (message, ...rest) => debug(`[t] ${message}`, ...rest);
    log.debug('only for the editor', 1);
    log.add(sink({ level: 'debug', format: joined }));
    log.debug('a', { b: 1 }, 'c').error(failure(), 7).info();
  },
  'a module path that grows with each derived logger'({ logger, format }) {
    const within = (parent, name) => {
      const derived = Object.create(parent);
      derived.defaultMeta = {
        module: [parent.defaultMeta?.module, name].filter(Boolean).join('/'),
      };
      return derived;
    };
    const root = logger({
      level: undefined,
      levels: { error: 0, warn: 1, info: 2, trace: 3 },
      defaultMeta: { module: '' },
      format: format.printf((info) => `[${info.module}] ${info.message} ${info.error?.stack}`),
    });
    const network = within(root, 'network');
    for (const log of [within(network, 'peers'), network, within(root, 'chain'), root])
      log.log('warn', { message: 'm', context: undefined, error: failure() });
  },
  'a level method kept under another name, and called on derived loggers'({ logger }) {
    const root = logger();
    root.plainError = root.error;
    root.error = function (error, fields = {}) {
      return this.plainError(error.message, { ...fields, stack: error.stack });
    };
    for (const part of ['server', 'db'])
      Object.assign(Object.create(root), { defaultMeta: { part } }).error(failure());
  },
  'a prefix by way of a write of its own'({ logger }) {
    const root = logger({ defaultMeta: { service: 'shop' } });
    const value = (info) => root.write(Object.assign(info, { message: `[cart] ${info.message}` }));
    Object.create(root, { write: { value } }).info('a').warn('b', { n: 1 }).debug('hidden');
  },
  'a shallow copy with methods that add the module'({ logger, note }) {
    const root = logger({ level: 'debug' });
    const copy = Object.assign({}, root);
    for (const level of ['debug', 'error'])
      copy[level] = (message, ...metadata) =>
        root[level].call(root, message, { module: 'x', metadata });
    copy.debug('a', 1, 2);
    note([copy.level, copy.levels, copy.info]);
  },
  'scopes filtered after metadata(), and levels that are read from the logger'({
    logger,
    sink,
    format,
    note,
  }) {
    const inScope = format((info) => info.metadata.scopes?.includes('db') === true && info);
    const shape = format.combine(format.timestamp(), format.metadata(), format.json(), inScope());
    const root = logger({ level: 'warn', silent: false, transports: undefined });
    root.add(sink({ format: shape }));
    note(Object.keys(root.levels).filter((name) => root.levels[name] > root.levels[root.level]));
    for (const scope of ['db', 'net'])
      root.child({ scopes: [scope] }).log('error', 'm', { file: 'a.js' });
  },
  'a label and the rest, with the format on a transport that is added'({ logger, sink, format }) {
    const line = format.printf(
      ({ message, level, label, ...rest }) =>
        `${level} [${label}] ${message} ${JSON.stringify(rest)}`,
    );
    const log = logger({ transports: [] }).add(
      sink({ format: format.combine(format.colorize(), line) }),
    );
    const { message, stack } = failure();
    log.info('a', { label: 'http' }).warn('b', undefined).error('c', { error: message, stack });
  },
  'levels from 1, shared format instances, and removal by index'({ logger, sink, format, note }) {
    const stamp = format.timestamp({ format: () => 'now' });
    const shape = (colors) =>
      format.combine(
        stamp,
        colors,
        format.printf((info) => `${info.timestamp} ${info.message}`),
      );
    const log = logger({
      levels: { debug: 4, info: 3, warn: 2, error: 1 },
      transports: [
        sink({ level: 'debug', format: shape(format.colorize({ colors: { debug: 'grey' } })) }),
        sink({ level: null, format: shape(format.uncolorize()) }),
      ],
    });
    log.debug('a').warn('b');
    try {
      for (const index of Object.keys(log.transports)) log.remove(index);
    } catch ({ name }) {
      note(name);
    }
    note(log.transports.length);
  },
  "an error's stack as its message"({ logger, format }) {
    const stackAsMessage = format((info) =>
      info instanceof Error ? Object.assign(info, { message: info.stack }) : info,
    );
    const line = format.printf(({ level, message }) => `${level}: ${message}`);
    logger({ format: format.combine(stackAsMessage(), format.uncolorize(), format.splat(), line) })
      .error(failure())
      .info('on port %d', 80);
  },
  'splat, then the rest as JSON'({ logger, format }) {
    const line = format.printf(
      ({ level, label, message, timestamp, ...rest }) =>
        `${timestamp} ${level} ${label} ${message} ${JSON.stringify(rest)}`,
    );
    logger({ format: format.combine(format.colorize(), format.splat(), format.timestamp(), line) })
      .info('scan of %s done', 'films', { label: 'Jobs', count: 2 })
      .error('failed', { label: 'Jobs', errorMessage: 'gone' });
  },
  "a log that calls the prototype's, and a stream for morgan"({ winston, logger }) {
    const log = logger();
    log.log = function (level, message, ...rest) {
      winston.Logger.prototype.log.call(this, level, `42 ${message}`, ...rest);
    };
    log.stream = { write: (line) => log.info(line.trim()) };
    log.stream.write('GET /\n');
    log.warn('a', { n: 1 });
    log.child({ id: 1 }).warn('b', {});
  },
  "console.log's arguments, and a request's id from its context"({ logger, format }) {
    const requests = new AsyncLocalStorage();
    const likeConsole = {
      transform: (info) => ({
        ...info,
        id: requests.getStore(),
        message: util.format(info.message, ...(info[SPLAT] ?? [])),
      }),
    };
    const line = format.printf((info) => `${info.id} ${info[LEVEL]} ${info.message}`);
    const log = logger({ format: format.combine(likeConsole, line) });
    requests.run(7, () => log.info('a', 1, { b: 2 }).info('%d%%', 5).info('%s', [1], 'c'));
  },
};

test.each(Object.keys(programs))('%s', async (name) => {
  await same(programs[name]);
});
