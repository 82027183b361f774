import fc from 'fast-check';
import { Digest } from '../../../src/transports/smtp/digest';
import { until } from '../../support/until';
import { mailer, serve, subjects } from './setup';

/** A word with no digit in it, so that no two make alerts of one kind. */
const word = (number) => String(number).replace(/\d/g, (digit) => 'abcdefghij'[digit]);

test('the first alert goes at once, and the rest when flushed', async () => {
  const server = await serve();
  const { log } = mailer(server);
  for (let count = 0; count < 10_000; count++) log.error('db is down');
  log.critical('giving up');
  await until(() => server.mails.length === 1);
  await log.flush();
  expect(subjects(server)).toEqual(['[ERROR] db is down', '[CRITICAL] giving up (+9999 more)']);
  expect(server.mails[1].text).toMatch(
    /^A digest of 10000 alerts\.[^]*Logged 9999 times[^]*giving up/,
  );
});

test('the digest goes out by itself when the window ends', async () => {
  const server = await serve();
  const { log } = mailer(server, { digestWindow: 50 });
  for (const order of [1, 2, 3]) log.error('failed', { order });
  await until(() => server.mails.length === 2);
  expect(server.mails[1].text.match(/order=\d/g)).toEqual(['order=2', 'order=3']);
});

test('a flush neither waits for nor counts the alerts that come after it', async () => {
  const server = await serve();
  const { log } = mailer(server);
  log.error('one');
  const flushed = log.flush();
  log.error('two');
  const { unfinished } = await flushed;
  expect(subjects(server)).toEqual(['[ERROR] one']);
  expect(unfinished).toEqual([]);
  await log.flush();
});

test('a window of 0 mails each alert, and a fixed subject stays fixed', async () => {
  const server = await serve();
  const each = mailer(server, { digestWindow: 0 }).log;
  const fixed = mailer(server, { subject: 'Alert' }).log;
  for (const message of ['a', 'b', 'b']) each.error(message);
  await each.flush();
  for (const message of ['a', 'b', 'b']) fixed.error(message);
  await fixed.flush();
  expect(subjects(server)).toEqual(['[ERROR] a', '[ERROR] b', '[ERROR] b', 'Alert', 'Alert']);
});

test('a flood of like alerts pushes out neither a rare one nor the last', async () => {
  const server = await serve();
  const { log, smtp, reports } = mailer(server);
  for (let order = 0; order < 10_000; order++) {
    log.error(`order ${order} failed`);
    if (order === 5000) log.email('disk is full');
  }
  await log.flush();
  expect(server.mails).toHaveLength(2);
  for (const part of [
    'order 1 failed',
    'disk is full',
    'order 9999 failed',
    'Not shown: 9900 alerts',
  ]) {
    expect(server.mails[1].text).toContain(part);
  }
  expect([smtp.dropped, reports]).toEqual([0, []]);
});

test('unlike alerts that find no room are counted and reported', async () => {
  const server = await serve();
  const { log, smtp, reports } = mailer(server);
  for (let count = 0; count <= 500; count++) log[count === 300 ? 'critical' : 'error'](word(count));
  await log.flush();
  const { text } = server.mails[1];
  expect(text).toContain('A digest of 500 alerts. There was no room for 400 of them.');
  for (const kept of [1, 300, 500]) expect(text).toContain(`: ${word(kept)}\n`);
  expect(smtp.dropped).toBe(400);
  expect(reports).toEqual([expect.stringContaining('the digest is full')]);
});

test('a digest accounts for every alert, stays bounded and keeps the newest', () => {
  const alerts = fc.array(fc.tuple(fc.nat(400), fc.nat(150), fc.nat(20_000)), {
    maxLength: 500,
    size: 'max',
  });
  fc.assert(
    fc.property(alerts, (list) => {
      const digest = new Digest();
      for (const [key, kind, size] of list) {
        const text = 'x'.repeat(size);
        digest.add({ key, kind, severity: key % 3, text, context: [], count: 1, similar: 0 });
        if (!digest.find(key)) return false;
      }
      const shown = digest.alerts.reduce((sum, { count, similar }) => sum + count + similar, 0);
      expect([shown + digest.omitted, digest.total]).toEqual([list.length, list.length]);
      return digest.alerts.length <= 100 && digest.bytes <= 512 * 1024;
    }),
    { numRuns: 30 },
  );
});
