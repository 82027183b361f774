import os from 'node:os';
import winston from 'winston';
import { createLogger, format, transports } from '../../../src';
import { until } from '../../support/until';
import { address, closing, mailer, serve, subjects, timeless } from './setup';

async function mailOf(act, options = {}, loggerOptions = {}) {
  const server = await serve();
  const { log, reports } = mailer(server, options, loggerOptions);
  act(log);
  await log.flush();
  expect(reports).toEqual([]);
  expect(server.mails).toHaveLength(1);
  return server.mails[0];
}

const occurrences = (text, part) => text.split(part).length - 1;
const onlyMessage = format.printf(({ message }) => message);

test('mails email and above, with level, logger and message in the subject', async () => {
  const server = await serve();
  const log = closing(
    createLogger({ name: 'shop', transports: [{ type: 'smtp', ...address(server) }] }),
  );
  log.warn('not this');
  log.child('pay').email('provider is down', { requestId: 7 });
  await log.flush();
  expect(subjects(server)).toEqual(['[EMAIL] shop.pay: provider is down']);
  const [mail] = server.mails;
  expect(timeless(mail.text)).toBe('[EMAIL] shop.pay: provider is down requestId=7\n');
  expect(mail.from.text).toBe('shop@example.com');
  expect(mail.recipients).toEqual(['ops@example.com']);
  expect(mail.headers.get('auto-submitted')).toBe('auto-generated');
});

test('takes several recipients, and has a default sender', async () => {
  const to = ['Ops <ops@example.com>', 'a@example.com, b@example.com'];
  const mail = await mailOf((log) => log.error('x'), { to, from: undefined });
  expect(mail.recipients).toEqual(['ops@example.com', 'a@example.com', 'b@example.com']);
  expect(mail.from.text).toBe(`huelog@${os.hostname().toLowerCase()}`);
});

describe('the subject', () => {
  test.each([
    ['Disk 90% full {now} $RED', 'Disk 90% full {now} $RED'],
    ['[shop] %(levelname)s %(message)s for %(user)s', '[shop] ERROR two lines for ann'],
  ])('%s', async (subject, expected) => {
    const fields = { user: 'ann', error: new Error('inner') };
    const mail = await mailOf((log) => log.error('two\nlines', fields), { subject });
    expect(mail.subject).toBe(expected);
  });

  test.each(['Zahlung über 5 € 失敗 🔥', '=?utf-8?B?aGk=?=', '%(name)s $RED'])(
    'keeps %s',
    async (text) => {
      expect((await mailOf((log) => log.error(text))).subject).toBe(`[ERROR] ${text}`);
    },
  );

  test('is cut between characters, while the body has it all', async () => {
    const mail = await mailOf((log) => log.error('🔥'.repeat(300)));
    expect(mail.subject).toBe(`[ERROR] ${'🔥'.repeat(94)}...`);
    expect(mail.text).toContain('🔥'.repeat(300));
  });

  test.each([undefined, '%(message)s'])(
    'cannot forge a header or end the mail (%s)',
    async (subject) => {
      const message = 'x\r\nBcc: thief@example.com\r\n\r\n.\r\nQUIT\0';
      const mail = await mailOf((log) => log.error(message), { subject, format: onlyMessage });
      expect(mail.recipients).toEqual(['ops@example.com']);
      expect(mail.headers.has('bcc')).toBe(false);
      expect(mail.subject).toMatch(/x Bcc: thief@example.com \. QUIT\\x00$/);
      expect(mail.text).toBe('x\nBcc: thief@example.com\n\n.\nQUIT\\x00\n');
    },
  );
});

describe('the body', () => {
  test('has no escape sequence, whoever coloured the record', async () => {
    const colored = format.combine(format.colorize({ all: true }), format.simple());
    const act = (log) => log.error('\x1b[31mred\x1b[0m\x1b]0;title\x07', { a: '\x1b[1mb' });
    const mail = await mailOf(act, {}, { format: colored });
    expect(mail.subject).toBe('[ERROR] red');
    expect(mail.subject + mail.text).not.toContain('\x1b');
  });

  test.each([
    ['the default line', undefined],
    ['ndjson', format.ndjson()],
    ["winston's json", format.json()],
    ["winston's simple", format.simple()],
  ])('shows each field and stack once with %s', async (_name, chosen) => {
    const error = new Error('inner');
    error.stack = 'Error: inner\n    at pay (C:\\shop\\pay.js:1:2)';
    const cart = { sku: 'sku-1', notes: Array(30).fill('a long list') };
    const mail = await mailOf((log) => log.error('failed', { user: 'ann', cart, error }), {
      format: chosen,
    });
    for (const part of ['ann', 'sku-1', 'pay.js:1:2']) expect(occurrences(mail.text, part)).toBe(1);
  });

  test('shows values as they were at the call', async () => {
    const cart = { items: 1 };
    const mail = await mailOf((log) => (log.error('failed', { cart }), cart.items++));
    expect(mail.text).toMatch(/items\W+1/);
  });

  test('is cut if it is huge, and still has the stack', async () => {
    const mail = await mailOf((log) =>
      log.error('é'.repeat(400_000), { error: new Error('inner') }),
    );
    expect(mail.text).toMatch(/é\[Truncated: too large\]\n {4}Error: inner\n +at /);
    expect(Buffer.byteLength(mail.text)).toBeLessThan(70_000);
  });
});

describe('context', () => {
  test('is the records before the alert, of lower levels too', async () => {
    const act = (log) => {
      for (let step = 1; step <= 5; step++) log.debug('step', { step });
      log.silly('below the logger');
      log.error('failed');
      log.debug('after');
    };
    const mail = await mailOf(act, { context: 2 }, { level: 'debug' });
    expect(timeless(mail.text)).toBe(
      '[ERROR]: failed\n\nBefore it:\n    [DEBUG]: step step=4\n    [DEBUG]: step step=5\n',
    );
  });

  test('is bounded in bytes, and keeps the latest', async () => {
    const act = (log) => {
      for (let step = 0; step < 1000; step++) log.info(`step ${step} ${'x'.repeat(5000)}`);
      log.error('failed');
    };
    const mail = await mailOf(act, { context: 1000 });
    expect(mail.text).toContain('step 999 ');
    expect(mail.text.length).toBeLessThan(140_000);
  });
});

test('works in plain winston, which has no email level', async () => {
  const server = await serve();
  const log = winston.createLogger({
    format: winston.format.combine(winston.format.timestamp(), winston.format.simple()),
    transports: [new transports.Smtp({ ...address(server), context: 1 })],
  });
  log.warn('before');
  for (const message of ['down', 'again', 'again']) log.error(message, { id: 7 });
  log.end();
  await until(() => server.mails.length === 2);
  expect(subjects(server)).toEqual(['[ERROR] down', '[ERROR] again (+1 more)']);
  expect(server.mails[0].text).toMatch(/^error: down \{"id":7,.*\n\nBefore it:\n {4}warn: before/);
});
