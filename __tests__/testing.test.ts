import winston from 'winston';
import { createLogger, getLogger } from '../src';
import { captureLogs } from '../src/testing';
import { createLogger as createWinstonStyle } from '../src/winston';
import { memory, memoryLogger } from './support/memory';
import { startSmtp } from './support/smtp';

afterEach(() => jest.useRealTimers());

test("captures a logger's records and plain lines under fake timers, and restores its transports", async () => {
  jest.useFakeTimers({ now: new Date(2026, 11, 20, 14, 3, 7, 125) });
  const { lines, transport } = memory();
  const log = createLogger({ name: 'shop', redact: ['password'], transports: [transport] });
  const captured = captureLogs('shop');
  const fields = { user: { id: 1 }, password: 'p' };
  getLogger('shop.db').debug('below the level').warn('\x1b[31m%d\x1b[39m rows', 3, fields);
  fields.user.id = 2;
  await log.flush();
  captured.restore();
  log.info('real');
  expect(captured.records).toEqual([
    {
      level: 'warn',
      logger: 'shop.db',
      message: '3 rows',
      fields: { user: { id: 1 }, password: '[REDACTED]' },
      time: Date.now(),
    },
  ]);
  expect(captured.lines).toEqual([
    '[WARNING  2026-12-20 14:03:07.125] shop.db: 3 rows user={ id: 1 } password=[REDACTED]',
  ]);
  expect(lines).toEqual([expect.stringContaining('real')]);
});

test('with no logger it captures them all, also those made later, and no mail is sent', async () => {
  const smtp = await startSmtp();
  {
    using captured = captureLogs(undefined, { level: 'debug', format: '%(message)s' });
    const log = createLogger({
      name: 'mailer',
      transports: [{ type: 'smtp', host: '127.0.0.1', port: smtp.port, to: 'a@example.com' }],
    });
    await log.error('a').debug('b').flush();
    createWinstonStyle().info('c');
    expect(captured.lines).toEqual(['a', 'b', 'c']);
    captured.clear();
    expect([captured.lines, captured.records]).toEqual([[], []]);
  }
  expect(smtp.mails).toEqual([]);
  await getLogger('mailer').error('real').flush();
  await smtp.close();
  expect(smtp.mails).toHaveLength(1);
});

test('it leaves other loggers alone, and captures nest', () => {
  const { log, lines } = memoryLogger();
  const child = log.child({ id: 1 });
  const [outer, inner] = [captureLogs(child), captureLogs(child)];
  child.child('db').info('both');
  inner.restore();
  child.info('outer');
  log.info('real');
  outer.restore();
  expect([inner.records.length, outer.records.length, lines]).toEqual([1, 2, ['real']]);
});

test('a logger of plain winston is refused', () => {
  expect(() => captureLogs(winston.createLogger())).toThrow('plain winston cannot be captured');
});

test("a captured record's error shows whole in JSON", () => {
  const { log } = memoryLogger();
  const { records, restore } = captureLogs(log);
  log.error('failed', new Error('boom'));
  restore();
  expect(JSON.parse(JSON.stringify(records[0].fields)).error).toMatchObject({ message: 'boom' });
});
