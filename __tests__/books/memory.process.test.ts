import { runScript } from '../support/process';

/** Runs `body` in a small heap, and gives what the logger's flush then says. */
async function inHeap(megabytes, body, entry = 'huelog') {
  const { stdout, stderr, code } = await runScript(
    `const { createLogger, Transport, transports } = require('${entry}');
    const { Writable } = require('stream');
    const hung = () => new Transport({ log() {} });
    const stuck = (objectMode) => new transports.Stream({ stream: new Writable({ objectMode, write() {} }) });
    const text = (size, n) => Buffer.alloc(size, 97 + (n % 20)).toString();
    let log, written = 0, timeout = 0;
    const healthy = () => new Transport({ log: (info, next) => (written++, setImmediate(next)) });
    (async () => {
      ${body};
      console.log(JSON.stringify({ ...(await log.flush({ timeout })), written }));
      process.exit();
    })();`,
    // V8's usual room for new objects is out of all proportion to so small a heap.
    {
      nodeArgs: [`--max-old-space-size=${megabytes}`, '--max-semi-space-size=4'],
    },
  );
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Each line is short, so that the test's time goes into filling the heap. */
const BRIEF = "format: require('huelog').format.printf(({ message }) => message)";

test.concurrent.each([
  ['large fields', 'hung()', 1200, '{ body: text(50_000, n) }'],
  [
    'text of two bytes a character',
    'hung()',
    1200,
    "{ body: (text(30_000, n) + '日').toUpperCase() }",
  ],
  [
    'class instances',
    'hung()',
    1200,
    '{ cart: new (class Cart { items = Array(8000).fill(n); })() }',
  ],
  [
    'batches',
    'new Transport({ log: (info, next) => setImmediate(next), logv() {} })',
    1200,
    '{ body: text(50_000, n) }',
  ],
  ['large objects in a stream', 'stuck(true)', 1200, '{ body: text(50_000, n) }'],
  ['short lines in a stream', 'stuck(false)', 200_000, 'undefined'],
  [
    'five hung transports',
    'hung(), hung(), hung(), hung(), hung()',
    1200,
    '{ body: text(50_000, n) }',
  ],
])('%s cannot exhaust the heap', async (_, transports, count, fields) => {
  const { unfinished } = await inHeap(
    48,
    `log = createLogger({ ${fields === 'undefined' ? '' : `${BRIEF},`} transports: [${transports}] });
    for (let n = 0; n < ${count}; n++) log.info('x', ${fields})`,
  );
  expect(unfinished).not.toEqual([]);
  for (const { pending, dropped } of unfinished) {
    expect(Math.min(pending, dropped)).toBeGreaterThan(0);
    expect(pending + dropped).toBeGreaterThanOrEqual(count - 1);
  }
});

test.concurrent('nor can short strings that keep long ones alive', async () => {
  const { unfinished } = await inHeap(
    128,
    `log = createLogger({ transports: [hung()] });
    for (let n = 0; n < 1000; n++) {
      log.info('x', { head: text(200_000, n).slice(0, 20) });
      if (n % 100 === 50) await new Promise(setImmediate);
    }`,
  );
  expect(unfinished[0].pending + unfinished[0].dropped).toBe(1000);
});

test.concurrent('nor can nested calls, or those that wait for a transport', async () => {
  const flood = "for (let n = 0; n < 400; n++) log.info('x', { body: text(200_000, n) })";
  const waiting = await inHeap(48, `log = createLogger(); ${flood}`, 'huelog/winston');
  const [{ transport, pending, dropped }] = waiting.unfinished;
  expect([transport, pending + dropped]).toEqual(['none', 400]);

  const nested = await inHeap(
    48,
    `const flooding = new Transport({ log(info, next) { if (written++ === 0) ${flood}; next(); } });
    log = createLogger({ ${BRIEF}, transports: [flooding] }); log.info('x')`,
  );
  expect(nested.written + nested.unfinished[0].dropped).toBe(401);
});

test.concurrent.each([
  ['huelog', 'healthy()'],
  ['huelog/winston', 'healthy()'],
  [
    'huelog/winston',
    'new transports.Stream({ stream: new Writable({ objectMode: true, write: (info, _, next) => (written++, setImmediate(next)) }) })',
  ],
])('a burst of 50,000 fits in 64 MB, with %s and %s', async (entry, transport) => {
  const body = `log = createLogger({ transports: [${transport}] }); timeout = 40_000;
    for (let n = 0; n < 50_000; n++) log.info('row', { n })`;
  expect(await inHeap(64, body, entry)).toEqual({ ok: true, unfinished: [], written: 50_000 });
});

test.concurrent('a hung transport leaves room for a healthy one', async () => {
  const { written } = await inHeap(
    48,
    `const other = createLogger({ ${BRIEF}, transports: [hung()] });
    for (let n = 0; n < 1000; n++) other.info('x', { body: text(50_000, n) });
    log = createLogger({ transports: [healthy()] }); timeout = 40_000;
    for (let n = 0; n < 3000; n++) log.info('x')`,
  );
  expect(written).toBe(3000);
});

test.concurrent('queueSize: Infinity lifts the bound, as JSON must write it', async () => {
  const { unfinished } = await inHeap(
    48,
    `log = createLogger({ ${BRIEF}, queueSize: 'Infinity', transports: [hung()] });
    const body = text(50_000, 0);
    for (let n = 0; n < 2000; n++) log.info('x', { body })`,
  );
  expect(unfinished).toEqual([{ transport: 'TransportStream', pending: 2000, dropped: 0 }]);
});
