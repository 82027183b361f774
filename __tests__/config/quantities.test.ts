import path from 'node:path';
import { createLogger, dictConfig, transports } from '../../src';
import { smtpOptions } from '../../src/transports/smtp';
import { fileOptions } from '../../src/transports/file/options';
import { tempDir } from '../support/files';
import { memoryLogger } from '../support/memory';

const file = (options) => new transports.File({ filename: path.join(tempDir(), 'a'), ...options });
const to = 'ops@example.com';

test.each([
  [2048, 2048],
  [' 2048 ', 2048],
  ['2048b', 2048],
  ['500k', 512_000],
  ['1.1k', 1127],
  ...['10m', '10M', '10MB', '10mb', '10 MiB', '10Mi'].map((size) => [size, 10 * 2 ** 20]),
  ['1.5g', 1.5 * 2 ** 30],
  ['1TB', 2 ** 40],
])('the size %j is %d bytes', (maxsize, bytes) => {
  expect(file({ maxsize }).maxsize).toBe(bytes);
});

test.each([
  [250, 250],
  ['250', 250],
  ['250ms', 250],
  ['1.1s', 1100],
  ['5 seconds', 5000],
  ['10m', 600_000],
  ['2min', 120_000],
  ['1h30m', 5_400_000],
  ['1h 30m 5ms', 5_400_005],
  ['1w2d', 9 * 86_400_000],
])('the duration %j is %d ms', (digestWindow, milliseconds) => {
  expect(smtpOptions.parse({ to, digestWindow }).digestWindow).toBe(milliseconds);
});

test.each([14, '14', '14d', '2w', '13d24h'])(
  'maxAge %j is 14 days, checked twice too',
  (maxAge) => {
    expect(fileOptions.parse(fileOptions.parse({ maxAge })).maxAge).toBe(14);
  },
);

test.each(['5 parsecs', '1x', '', 'MB', '-1MB', '1MB2', '1,5MB', '1e3', '1h', NaN, true])(
  '%j is no size',
  (maxsize) => expect(() => file({ maxsize })).toThrow('maxsize: must be a size such as "10MB"'),
);

test.each(['5 parsecs', '1x', '', 's', '-5s', '1h30', '1M', '1y', '1MB', '5s!', '30d', 0])(
  '%j is no interval',
  (interval) =>
    expect(() => createLogger({ throttle: { interval } })).toThrow('interval must be a duration'),
);

test('a limit and a flush take them', async () => {
  const { log, lines } = memoryLogger({ limits: { size: '2KB' } });
  log.info('x'.repeat(5000));
  expect(await log.flush({ timeout: '1s' })).toMatchObject({ ok: true });
  expect(Math.round(lines[0].length / 1024)).toBe(2);
});

test("a config's handlers take them, and keep to their bounds", () => {
  const syslog = (maxSize) => ({ handlers: { h: { type: 'syslog', maxSize, retryDelay: '2s' } } });
  dictConfig(syslog('8KB'));
  expect(() => dictConfig(syslog('1MB'))).toThrow('handlers.h.maxSize: must be 65507 or less');
});
