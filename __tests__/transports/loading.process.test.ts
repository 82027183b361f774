import { deadPort } from '../support/network';
import { runScript } from '../support/process';

// Text that only one part's code has, wherever the build puts it.
const PARTS = {
  file: 'could not be written',
  rotation: 'does not let go of',
  gzip: 'gzip-draft',
  mail: 'huelog-mail-spool',
  syslog: 'no answer to the close',
  http: 'the body function failed',
};

test.concurrent.each(['huelog', 'huelog/winston'])(
  'in %s, each part loads when it is configured, and nothing when it logs or exits',
  async (entry) => {
    const server = JSON.stringify({ host: '127.0.0.1', port: await deadPort() });
    const { stdout } = await runScript(`const fs = require('node:fs');
      const { createLogger, transports } = require('${entry}');
      const files = () => Object.keys(require.cache).filter((file) => file !== __filename);
      const log = createLogger({ transports: [new transports.Console({ level: 'error' })] });
      const parts = new Map(Object.entries(${JSON.stringify(PARTS)})), read = new Set();
      function showNew() {
        const code = files().filter((file) => !read.has(file) && read.add(file))
          .map((file) => fs.readFileSync(file, 'latin1')).join();
        console.log([...parts.keys()].filter((name) => code.includes(parts.get(name))).join());
      }
      const add = (transport) => (log.add(transport), showNew());
      class Mail extends transports.Smtp {}
      showNew();
      add(new transports.File({ filename: 'a.log' }));
      add({ type: 'file', filename: 'b.log', maxsize: 1 });
      add({ type: 'file', filename: 'c.log', maxsize: 1, zippedArchive: true });
      add({ type: 'syslog', ...${server} });
      add(new transports.Http(${server}));
      add(new Mail({ ...${server}, to: 'ops@example.com', level: 'warn' }));
      log.warn('a').warn('b');
      process.on('exit', () => console.log(files().length - read.size));
      process.exit();`);
    expect(stdout).toBe('\nfile\nrotation\ngzip\nsyslog\nhttp\nmail\n0\n');
  },
);

test("huelog's own File loads none of winston", async () => {
  const { stdout } = await runScript(`require('huelog').createLogger({
      transports: [{ type: 'file', filename: 'a.log', maxsize: 1, zippedArchive: true }] });
    console.log(Object.keys(require.cache).filter((file) => /node_modules.winston.lib/.test(file)));`);
  expect(stdout).toBe('[]\n');
});
