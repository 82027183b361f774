import { tempDir } from '../../support/files';
import { STARVE, runWithFewDescriptors, startSilentServer } from '../../support/network';
import { runScript } from '../../support/process';
import { serveScript } from './scripted';
import { closing, program, run, serve, subjects } from './setup';
import { ID, VERSION_1, restart, spoolWith } from './spools';

const HOUR = 3_600_000;

test.each(['http', 'https'])(
  'a silent %s token server holds a program only until exitTimeout',
  async (scheme) => {
    const tokens = closing(await startSilentServer());
    const server = await serveScript(
      (line) => line.startsWith('EHLO') && '250-a\r\n250 AUTH XOAUTH2',
    );
    const accessUrl = `${scheme}://127.0.0.1:${tokens.port}/`;
    const auth = {
      type: 'OAuth2',
      user: 'shop',
      refreshToken: 'r',
      accessUrl,
      requestTimeout: HOUR,
    };
    const options = { auth, ignoreTLS: true, exitTimeout: 700, connectionTimeout: HOUR };
    const { code, stderr } = await run(server, options, `log.error('down')`);
    expect([code, tokens.sockets.length]).toEqual([0, 1]);
    expect(stderr).toContain('1 alert not mailed');
  },
);

test('the listeners have heard of every dropped alert by the exit', async () => {
  const body = `let heard = 0;
    log.on('error', ({ message }) => (heard += Number(/^(\\d+) alerts? not mailed/.exec(message)?.[1] ?? 0)));
    log.error('one').error('two').error('three').flush().then(() => {
      log.error('four');
      process.on('exit', () => console.log(heard, smtp.dropped));
      process.exit();
    });`;
  expect((await run(await serve({ refuse: () => 554 }), {}, body)).stdout).toBe('4 4\n');
});

describe('after running out of descriptors', () => {
  test('its alerts and those that waited in the spool are mailed', async () => {
    const server = await serve();
    const spool = spoolWith({ [`${ID}.free.jsonl`]: VERSION_1 });
    const options = { host: '127.0.0.1', port: server.port, to: 'ops@example.com', spool };
    const source = `${STARVE}
      const { createLogger, transports } = require('huelog');
      const smtp = new transports.Smtp({ ...${JSON.stringify(options)}, retryDelay: 20 });
      const giveBack = starve();
      const log = createLogger({ transports: [smtp] });
      log.on('error', ({ message }) => {
        if (!/^cannot send mail.*EMFILE/.test(message)) return;
        giveBack();
        log.error('after').flush().then(() => {
          const waiting = setInterval(() => {
            if (require('fs').readdirSync(${JSON.stringify(spool)}).length === 0) clearInterval(waiting);
          }, 10);
        });
      });
      log.error('during');`;
    expect((await runWithFewDescriptors(source)).code).toBe(0);
    expect(subjects(server).sort()).toEqual([
      '[ERROR] after',
      '[ERROR] during',
      '[ERROR] shop: down (+9 more)',
    ]);
  });

  test('the spool catches up, so that a kill loses no alert', async () => {
    const spool = tempDir();
    const body = `${STARVE}
      const giveBack = starve();
      log.error('one').error('two');
      giveBack();
      log.error('three');
      setInterval(() => {
        const names = require('fs').readdirSync(${JSON.stringify(spool)});
        if (names.length === 2) process.kill(process.pid, 'SIGKILL');
      }, 10);`;
    const silent = closing(await startSilentServer());
    await runWithFewDescriptors(program(silent, { spool }, body));
    expect(subjects(await restart(spool))).toEqual(['[ERROR] one', '[ERROR] two (+1 more)']);
  });
});

test('behind a hung server, memory stays bounded however large and many the alerts are', async () => {
  const silent = closing(await startSilentServer());
  const options = { digestWindow: 0, subject: '%(body)s' };
  const body = `const held = () => (gc(), process.memoryUsage().heapUsed / 1e6), before = held();
    const flood = (count, size) => {
      for (let id = 0; id < count; id++) log.error('failed', { id, body: Buffer.alloc(size, 'a').toString() });
    };
    flood(20, 1e6);
    const afterLarge = held();
    flood(1500, 1e4);
    const grown = [afterLarge - before, held() - afterLarge];
    log.flush({ timeout: 0 }).then(({ unfinished }) => {
      console.log(JSON.stringify([unfinished[0].pending, ...grown]));
      process.exit();
    });`;
  const { stdout } = await runScript(program(silent, options, body), { nodeArgs: ['--expose-gc'] });
  const [pending, ...megabytes] = JSON.parse(stdout);
  expect(pending).toBe(1520);
  expect(Math.max(...megabytes)).toBeLessThan(10);
});
