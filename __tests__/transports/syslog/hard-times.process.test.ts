import net from 'node:net';
import {
  STARVE,
  deadPort,
  listen,
  runWithFewDescriptors,
  startSilentServer,
} from '../../support/network';
import { runScript } from '../../support/process';
import { closing, numbered, program, receiver, run } from './setup';

const SMALL_HEAP = { nodeArgs: ['--max-old-space-size=64', '--max-semi-space-size=4'] };
const tcp = (port) => ({ protocol: 'tcp', host: '127.0.0.1', port });

describe('the end of a program', () => {
  /** A slow way to `port`: each piece takes 40 ms in either direction, and one goes at a time. */
  function slowWayTo(port) {
    const proxy = net.createServer({ allowHalfOpen: true }, (near) => {
      const far = net.connect({ port, host: '127.0.0.1', allowHalfOpen: true });
      const later = (action) => setTimeout(action, 40);
      near.on('data', (bytes) => (far.write(bytes), near.pause(), later(() => near.resume())));
      near.on('end', () => far.end()).on('close', () => far.end());
      far.on('data', (bytes) => later(() => near.write(bytes)));
      far.on('end', () => later(() => near.end())).on('error', () => {});
    });
    return listen(proxy);
  }

  test("loses no line to TLS 1.3's late session tickets", async () => {
    const server = await receiver('tls');
    const { port } = closing(await slowWayTo(server.port));
    const body = `for (let count = 0; count < 3000; count++) log.info('x'.repeat(100));`;
    const { stderr } = await run({ ...server.options, port, exitTimeout: 30_000 }, body);
    expect([stderr, server.messages.length]).toEqual(['', 3000]);
  });

  test('closes an idle TLS connection, and waits for the answer', async () => {
    const server = await receiver('tls', { allowHalfOpen: true });
    const options = { ...server.options, socketTimeout: 300, exitTimeout: 30_000 };
    const { stderr } = await run(options, `log.info('0').flush()`);
    expect(stderr).toMatch(/^huelog: syslog: .*no answer to the close after 300 ms.*\n$/);
  });

  test('waits for a TLS receiver only until exitTimeout, and then tells', async () => {
    const server = await receiver('tls', { allowHalfOpen: true });
    const options = { ...server.options, socketTimeout: 3_600_000, exitTimeout: 100 };
    const body = `log.info('0').flush().then(async () => {
      log.info('1').info('2');
      console.log(JSON.stringify(await require('huelog').shutdown()));
    });`;
    const { stdout, stderr } = await run(options, body);
    expect(JSON.parse(stdout).unfinished).toEqual([
      { transport: 'syslog', pending: 0, dropped: 2 },
    ]);
    expect(stderr).toMatch(/^huelog: syslog: .*exitTimeout .* the last 2 lines.*\n$/);
  });

  test('tells the listeners too what is lost, even one that logs it', async () => {
    const port = await deadPort();
    const body = `log.on('error', ({ message }) => (console.log(message), log.error(message)));
      log.info('0').info('1');
      process.exit();`;
    const { stdout, stderr } = await run(tcp(port), body);
    const lost = (count) => `exiting with ${count} not delivered to 127.0.0.1:${port}.\n`;
    expect(stdout).toBe(lost('2 lines'));
    expect(stderr.replace(/^ {2}<.*\n/gm, '')).toBe(
      `huelog: syslog: ${lost('2 lines')}huelog: syslog: ${lost('1 line')}`,
    );
  });
});

test('a program that is too busy to see a refusal in time does not count its lines', async () => {
  const { port } = await receiver('tls');
  const body = `const net = require('net'), { write } = net.Socket.prototype;
    const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
    net.Socket.prototype.write = function (...args) {
      net.Socket.prototype.write = write;
      setImmediate(block);
      return write.apply(this, args);
    };
    log.on('error', async () => console.log((await log.flush({ timeout: 0 })).unfinished[0].pending));
    log.info('0').flush({ timeout: 700 });`;
  const { stdout } = await run({ ...tcp(port), exitTimeout: 0 }, body);
  expect(stdout).toMatch(/^1\n/);
});

test('with a 64 MB heap, a burst of 50,000 lines arrives whole', async () => {
  const server = await receiver('tcp');
  const body = `for (let count = 0; count < 50000; count++) log.info(String(count));
    log.flush({ timeout: 30000 });`;
  expect((await runScript(program(server.options, body), SMALL_HEAP)).stderr).toBe('');
  expect((await server.texts(50_000)).join() === numbered(0, 50_000).join()).toBe(true);
});

test('hung receivers cannot exhaust a 64 MB heap, and what they cost is told', async () => {
  const { port } = closing(await startSilentServer());
  const source = `const transports = Array(8).fill(${JSON.stringify({ type: 'syslog', ...tcp(port) })});
    const log = require('huelog').createLogger({ transports });
    (async () => {
      for (let count = 0; count < 2500; count++) {
        log.info('x'.repeat(8000));
        if (count % 500 === 0) await new Promise(setImmediate);
      }
      process.on('exit', () => console.log(log.transports.reduce((sum, one) => sum + one.dropped, 0)));
      process.exit();
    })();`;
  const { stdout, stderr, code } = await runScript(source, SMALL_HEAP);
  expect(code).toBe(0);
  expect(stderr).toContain('Raise queueBytes');
  const told = [...stderr.matchAll(/(\d+) lines/g)].reduce((sum, [, count]) => sum + +count, 0);
  expect(told).toBe(Number(stdout));
  // The rest of the 20,000 is in the sockets' buffers.
  expect(told).toBeGreaterThan(10_000);
});

test.each([
  ['udp', 'process.exit()'],
  ['tls', ''],
])('running out of descriptors costs %s no line', async (protocol, end) => {
  const server = await receiver(protocol);
  const body = `${STARVE}
    const giveBack = starve(), alive = setInterval(() => {}, 1000);
    log.once('error', ({ message }) => setImmediate(() => {
      giveBack();
      clearInterval(alive);
      console.log(message);
      log.info('1');
      ${end};
    }));
    log.info('0');`;
  const options = { ...server.options, retryDelay: 50, exitTimeout: 30_000 };
  const { stdout, stderr } = await runWithFewDescriptors(program(options, body));
  expect([stdout, stderr]).toEqual([expect.stringContaining('EMFILE'), '']);
  expect(await server.texts(2)).toEqual(numbered(0, 2));
});
