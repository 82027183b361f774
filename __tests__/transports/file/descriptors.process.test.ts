import { linesOf, read } from '../../support/files';
import { saveScript, start } from '../../support/process';
import { begin, filesIn, program, run } from './support';

const onLinux = process.platform === 'linux' ? test : test.skip;

const NAMES = ['/dev/stdout', '/dev/fd/1', '/proc/self/fd/1', 'link.log', '/dev/stderr'];
const EVERY_NAME = `
  fs.symlinkSync('/dev/stdout', 'link.log');
  for (const filename of ${JSON.stringify(NAMES)}) {
    const log = open({ filename, mode: 'w', maxsize: 1 });
    log.error(filename); log.error('again'); log.close();
    console.log('own');
  }`;
const EXPECTED = NAMES.flatMap((name) => [name, 'again', 'own']);

const inShell = (command, body) =>
  start('sh', ['-c', command, process.execPath, saveScript(program(body))]).done;

onLinux('the names of stdout and stderr work where those are sockets', async () => {
  const { stdout, stderr } = await begin(EVERY_NAME).done;
  expect(linesOf(stdout)).toEqual(EXPECTED.toSpliced(-3, 2));
  expect(stderr).toBe('/dev/stderr\nagain\n');
});

onLinux('and where they are a file, which is not emptied, overwritten or rotated', async () => {
  const { cwd } = await inShell('(echo before; "$0" "$1") >out 2>&1', EVERY_NAME);
  expect(filesIn(cwd)).toEqual({
    'link.log': '(link)',
    out: ['before', ...EXPECTED, ''].join('\n'),
  });
});

onLinux('a reader that has had enough brings no complaint, and the drops are counted', async () => {
  const { stdout, stderr, cwd } = await inShell(
    '"$0" "$1" | head -n 1',
    `const log = open({ filename: '/dev/stdout' });
     while (file.dropped < 3) log.error('line');
     log.on('error', (error) => fs.writeFileSync('heard', error.message));
     fs.writeFileSync('result', JSON.stringify((await log.flush()).unfinished));`,
  );
  expect([stdout, stderr]).toEqual(['line\n', '']);
  expect(read(cwd, 'heard')).toBe('dropped 3 records: the reader has gone');
  expect(JSON.parse(read(cwd, 'result'))).toEqual([{ transport: 'file', pending: 0, dropped: 3 }]);
});

onLinux('what gets the number of a closed descriptor does not get the log', async () => {
  const { files, shown } = await run(`
    const fd = fs.openSync('mine', 'w');
    const log = open({ filename: '/dev/fd/' + fd }).on('error', (error) => show(error.code));
    log.error('one');
    fs.closeSync(fd);
    show(fs.openSync('other', 'w') === fd);
    log.error('two');`);
  expect(files).toEqual({ mine: 'one\n', other: '' });
  expect(shown).toEqual([true, 'EBADF', 'EBADF']);
});
