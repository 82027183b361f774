import { linesOf } from '../../support/files';
import { run, runWell } from './support';

const onLinux = process.platform === 'linux' ? test : test.skip;
const NO_LINKS = `fs.symlinkSync = () => { throw Object.assign(new Error(), { code: 'EPERM' }); };`;

// Two releases share a file during a rolling deploy, so all of this is fixed for good.
describe("the lock's format", () => {
  /** The start of the token of the script's main thread, worked out without huelog. */
  const SIGNATURE = `
    const born = text('/proc/self/stat').split(') ').pop().split(' ')[19];
    const place = text('/proc/sys/kernel/random/boot_id') + fs.readlinkSync('/proc/self/ns/pid');
    const scope = require('node:crypto').createHash('sha256').update(place).digest('hex').slice(0, 12);
    const signature = [process.pid, born, scope, ''].join('-');`;

  onLinux('is a hidden link, or else a file, that names the thread', async () => {
    const { shown } = await runWell(`${SIGNATURE}
      onRename(() => {
        for (const name of fs.readdirSync('.').filter((name) => name.endsWith('lock'))) {
          const isLink = fs.lstatSync(name).isSymbolicLink();
          const token = isLink ? fs.readlinkSync(name) : text(name);
          show([name, isLink, token.startsWith(signature) && /^[0-9a-z]+$/.test(token.slice(signature.length))]);
        }
      });
      const rotate = (options) => {
        const log = open({ maxsize: 2, tailable: true, ...options });
        log.error('a'); log.error('b');
        return log.flush();
      };
      await rotate({ zippedArchive: true });
      ${NO_LINKS}
      await rotate({ filename: 'other.log' });`);
    expect(shown).toEqual([
      ['.app.log.lock', true, true],
      ['.app.log.gzip-lock', true, true],
      ['.app.log.lock', true, true],
      ['.other.log.lock', false, true],
    ]);
  });

  onLinux('is obeyed in both forms while its holder lives, and taken when it is dead', async () => {
    const { files } = await run(`${SIGNATURE}
      // So that a second of waiting passes in a few looks at the clock.
      let ticks = 0;
      performance.now = () => (ticks += 50);
      const tokens = { live: signature + 'z', dead: [process.pid, 1, scope, 'z'].join('-') };
      for (const [state, token] of Object.entries(tokens)) {
        fs.symlinkSync(token, '.' + state + '-link.lock');
        fs.writeFileSync('.' + state + '-file.lock', token);
        for (const form of ['-link', '-file']) {
          const log = open({ filename: state + form, maxsize: 2 });
          log.error('a'); log.error('b');
        }
      }`);
    expect(files).toEqual({
      '.live-link.lock': '(link)',
      '.live-file.lock': expect.any(String),
      'live-link': 'a\nb\n',
      'live-file': 'a\nb\n',
      'dead-link': 'a\n',
      'dead-link1': 'b\n',
      'dead-file': 'a\n',
      'dead-file1': 'b\n',
    });
  });

  test('may change from one form to the other while it is read', async () => {
    const { files } = await runWell(`
      const log = open({ maxsize: 2 });
      log.error('a');
      fs.symlinkSync('1-1-elsewhere-0', '.app.log.lock');
      const { readlinkSync } = fs;
      fs.readlinkSync = (name) => {
        fs.readlinkSync = readlinkSync;
        fs.unlinkSync(name);
        fs.writeFileSync(name, '1--elsewhere-0');
        fs.utimesSync(name, 1e9, 1e9);
        return readlinkSync(name);
      };
      log.error('b');`);
    expect(files).toEqual({ 'app.log': 'a\n', 'app1.log': 'b\n' });
  });
});

describe("Windows' passing errors", () => {
  test.each(['EPERM', 'EBUSY'])('%s from any call costs nothing', async (code) => {
    const { files } = await runWell(`${NO_LINKS}
      const busy = () => Object.assign(new Error('busy'), { code: '${code}' });
      // Each call fails twice before it works.
      const disturb = (owner, call) => {
        const real = owner[call];
        let calls = 0;
        owner[call] = (...args) => {
          if (/app\\d?\\.log/.test(args[0]) && ++calls % 3) throw busy();
          return real(...args);
        };
      };
      for (const call of ['openSync', 'statSync', 'lstatSync', 'renameSync', 'unlinkSync', 'utimesSync'])
        disturb(fs, call);
      disturb(fs.promises, 'open');
      const log = open({ maxsize: 2, tailable: true, maxFiles: 3, zippedArchive: true });
      for (const letter of 'abcd') log.error(letter);`);
    expect(files).toEqual({ 'app.log': 'd\n', 'app1.log.gz': 'c\n', 'app2.log.gz': 'b\n' });
  });

  test('a file that stays busy is waited for once, and rotated when it is free', async () => {
    const { files, stderr, shown } = await run(`
      let tries = 0;
      const free = onRename(() => { tries++; throw Object.assign(new Error('busy'), { code: 'EBUSY' }); });
      Atomics.wait = () => {};
      const log = open({ maxsize: 2, tailable: true });
      log.error('a'); log.error('b');
      tries = 0; skip(1000); log.error('c');
      show(tries);
      free(); skip(1000); log.error('d');`);
    expect([shown, files]).toEqual([[1], { 'app.log': 'd\n', 'app1.log': 'a\nb\nc\n' }]);
    expect(linesOf(stderr)).toEqual([expect.stringContaining('cannot rotate')]);
  });

  test('a lock that could not be removed does not hold up its own process', async () => {
    const { files } = await runWell(`
      const log = open({ maxsize: 2 });
      const { unlinkSync } = fs;
      fs.unlinkSync = () => { throw Object.assign(new Error('busy'), { code: 'EBUSY' }); };
      Atomics.wait = () => {};
      log.error('a');
      fs.unlinkSync = unlinkSync;
      log.error('b');`);
    expect(files).toEqual({ 'app.log': 'a\n', 'app1.log': 'b\n' });
  });
});
