import fs from 'node:fs';
import winston from 'winston';
import { transports } from '../../../src';
import { until } from '../../support/until';
import { address, mailer, serve } from './setup';
import { ID, VERSION_1, restart, spoolWith } from './spools';

test('reads version 1, also with a last line that a crash cut short', async () => {
  const { mails } = await restart(spoolWith({ [`${ID}.free.jsonl`]: `${VERSION_1}{"alert":{"ke` }));
  expect(mails).toMatchObject([
    {
      subject: '[ERROR] shop: down (+9 more)',
      recipients: ['dev@example.com'],
      messageId: `<${ID}@example.com>`,
    },
  ]);
  expect(mails[0].text).toMatch(
    /slow\n\nNot shown: 2 [^]*down\n\nLogged 7 times, the last at 2026-12-20T02:00:09[^]*calling/,
  );
});

test("another machine's mail is taken over once its lease has run out", async () => {
  const spool = spoolWith({ [`${ID}.00000000-1-1.jsonl`]: VERSION_1 });
  const server = await serve();
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'performance', 'hrtime'] });
  try {
    const { log } = mailer(server, { spool });
    jest.advanceTimersByTime(4 * 60_000);
    expect(fs.readdirSync(spool)).toEqual([`${ID}.00000000-1-1.jsonl`]);
    jest.advanceTimersByTime(2 * 60_000);
    jest.useRealTimers();
    await log.flush();
  } finally {
    jest.useRealTimers();
  }
  expect(server.mails).toHaveLength(1);
});

test('an earlier run with the same process id, as in a container, counts as dead', async () => {
  const { thisProcess } = require('../../../src/transports/smtp/spool-owner');
  const earlier = thisProcess().replace(/\d+$/, (start) => String(Number(start) + 5000));
  expect((await restart(spoolWith({ [`${ID}.${earlier}.jsonl`]: VERSION_1 }))).mails).toHaveLength(
    1,
  );
});

test('the constructor leaves the spool alone, and plain winston sends it', async () => {
  const spool = spoolWith({ [`${ID}.free.jsonl`]: VERSION_1 });
  const server = await serve();
  const smtp = new transports.Smtp({ ...address(server), spool });
  expect(fs.readdirSync(spool)).toEqual([`${ID}.free.jsonl`]);
  winston.createLogger({ transports: [smtp] });
  await until(() => fs.readdirSync(spool).length === 0);
  expect(server.mails).toHaveLength(1);
});
