import fs from 'node:fs';
import { format } from '../../../src';
import { read, tempDir } from '../../support/files';
import { captureStderr } from './scripted';
import { mailer, serve, subjects } from './setup';

afterEach(() => jest.restoreAllMocks());

const SSN = '078-05';
const masking = format.printf((info) => `${info.message} ssn=${info.ssn}`.replaceAll(SSN, '***'));

/** Everything that a burst of alerts leaves: its spool, and the mails with their headers. */
async function tracesOf(act, options, loggerOptions) {
  const [server, spool] = [await serve(), tempDir()];
  const { log, reports } = mailer(server, { spool, context: 3, ...options }, loggerOptions);
  for (const level of ['info', 'error', 'error', 'error', 'critical']) act(log, level);
  const spooled = fs.readdirSync(spool).map((name) => read(spool, name));
  await log.flush();
  expect([spooled.length, server.mails.length, reports]).toEqual([2, 2, []]);
  const mails = server.mails.flatMap(({ raw, subject, text }) => [raw, subject, text]);
  return [...spooled, ...mails].join('\n');
}

describe.each([undefined, '%(message)s %(ssn)s %(user.ssn)s %(meta)s'])('subject %s', (subject) => {
  const fields = { ssn: SSN, user: { ssn: SSN } };
  const replacer = (key, value) => (key === 'ssn' ? undefined : value);

  test.each([
    ['a replacer', format.json({ replacer }), ['refused', fields]],
    ['a printf', masking, [`refused ${SSN}`, fields]],
    ['a printf, of an error', masking, ['refused', new Error(`no ${SSN}`, { cause: SSN })]],
    ['a printf, of a value', masking, ['refused %s', SSN]],
    ['a template', format.template('%(levelname)s %(message)s'), ['refused', fields]],
    ['a template that cuts', format.template('%(message).7s'), [`refused ${SSN}`]],
    ['a template with no message', format.template('refused %(level)s'), [SSN, fields]],
  ])('what %s leaves out is nowhere', async (_, chosen, args) => {
    for (const [own, logger] of [[chosen], [undefined, chosen]]) {
      const act = (log, level) => log[level](...args);
      const traces = await tracesOf(act, { subject, format: own }, { format: logger });
      expect(traces).toContain('refused');
      expect(traces).not.toContain(SSN);
    }
  });
});

test.each([
  [format.ndjson(), '[ERROR] pay: card "a" of 078-05 refused'],
  [format.json(), '[ERROR] pay: card "a" of 078-05 refused'],
  [format.printf(({ message }) => `> ${message} <`), '[ERROR] card "a" of 078-05 refused'],
  [format.logstash(), expect.stringContaining('refused')],
  [masking, '[ERROR] card "a" of *** refused ssn=***'],
])(
  'the subject has the message if the line has, and else the line (%#)',
  async (chosen, expected) => {
    const server = await serve();
    const { log } = mailer(server, {}, { format: chosen });
    log.child('pay').error(`card "a" of ${SSN}\nrefused`, { ssn: SSN });
    await log.flush();
    expect(subjects(server)).toEqual([expected]);
  },
);

test.each([undefined, format.ndjson(), format.simple()])(
  'a subject takes the fields that the line shows (%#)',
  async (chosen) => {
    const server = await serve();
    const subject = '%(req.id)s %(total).2f %(meta)s';
    const { log } = mailer(server, { subject }, { format: chosen });
    log.error('refused', { req: { id: 'r-1' }, total: 12.5, user: 'kim' });
    await log.flush();
    expect(subjects(server)).toEqual([expect.stringMatching(/^r-1 12\.50 .*user=kim$/)]);
  },
);

test('alerts that print alike but differ are not counted as one', async () => {
  const server = await serve();
  const { log } = mailer(server, {}, { format: masking });
  for (const id of [1, 2, 3, 3]) log.error('refused', { id, ssn: SSN });
  await log.flush();
  expect(server.mails[1].text.match(/refused|Logged \d times/g)).toEqual([
    'refused',
    'refused',
    'Logged 2 times',
  ]);
});

describe('with no set-up, credentials are nowhere', () => {
  const url = 'postgres://app:hunter2@db/shop';
  const fields = { password: 'hunter2', db: { url, password: 'hunter2' } };
  const act = (log, level) =>
    log[level](`no answer from ${url}`, { ...fields, error: new Error(url) });
  const FORMATS = [
    undefined,
    format.ndjson(),
    format.json(),
    format.printf(({ message, password, db }) => `${message} password=${password} ${db.url}`),
  ];

  describe.each([undefined, '%(message)s %(password)s %(db.password)s %(db.url)s %(meta)s'])(
    'subject %s',
    (subject) => {
      test.each(FORMATS)('format %#', async (chosen) => {
        const traces = await tracesOf(act, { subject }, { format: chosen });
        expect(traces).toMatch(/^(\[ERROR\] )?no answer from postgres:\/\/app:\[REDACTED\]@db/m);
        expect(traces).not.toContain('hunter2');
      });
    },
  );

  test.each(FORMATS)('nor on stderr, for a mail that is refused (%#)', async (chosen) => {
    const server = await serve({ refuse: () => 554 });
    const { log } = mailer(server, { context: 1 }, { format: chosen });
    const stderr = captureStderr();
    for (const level of ['info', 'error']) act(log, level);
    await log.flush();
    const told = stderr.text;
    expect(told).toMatch(/not mailed[^]*REDACTED[^]*Before it/);
    expect(told).not.toContain('hunter2');
  });
});
