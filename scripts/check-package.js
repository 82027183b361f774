// Tries the package as a new user would: installed in empty folders, from the tarball and from git.
const assert = require('node:assert');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { promisify } = require('node:util');
const { startMailServer } = require('../examples/shop/mail-server');
const { checkBundlers } = require('./check-bundlers');
const sql = require('./check-sql');

const root = path.join(__dirname, '..');
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'huelog-package-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

const tool = (name) => path.join(root, 'node_modules', '.bin', name);
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(HUELOG_|FORCE_COLOR$|CLICOLOR_FORCE$|DATABASE_URL$|npm_(package|lifecycle|config_local))/.test(
        name,
      ),
  ),
);
// Bun would otherwise upload a report if it crashed.
env.DO_NOT_TRACK = '1';

const BUN = 'bun@1.5.0';
/** The first and the last of the major version before the one that builds the package. */
const OLDER_TYPESCRIPTS = ['5.0', '5.9'];

async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`, {
      cause: error,
    });
  }
}

const mainJob = (port) => `async function main() {
  const db = getLogger('shop.db');
  const log = createLogger({
    name: 'shop',
    level: 'profile',
    transports: [
      { type: 'console' },
      { type: 'file', filename: 'logs/shop.log', level: 'debug', maxsize: 100000 },
      { type: 'smtp', host: '127.0.0.1', port: ${port}, from: 'shop@example.com', to: 'ops@example.com' },
    ],
  });
  db.query('SELECT * FROM orders', { rows: 3 });
  log.child('cart').profile('priced in %d ms', 12);
  log.child({ requestId: 7 }).email('payment provider is down');
  await log.flush();
}
`;

const EXPECTED = `[QUERY    TIME] shop.db: SELECT * FROM orders rows=3
[PROFILE  TIME] shop.cart: priced in 12 ms
[EMAIL    TIME] shop: payment provider is down requestId=7
`;
const withoutTimes = (text) => text.replace(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}/g, 'TIME');

const REQUIRE = "const { createLogger, getLogger } = require('huelog');\n";
const IMPORT = "import { createLogger, getLogger } from 'huelog';\n";
const IMPORT_DEFAULTS = `import huelog from 'huelog';
import winston, { format } from 'huelog/winston';
import testing, { captureLogs } from 'huelog/testing';
const { createLogger, getLogger } = huelog;
if (winston.format !== format || testing.captureLogs !== captureLogs) throw new Error('the default import differs');
`;

const MOCKING = `test('it can be mocked', () => {
  expect(jest.isMockFunction(jest.createMockFromModule('huelog').createLogger)).toBe(true);
  expect(jest.spyOn(require('huelog'), 'getLogger')).toBe(require('huelog').getLogger);
});`;

/** Each way to use the package. It returns what the main job printed. */
function uses(folder, job) {
  const save = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  const node = (name, text) => (save(name, text), run(folder, process.execPath, name));
  return {
    'a CommonJS script': () => node('script.cjs', `${REQUIRE}${job}main();`),
    'an ES module with named imports': () => node('named.mjs', `${IMPORT}${job}await main();`),
    'an ES module with default imports': () =>
      node('default.mjs', `${IMPORT_DEFAULTS}${job}await main();`),
    async 'a strict TypeScript project'() {
      save('typed.ts', `${IMPORT}${job}void main();`);
      save('typed-module.mts', `${IMPORT_DEFAULTS}${job}await main();`);
      const compilerOptions = { strict: true, module: 'node20', target: 'es2022', types: ['node'] };
      save(
        'tsconfig.json',
        JSON.stringify({ compilerOptions, files: ['typed.ts', 'typed-module.mts'] }),
      );
      await run(folder, tool('tsc'));
      return run(folder, process.execPath, 'typed.js');
    },
    'a jest suite'() {
      save('job.test.js', `${REQUIRE}${job}test('the main job', main);\n${MOCKING}`);
      return run(folder, tool('jest'), '--runInBand');
    },
    async 'an esbuild bundle'() {
      // Out of reach of node_modules, so that the bundle must hold all that it needs.
      const outfile = path.join(scratch, 'bundle.js');
      save('bundled.js', `${IMPORT}${job}main();`);
      await run(
        folder,
        tool('esbuild'),
        'bundled.js',
        '--bundle',
        '--minify',
        '--platform=node',
        `--outfile=${outfile}`,
      );
      return run(folder, process.execPath, outfile);
    },
  };
}

let passed = 0;
function pass(what) {
  passed++;
  console.log(`ok ${what}`);
}

/** Installs packages in an empty folder, and returns that. */
async function install(name, ...packages) {
  const folder = path.join(scratch, name);
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  await run(folder, 'npm', 'install', '--no-audit', '--no-fund', '@types/node@20', ...packages);
  return folder;
}

/** Checks what the main job printed, wrote and mailed, and clears the way for the next. */
function checkJob(what, printed, folder, { mails }) {
  assert.equal(withoutTimes(printed), EXPECTED, what);
  assert.equal(withoutTimes(fs.readFileSync(path.join(folder, 'logs/shop.log'), 'utf8')), EXPECTED);
  assert.deepEqual(
    mails.splice(0).map(({ subject }) => subject),
    ['[EMAIL] shop: payment provider is down'],
  );
  fs.rmSync(path.join(folder, 'logs'), { recursive: true });
  pass(what);
}

async function tryBun(folder, mailServer) {
  const job = mainJob(mailServer.port);
  const programs = {
    'bun.cjs': `${REQUIRE}${job}main();`,
    'bun.ts': `${IMPORT_DEFAULTS}${job}await main();`,
  };
  for (const [name, text] of Object.entries(programs)) {
    fs.writeFileSync(path.join(folder, name), text);
    const printed = await run(folder, path.join(folder, 'node_modules/.bin/bun'), name);
    checkJob(`Bun: ${name}`, printed, folder, mailServer);
  }
}

/** The declarations of every entry point, with neither `esModuleInterop` nor `skipLibCheck`. */
async function tryOlderTypeScripts(folder) {
  const program = `import * as huelog from 'huelog';
    import * as winston from 'huelog/winston';
    import 'huelog/winston/register';
    import { requestLogger } from 'huelog/http';
    import { nestLogger } from 'huelog/nest';
    import { captureLogs } from 'huelog/testing';
    class Own extends winston.Transport {}
    const logger = huelog.createLogger({ transports: [new Own({ level: 'info' })] });
    export const all = [requestLogger({ logger }), nestLogger(winston.createLogger()), captureLogs(logger)];`;
  fs.writeFileSync(path.join(folder, 'older.ts'), program);
  const flags = '--strict --noEmit --types node --module commonjs --target es2020'.split(' ');
  for (const version of OLDER_TYPESCRIPTS) {
    const tsc = `node_modules/typescript-${version}/bin/tsc`;
    await run(folder, process.execPath, tsc, ...flags, 'older.ts');
    pass(`TypeScript ${version}`);
  }
}

async function tryInstalled(folder, mailServer) {
  const name = path.basename(folder);
  for (const [use, attempt] of Object.entries(uses(folder, mainJob(mailServer.port))))
    checkJob(`${name}: ${use}`, await attempt(), folder, mailServer);
  fs.writeFileSync(path.join(folder, 'logging.yaml'), 'version: 1\nroot: { level: debug }\n');
  assert.match(
    await run(folder, path.join(folder, 'node_modules/.bin/huelog'), 'check', 'logging.yaml'),
    /debug/i,
  );
  assert.match(
    await run(
      folder,
      process.execPath,
      '-r',
      'huelog/register',
      '-p',
      "require('huelog/config.schema.json').$schema",
    ),
    /json-schema/,
  );
  pass(`${name}: the command, huelog/register and the schema`);
}

async function main() {
  const output = await run(
    root,
    'npm',
    'pack',
    '--json',
    '--silent',
    '--pack-destination',
    scratch,
  );
  const [{ filename, files }] = JSON.parse(output);
  const tarball = path.join(scratch, filename);
  const strays = files.filter(
    (file) =>
      !/^(dist\/.*\.(js|d\.ts|json)|dist\/LICENSE-.*|package\.json|README\.md|CHANGELOG\.md|LICENSE)$/.test(
        file.path,
      ),
  );
  assert.deepEqual(strays, []);
  pass('the tarball holds only what users need');
  await run(root, tool('publint'), 'run', tarball, '--strict');
  pass('publint');
  await run(root, tool('attw'), tarball, '--exclude-entrypoints', 'config.schema.json');
  pass('arethetypeswrong');

  const mailServer = await startMailServer();
  // This download runs beside the checks that do not need it.
  const typescripts = OLDER_TYPESCRIPTS.map((one) => `typescript-${one}@npm:typescript@${one}`);
  const others = [BUN, ...sql.PACKAGES, ...typescripts];
  const withOthers = install('others', tarball, ...others, '--legacy-peer-deps');
  try {
    const folder = await install('tarball', tarball);
    await tryInstalled(folder, mailServer);
    await checkBundlers(folder, mailServer, { run, pass });
    await tryInstalled(await install('git', `git+file://${root}`), mailServer);
    await tryBun(await withOthers, mailServer);
    await tryOlderTypeScripts(await withOthers);
    await sql.checkSql(await withOthers, { run, tool, pass });
  } finally {
    mailServer.close();
    await withOthers;
  }
  console.log(`${passed} passed, 0 failed`);
}

main();
