import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { runScript, saveScript, start, startScript } from '../support/process';
import { startSmtp } from '../support/smtp';
import { until } from '../support/until';

let smtp;
beforeEach(async () => (smtp = await startSmtp()));
afterEach(() => smtp.close());

const mailed = () => smtp.mails.map(({ text }) => text).join();

/** A server's program. `alerts()` mails one alert, and leaves a second waiting for its digest. */
const service = (body, options = '') => `
  const huelog = require('huelog');
  const log = huelog.createLogger({ transports: [
    { type: 'smtp', host: '127.0.0.1', port: ${smtp.port}, to: 'ops@example.com', ${options} }] });
  const keepAlive = setInterval(() => {}, 1000);
  const ready = () => require('fs').writeSync(1, 'ready\\n');
  const alerts = async () => { await log.error('first').flush(); log.error('in the digest'); };
  (async () => { ${body} })();`;

async function signalled(source, signal = 'SIGTERM') {
  const { child, done, output } = startScript(source);
  await until(() => output.stdout.includes('ready'));
  child.kill(signal);
  return done;
}

describe('SIGTERM, with default settings', () => {
  test('sends the digest, and the process dies of the signal', async () => {
    const { signal, stderr } = await signalled(service('await alerts(); ready();'));
    expect([signal, stderr]).toEqual(['SIGTERM', '']);
    expect(mailed()).toContain('in the digest');
  });

  test('does so for a transport in a logger of plain winston', async () => {
    const { signal } = await signalled(
      service(`require('winston').createLogger({ transports: log.transports })
        .error('first').error('in the digest'); ready();`),
    );
    expect(signal).toBe('SIGTERM');
    expect(mailed()).toContain('in the digest');
  });

  test('prints the alert if the server is down', async () => {
    await smtp.close();
    const { signal, stderr } = await signalled(service("log.error('unsent'); ready();"));
    expect(signal).toBe('SIGTERM');
    expect(stderr).toMatch(/1 alert not mailed to ops@example.com:[^]*unsent/);
  });

  test('spools it if there is a spool', async () => {
    await smtp.close();
    const { signal, stderr, cwd } = await signalled(
      service("log.error('unsent'); ready();", "spool: 'spool'"),
    );
    expect(signal).toBe('SIGTERM');
    expect(stderr).toContain('for the next start');
    expect(fs.readdirSync(path.join(cwd, 'spool'))).not.toEqual([]);
  });

  test('sends the lines that wait for a syslog server', async () => {
    let text = '';
    const server = net.createServer((socket) => socket.on('data', (data) => (text += data)));
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const { port } = server.address() as net.AddressInfo;
    const { signal } = await runScript(`
      const log = require('huelog').createLogger({ transports: [
        { type: 'syslog', protocol: 'tcp', host: '127.0.0.1', port: ${port} }] });
      for (let i = 1; i <= 1000; i++) log.info('line ' + i);
      process.kill(process.pid);`);
    await new Promise((resolve) => server.close(resolve));
    expect([signal, text.match(/line \d+/g).length]).toEqual(['SIGTERM', 1000]);
  });

  test('sends the batch that waits for a collector', async () => {
    let text = '';
    const server = http.createServer(async (request, response) => {
      text += Buffer.concat(await request.toArray());
      response.end();
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const { port } = server.address() as net.AddressInfo;
    const { signal, stderr } = await runScript(`
      const log = require('huelog').createLogger({ transports: [{ type: 'http', url: 'http://127.0.0.1:${port}' }] });
      for (let i = 1; i <= 5000; i++) log.info('line ' + i);
      process.kill(process.pid);`);
    await new Promise((resolve) => server.close(resolve));
    expect([signal, stderr, text.match(/line \d+/g).length]).toEqual(['SIGTERM', '', 5000]);
  });

  test("feeds a slow transport its queue, and awaits that transport's flush", async () => {
    const { signal, stdout } = await runScript(`
      const { createLogger, Transport } = require('huelog');
      const held = [];
      const slow = new Transport({ log: ({ message }, next) => setTimeout(() => next(void held.push(message)), 5) });
      slow.flush = async () => console.log(held.splice(0).join());
      createLogger({ transports: [slow] }).info('a').info('b').info('c');
      process.kill(process.pid);`);
    expect([signal, stdout]).toEqual(['SIGTERM', 'a,b,c\n']);
  });

  test('flushes a transport that has called back, and holds a batch', async () => {
    const { signal, stdout } = await runScript(`
      const { createLogger, Transport } = require('huelog');
      const held = [];
      const batcher = new Transport({ log: ({ message }, next) => next(void held.push(message)) });
      batcher.flush = async () => console.log(held.splice(0).join());
      createLogger({ transports: [batcher] }).info('a').info('b');
      setInterval(() => process.kill(process.pid), 300);`);
    expect([signal, stdout]).toEqual(['SIGTERM', 'a,b\n']);
  });

  test("writes a throttle's count", async () => {
    const { signal, stdout } = await signalled(`
      const log = require('huelog').createLogger({ throttle: { first: 1, interval: '1h' } });
      for (let i = 0; i < 5; i++) log.info('again');
      console.log('ready');
      setInterval(() => {}, 1000);`);
    expect(signal).toBe('SIGTERM');
    expect(stdout).toContain('repeats=4');
  });

  test('is obeyed at once the second time, and the alert is printed', async () => {
    const { signal, stderr } = await runScript(
      service(`await alerts();
        const stuck = new huelog.Transport({ log: () => {} });
        huelog.createLogger({ transports: [stuck] }).info('never confirmed');
        process.kill(process.pid);
        process.kill(process.pid);`),
    );
    expect(signal).toBe('SIGTERM');
    expect(stderr).toContain('in the digest');
    expect(mailed()).not.toContain('in the digest');
  });

  test('sends the digest of a worker of a cluster', async () => {
    const { stdout } = await runScript(`
      const cluster = require('cluster');
      if (cluster.isPrimary) {
        const worker = cluster.fork().on('message', () => worker.process.kill());
        worker.on('exit', (code, signal) => console.log(signal));
      } else { ${service("await alerts(); process.send('ready');")} }`);
    expect(stdout).toBe('SIGTERM\n');
    expect(mailed()).toContain('in the digest');
  });

  test('is left alone by a worker thread', async () => {
    const worker = saveScript(service('await alerts(); ready();'));
    const { signal } = await signalled(
      `new (require('worker_threads').Worker)(${JSON.stringify(worker)});`,
    );
    expect(signal).toBe('SIGTERM');
  });
});

describe('a busy loop is stopped', () => {
  test.each([
    ['by Ctrl-C, though an alert waits', 'await alerts();', 'SIGINT'],
    ['by SIGTERM, if no alert was logged', '', 'SIGTERM'],
    ['by SIGTERM, right after a flush', 'await alerts(); await log.flush();', 'SIGTERM'],
    [
      'by SIGTERM, once the mail has gone',
      `log.error('first');
       while (process.listenerCount('SIGTERM') > 0) await new Promise((done) => setTimeout(done, 5));`,
      'SIGTERM',
    ],
  ])('%s', async (_, before, signal) => {
    expect((await signalled(service(`${before} ready(); for (;;);`), signal)).signal).toBe(signal);
  });
});

describe('a signal that comes as the last record is confirmed still kills', () => {
  const program = (onConfirm) => `
    const { createLogger, Transport } = require('huelog');
    const kill = () => process.kill(process.pid);
    const log = createLogger({ transports: [new Transport({ log: (_, next) => setImmediate(() => {
      ${onConfirm}
      next();
    }) })] });
    log.info('last');`;

  test.concurrent.each([0, 1, 2, 3, 4])('%d turns into a flush', async (turns) => {
    const { signal } = await runScript(
      program(`const wait = (turns) => (turns === 0 ? kill() : setImmediate(wait, turns - 1));
        log.flush();
        wait(${turns});`),
    );
    expect(signal).toBe('SIGTERM');
  });

  test.concurrent('just before the listener is removed', async () => {
    const { signal } = await runScript(
      program(
        `process.prependListener('removeListener', (event) => event === 'SIGTERM' && kill());`,
      ),
    );
    expect(signal).toBe('SIGTERM');
  });

  test.concurrent('and none is made up, under fake timers either', async () => {
    const { code, stdout } = await runScript(`
      const { createLogger, Transport } = require('huelog');
      const later = setImmediate;
      require('node:test').mock.timers.enable();
      const log = createLogger({ transports: [new Transport({ log: (_, next) => later(next) })] });
      (async () => {
        for (let i = 0; i < 200; i++) await log.info('x').flush();
        console.log(process.listenerCount('SIGTERM'));
      })();`);
    expect([code, stdout]).toEqual([0, '0\n']);
  });
});

describe("a program's own listener keeps control of the exit", () => {
  const exitLater = '() => log.flush().then(() => setTimeout(() => process.exit(7), 50))';

  test.each(['on', 'once', 'prependListener', 'prependOnceListener'])(
    'if it is added with %s, before or after the alert',
    async (add) => {
      const own = `process.${add}('SIGTERM', ${exitLater});`;
      const runs = [`${own} await alerts();`, `await alerts(); ${own}`].map((body) =>
        signalled(service(`${body} ready();`)),
      );
      expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([7, 7]);
    },
  );

  test('if it exits at once, and the alert is printed', async () => {
    const { code, stderr } = await signalled(
      service("process.on('SIGTERM', () => process.exit(7)); await alerts(); ready();"),
    );
    expect(code).toBe(7);
    expect(stderr).toContain('in the digest');
  });

  test('if it goes on, and the digest is sent meanwhile', async () => {
    const { child, done, output } = startScript(
      service(`process.on('SIGTERM', () => {});
        process.stdin.on('data', () => process.exit(7)); await alerts(); ready();`),
    );
    await until(() => output.stdout.includes('ready'));
    child.kill();
    await until(() => mailed().includes('in the digest'));
    child.stdin.write('\n');
    expect((await done).code).toBe(7);
  });

  test.each([
    ['once', "process.once('SIGTERM', () => process.kill(process.pid));"],
    [
      'once, if it is alone',
      "process.once('SIGTERM', () => process.listenerCount('SIGTERM') || process.kill(process.pid));",
    ],
    [
      'on, if it is alone',
      `process.on('SIGTERM', function own() {
        if (process.listenerCount('SIGTERM') === 1) process.off('SIGTERM', own).kill(process.pid);
      });`,
    ],
    ['signal-exit', "require('signal-exit').onExit(() => {});"],
  ])('and may send the signal again: %s', async (_, own) => {
    const { signal } = await signalled(service(`${own} await alerts(); ready();`));
    expect(signal).toBe('SIGTERM');
    expect(mailed()).toContain('in the digest');
  });

  test("as Nest's shutdown hooks do, whose own alert is sent", async () => {
    const { signal } = await signalled(
      service(`require('reflect-metadata');
        class Shop { onApplicationShutdown() { clearInterval(keepAlive); log.error('last words'); } }
        require('@nestjs/common').Module({})(Shop);
        const app = await require('@nestjs/core').NestFactory.createApplicationContext(Shop, { logger: false });
        app.enableShutdownHooks();
        await alerts(); ready();`),
    );
    expect(signal).toBe('SIGTERM');
    expect(mailed()).toMatch(/in the digest[^]*last words/);
  });

  test("signal-exit's handler runs after the mail has gone, and may keep the process", async () => {
    const { code, stdout } = await signalled(
      service(`require('signal-exit').onExit(() => {
          setImmediate(() => log.error('later').flush().then(({ ok }) => process.exit(ok ? 7 : 1)));
          return true;
        });
        await alerts(); ready();`),
    );
    expect([code, stdout]).toEqual([7, 'ready\n']);
    expect(mailed()).toMatch(/in the digest[^]*later/);
  });
});

const asFirstProcess = ['--map-root-user', '--pid', '--fork'];
const canBeFirst = spawnSync('unshare', [...asFirstProcess, 'true']).status === 0;

(canBeFirst ? test : test.skip)(
  "a container's first process sends its digest, and runs on as it would without huelog",
  async () => {
    const script = service(`await alerts(); process.kill(process.pid);
      while (process.listenerCount('SIGTERM') > 0) await new Promise((done) => setTimeout(done, 5));
      const { ok } = await log.error('later').flush();
      process.exit(ok ? 6 + process.pid : 1);`);
    const { done } = start('unshare', [...asFirstProcess, process.execPath, saveScript(script)]);
    expect((await done).code).toBe(7);
    expect(mailed()).toMatch(/in the digest[^]*later/);
  },
);
