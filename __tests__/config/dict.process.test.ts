import { read } from '../support/files';
import { runScript } from '../support/process';
import { resetAfterEach } from './support';

resetAfterEach();

describe("huelog's options", () => {
  test('a crash goes to the exception handlers', async () => {
    const { code, cwd, stdout } = await runScript(`
      require('huelog').dictConfig({
        handlers: { crash: { type: 'file', filename: 'crash.log' } },
        exception_handlers: ['crash'],
      });
      require('huelog').info('working');
      throw new Error('boom');`);
    expect(code).toBe(1);
    expect(stdout).toContain('working');
    expect(read(cwd, 'crash.log')).toMatch(/^\[ERROR .*uncaughtException: boom/);
  });

  test("the next dict ends a dict's listeners, and leaves the program's", async () => {
    const { stdout } = await runScript(`
      const { createLogger, dictConfig } = require('huelog');
      const show = () => console.log(['SIGTERM', 'uncaughtException'].map((e) => process.listenerCount(e)).join());
      createLogger({ name: 'shop', handleExceptions: true });
      dictConfig({ flushOnSignals: true, handleExceptions: true });
      show();
      dictConfig({ disable_existing_loggers: true });
      createLogger().flush().then(show);`);
    expect(stdout).toBe('1,1\n0,1\n');
  });
});

test("the root's default console stays until a config gives the root a list of handlers", async () => {
  const { stdout } = await runScript(`
    const { dictConfig, getLogger } = require('huelog');
    dictConfig({
      handlers: { none: { class: 'logging.NullHandler' } },
      loggers: { library: { handlers: ['none'] } },
      root: { level: 'debug' },
    });
    getLogger('library').error('nulled');
    getLogger('shop').debug('first');
    dictConfig({ root: { handlers: [] } });
    getLogger('shop').error('nowhere');
    dictConfig({});
    getLogger('shop').debug('too low');
    getLogger('shop').info('second');`);
  expect(stdout.replace(/\[.*\] /g, '')).toBe('shop: first\nshop: second\n');
});
