import { packageHome, runScript } from '../support/process';
import { screen } from '../support/screen';
import { save } from './support';

const run = (source, env, nodeArgs = []) =>
  runScript(`Date.now = () => 1766239387125; const log = require('huelog'); ${source}`, {
    env,
    nodeArgs,
  });

const DEFAULT_LINE = '[INFO     2025-12-20 14:03:07.125]: one\n';

test.concurrent('HUELOG_LEVEL beats the levels of a config, by logger too', async () => {
  const { stdout } = await run(
    `log.dictConfig({ root: { level: 'debug' }, loggers: { 'shop.db': { level: 'error' } } });
    for (const name of ['shop', 'shop.db']) log.getLogger(name).debug('d').warn('w');`,
    { HUELOG_LEVEL: 'warn,shop.db=DEBUG', HUELOG_FORMAT: '%(name)s %(message)s' },
  );
  expect(stdout).toBe('shop w\nshop.db d\nshop.db w\n');
});

test.concurrent("HUELOG_LEVEL beats install's level, beside a file too", async () => {
  const { stderr } = await run(
    `log.basicConfig({ filename: 'a.log' });
    log.install({ level: 'error', format: '%(message)s' });
    log.debug('one');`,
    { HUELOG_LEVEL: 'debug' },
  );
  expect(stderr).toBe('one\n');
});

test.concurrent.each([
  [
    '',
    { HUELOG_FORMAT: 'json' },
    /^\{"timestamp":"2025-12-20T14:03:07.125Z","level":"info","message":"one"\}\n$/,
  ],
  ['', { HUELOG_FORMAT: 'verbose' }, /^\[root - INFO .* \(P:\d+ - T:0\)\]: one\n$/],
  [
    'log.install();',
    { HUELOG_FORMAT: '{asctime} {message}', HUELOG_DATE_FORMAT: '%H:%M' },
    /^14:03 one\n$/,
  ],
  ['log.basicConfig();', { HUELOG_FORMAT: 'json' }, /^\{.*"message":"one"\}\n$/],
  ['log.basicConfig({ format: "%(message)s" });', { HUELOG_FORMAT: 'json' }, /^one\n$/],
])('after %j, %j sets the line', async (setup, env, line) => {
  const { stdout, stderr } = await run(`${setup} log.info('one');`, env);
  expect(stdout + stderr).toMatch(line);
});

test.concurrent('the two style variables colour the line', async () => {
  const { stderr } = await run(
    `log.install({ format: '%(name)s:  %(message)s' }); log.fatal('one');`,
    {
      FORCE_COLOR: '1',
      HUELOG_LEVEL_STYLES: 'debug=green;critical=cyan,bold',
      HUELOG_FIELD_STYLES: 'name=yellow',
    },
  );
  expect((await screen(stderr)).runs).toEqual([
    [
      ['root:', 'fg=3'],
      ['  ', ''],
      ['one', 'bold fg=6'],
    ],
  ]);
});

test.concurrent.each([
  ['HUELOG_LEVEL', 'loud'],
  ['HUELOG_FORMAT', '%(message'],
  ['HUELOG_DATE_FORMAT', '%Q'],
  ['HUELOG_LEVEL_STYLES', 'info=gren'],
  ['HUELOG_FIELD_STYLES', 'green'],
  ['HUELOG_CONFIG', 'none.yaml'],
])('a bad %s gives one warning and the default', async (name, value) => {
  const { stdout, stderr } = await run(
    `require('huelog/register'); log.info('one'); log.info('one');`,
    { [name]: value },
  );
  expect(stdout).toBe(DEFAULT_LINE.repeat(2));
  expect(stderr).toMatch(new RegExp(`^huelog: ignored ${name}: .*\n$`));
});

test.concurrent.each(['--require', '--import'])(
  '%s huelog/register applies HUELOG_CONFIG',
  async (flag) => {
    const file = save(
      'a.yaml',
      'handlers: {out: {class: logging.StreamHandler}}\nroot: {handlers: [out]}',
    );
    const { stdout, stderr } = await runScript(`require('huelog').info('one');`, {
      env: { HUELOG_CONFIG: file },
      nodeArgs: [flag, 'huelog/register'],
      cwd: packageHome,
    });
    expect([stdout, stderr]).toEqual(['', 'one\n']);
  },
);

test.concurrent('importing huelog loads no parser, and nor does a dict', async () => {
  const { stdout } = await run(`
    const show = (pattern) => console.log(Object.keys(require.cache).filter((file) => pattern.test(file)).join(' '));
    show(/node_modules.(yaml|jsonc-parser|chardet)/);
    log.dictConfig({});
    show(/node_modules.(yaml|jsonc-parser|chardet)/);`);
  expect(stdout).toBe('\n\n');
});
