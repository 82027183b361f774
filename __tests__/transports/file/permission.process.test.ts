import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { linesOf } from '../../support/files';
import { packageHome } from '../../support/process';
import { allLines, begin, filesIn, numbered, run, runAlone } from './support';

const FLAG = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';

const folders = [];
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true })));

/** A new folder, and a Node that may load its code and use `access` in that folder. */
function confined(access, { read = true } = {}) {
  // Not in the package's folder, all of which is readable.
  const cwd = fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/logs-`));
  folders.push(cwd);
  const modules = fs.readlinkSync(`${packageHome}/node_modules`);
  const code = new Set([packageHome, modules, fs.realpathSync(modules)]);
  const grants = [...code, ...(read ? [cwd + access] : [])].map(
    (path) => `--allow-fs-read=${path}`,
  );
  return { cwd, nodeArgs: ['--no-warnings', FLAG, ...grants, `--allow-fs-write=${cwd}${access}`] };
}

test('with the folder alone, every naming rotates, compresses and deletes', async () => {
  const { files } = await runAlone(
    `for (const options of [
       { filename: 'counted', maxsize: 2 },
       { filename: 'shifted', maxsize: 2, tailable: true },
       { filename: 'labelled', maxsize: 2, rotationFormat: () => '-x' },
       { filename: 'dated', when: 'daily' },
     ]) {
       const log = open({ ...options, lazy: true, maxFiles: 2, zippedArchive: true });
       for (const day of [1, 2, 3]) { setClock('2025-03-0' + day); log.error(String(day)); }
       await log.flush();
     }
     setClock('2025-03-04');
     open({ filename: 'dated', when: 'daily' }).info('4');`,
    confined(''),
  );
  expect(files).toEqual({
    'counted1.gz': '2\n',
    counted2: '3\n',
    'shifted1.gz': '2\n',
    shifted: '3\n',
    'labelled-x.gz': '2\n',
    'labelled-x.1': '3\n',
    'dated.2025-03-02.gz': '2\n',
    'dated.2025-03-03': '3\n',
    dated: '4\n',
  });
});

test('a plain file needs only leave to write it, and is opened once', async () => {
  const { files, shown } = await runAlone(
    `const log = open();
     file.on('open', show);
     log.error('one'); skip(20); log.error('two');`,
    confined('/app.log', { read: false }),
  );
  expect([files, shown]).toEqual([{ 'app.log': 'one\ntwo\n' }, ['app.log']]);
});

test('a rotating file without its folder is written, with advice', async () => {
  const options = confined('/app.log');
  const { files, stderr } = await run(
    `const log = open({ maxsize: 2 }); log.info('a'); log.info('b');`,
    options,
  );
  expect(files).toEqual({ 'app.log': 'a\nb\n' });
  expect(linesOf(stderr)).toEqual([
    expect.stringContaining(`allow reading and writing ${options.cwd}/*`),
  ]);
});

test('a confined process shares a file with one that is not', async () => {
  const options = confined('');
  const writer = (id) => `
    const log = open({ maxsize: 500, tailable: true, zippedArchive: true });
    fs.writeFileSync('ready-${id}', '');
    await until(() => fs.existsSync('ready-a') && fs.existsSync('ready-b'));
    for (let n = 0; n < 1000; n++) log.warn('${id}' + n);`;
  const writers = [begin(writer('a'), options), begin(writer('b'), { cwd: options.cwd })];
  for (const { done } of writers) expect(await done).toMatchObject({ stderr: '', code: 0 });
  const files = filesIn(options.cwd);
  expect(allLines(files)).toEqual([...numbered('a', 1000), ...numbered('b', 1000)].sort());
  expect(Object.values(files).filter((text) => text.length > 500)).toEqual([]);
});

test('the lock of a confined process that was killed is taken without a report', async () => {
  const options = confined('');
  const log = `const log = open({ maxsize: 2, tailable: true });`;
  await begin(`onRename(die); ${log} log.error('a'); log.error('b');`, options).done;
  const { files } = await runAlone(`${log} log.info('c');`, options);
  expect(files).toEqual({ 'app.log': 'c\n', 'app1.log': 'a\n' });
});
