import dgram from 'node:dgram';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { dictConfig, fileConfig, flush, getLogger } from '../../src';
import { certificate, closeAfterEach, listen } from '../support/network';
import { read, tempDir } from '../support/files';
import { until } from '../support/until';
import { startSmtp } from '../support/smtp';
import { handlerOn, resetAfterEach, save, sink } from './support';

const closeLater = closeAfterEach();
resetAfterEach();

const use = (entry) => dictConfig({ handlers: { h: entry }, root: { handlers: ['h'] } });

describe('SMTPHandler', () => {
  const mailTo = ({ port }, more = {}) => ({
    class: 'logging.handlers.SMTPHandler',
    mailhost: ['127.0.0.1', port],
    fromaddr: 'shop@example.com',
    toaddrs: ['ops@example.com', 'dev@example.com'],
    subject: '100%(really) down',
    ...more,
  });

  test('mails every record by itself, under one fixed subject', async () => {
    const server = closeLater(await startSmtp());
    use(mailTo(server));
    getLogger().info('one').info('two').error('three');
    await until(() => server.mails.length === 3);
    expect(server.mails.map(({ subject, text }) => [subject, text.trim()])).toEqual(
      ['one', 'two', 'three'].map((text) => ['100%(really) down', text]),
    );
    expect(server.mails[0].recipients).toEqual(['ops@example.com', 'dev@example.com']);
  });

  test.each([
    [{ secure: [], tls: { ca: certificate.cert } }],
    [{ secure: null }],
    [{ secure: false }],
  ])('logs in over the STARTTLS that a server offers (%#)', async (options) => {
    const onAuth = ({ username, password }, _session, done) =>
      done(null, { user: `${username}:${password}` });
    const server = closeLater(
      await startSmtp({ ...certificate, disabledCommands: [], allowInsecureAuth: true, onAuth }),
    );
    process.env.SHOP_PASSWORD = 'hunter2';
    use(
      mailTo(server, { level: 'ERROR', credentials: ['shop', '${env:SHOP_PASSWORD}'], ...options }),
    );
    getLogger().warn('too low').error('down');
    await flush();
    expect(server.mails).toEqual([expect.objectContaining({ user: 'shop:hunter2', secure: true })]);
  });
});

describe('SysLogHandler', () => {
  test('sends UDP, from the arguments of an INI file', async () => {
    const [socket, received] = [closeLater(dgram.createSocket('udp4')), []];
    socket.on('message', (message) => received.push(String(message)));
    await new Promise((resolve) => socket.bind(0, '127.0.0.1', resolve));
    const text = `[loggers]\nkeys=root\n[handlers]\nkeys=log\n[logger_root]\nhandlers=log
[handler_log]\nclass=handlers.SysLogHandler
args=(('127.0.0.1', ${socket.address().port}), handlers.SysLogHandler.LOG_LOCAL0)`;
    fileConfig(save('logging.ini', text));
    getLogger('shop').warn('low stock');
    await until(() => received.length > 0);
    expect(received).toEqual([expect.stringMatching(/^<132>1 .* shop - low stock$/)]);
  });

  test.each(['tcp', 'unix'])('sends a stream over %s', async (kind) => {
    let received = '';
    const socketPath = kind === 'unix' ? path.join(tempDir(), 'log.sock') : undefined;
    const receiver = net.createServer((socket) => socket.on('data', (data) => (received += data)));
    const { port } = closeLater(await listen(receiver, { path: socketPath }));
    use({
      class: 'logging.handlers.SysLogHandler',
      address: socketPath ?? ['127.0.0.1', port],
      socktype: 'ext://socket.SOCK_STREAM',
      facility: 'daemon',
    });
    getLogger().error('down');
    await flush();
    await until(() => received.includes('down'));
    expect(received).toMatch(/<27>1 .* down/);
  });
});

describe('files', () => {
  test('delay opens the file at the first record, and mode w empties it', async () => {
    const filename = save('app.log', 'old\n');
    use({
      class: 'logging.handlers.WatchedFileHandler',
      filename,
      mode: 'w+',
      delay: true,
      errors: 'strict',
    });
    expect(read(filename)).toBe('old\n');
    getLogger().info('new');
    await flush();
    expect(read(filename)).toBe('new\n');
  });

  test('TimedRotatingFileHandler rotates each hour by default', async () => {
    const folder = tempDir();
    const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.UTC(2026, 0, 5, 10, 30));
    use({
      class: 'handlers.TimedRotatingFileHandler',
      filename: path.join(folder, 'a.log'),
      utc: true,
      backup_count: 2,
    });
    getLogger().error('first');
    clock.mockReturnValue(Date.UTC(2026, 0, 5, 11, 31));
    getLogger().error('second');
    clock.mockRestore();
    await flush();
    const names = fs.readdirSync(folder).filter((name) => !name.startsWith('.'));
    expect(Object.fromEntries(names.map((name) => [name, read(folder, name)]))).toEqual({
      'a.log': 'second\n',
      'a.log.2026-01-05_10': 'first\n',
    });
  });
});

describe('QueueHandler', () => {
  test.each([
    [undefined, ['INFO queued i', 'ERROR queued e', 'ERROR direct e']],
    [true, ['ERROR queued e', 'ERROR direct e']],
  ])('with respect_handler_level %s', (respects, lines) => {
    const out = sink();
    dictConfig({
      handlers: {
        queue: {
          class: 'logging.handlers.QueueHandler',
          queue: 'ext://shop.queue',
          level: 'INFO',
          handlers: ['cfg://handlers.out'],
          respect_handler_level: respects,
        },
        out: handlerOn(out, { level: 'ERROR' }),
      },
      loggers: { queued: { handlers: ['queue'] }, direct: { handlers: ['out'] } },
      root: { level: 'debug' },
    });
    for (const name of ['queued', 'direct']) getLogger(name).debug('d').info('i').error('e');
    expect(out.lines).toEqual(lines);
  });
});
