import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { linesOf, tempDir } from '../support/files';
import { packageHome, runScript, start } from '../support/process';

const REGISTER = 'huelog/winston/register';
const WINSTON = path.dirname(require.resolve('winston/package.json'));

function save(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

/** A project with huelog installed, and a package `framework` that has a winston of its own. */
function project(files) {
  const cwd = tempDir();
  for (const name of ['package.json', 'dist'])
    fs.cpSync(path.join(packageHome, name), path.join(cwd, 'node_modules/huelog', name), {
      recursive: true,
    });
  for (const name of ['package.json', 'lib'])
    fs.cpSync(
      path.join(WINSTON, name),
      path.join(cwd, 'node_modules/framework/node_modules/winston', name),
      { recursive: true },
    );
  save(cwd, {
    'package.json': '{}',
    'node_modules/framework/index.js': 'module.exports = (name) => require(name);',
    ...files,
  });
  return cwd;
}

async function outputIn(cwd, ...args) {
  const { stdout, stderr, code } = await start(process.execPath, args, { cwd }).done;
  expect([stderr, code]).toEqual(['', 0]);
  return linesOf(stdout);
}

describe(REGISTER, () => {
  test.concurrent(
    'works beside a loader that gives Node the source of CommonJS files',
    async () => {
      const cwd = project({
        'hooks.mjs': `
        import { readFile } from 'node:fs/promises';
        export async function load(url, context, next) {
          const loaded = await next(url, context);
          if (loaded.format === 'commonjs') loaded.source ??= await readFile(new URL(url));
          return loaded;
        }`,
        'loader.mjs': `(await import('node:module')).register('./hooks.mjs', import.meta.url);`,
        'main.mjs': `import winston from 'winston'; console.log(typeof winston.withContext);`,
      });
      const args = ['--no-deprecation', '--import', './loader.mjs', '-r', REGISTER, 'main.mjs'];
      expect(await outputIn(cwd, ...args)).toEqual(['function']);
    },
  );

  test.concurrent.each(['-r', '--import'])('with %s, all of winston 3 is huelog', async (flag) => {
    const cwd = project({
      'node_modules/framework/esm.mjs': "export { createLogger } from 'winston';",
      'node_modules/old/index.js': "module.exports = require('winston');",
      'node_modules/old/node_modules/winston/package.json':
        '{ "name": "winston", "version": "2.4.7", "main": "lib/winston" }',
      'node_modules/old/node_modules/winston/lib/winston.js': "exports.version = '2.4.7';",
      'main.mjs': `
        import { createRequire } from 'node:module';
        import winston, { createLogger, transports } from 'winston';
        import { createLogger as nested } from 'framework/esm.mjs';
        import ours from 'huelog/winston';
        import { transports as own } from 'huelog';
        import { Syslog } from 'winston-syslog';
        import Daily from 'winston-daily-rotate-file';
        const require = createRequire(import.meta.url);
        const checks = {
          byDefault: winston === ours,
          named: createLogger === ours.createLogger && nested === createLogger,
          syslog: transports.Syslog === Syslog && own.Syslog !== Syslog,
          daily: transports.DailyRotateFile === Daily && own.DailyRotateFile === Daily,
          old: require('old').version === '2.4.7',
        };
        for (const [where, load] of Object.entries({ top: require, nested: require('framework') })) {
          const deep = (name) => load('winston/lib/winston/' + name);
          checks[where] = load('winston') === ours;
          checks[where + 'Deep'] = deep('transports') === transports && deep('transports/file') === transports.File &&
            deep('create-logger') === createLogger && deep('config') === ours.config &&
            createLogger() instanceof deep('logger') && 'warn' in deep('common') && transports.Http.name === 'Http';
        }
        console.log(Object.keys(checks).filter((name) => checks[name]).join(' '));`,
    });
    expect(await outputIn(cwd, flag, REGISTER, 'main.mjs')).toEqual([
      'byDefault named syslog daily old top topDeep nested nestedDeep',
    ]);
  });

  test.concurrent("wrappers on winston's class file see what they see without it", async () => {
    const cwd = project({
      'main.js': `
        const { createLogger, transports } = require('winston');
        const Logger = require('winston/lib/winston/logger');
        for (const name of ['configure', 'add', 'log', 'write', '_transform', 'child', 'remove']) {
          const inner = Logger.prototype[name];
          Logger.prototype[name] = function (...args) {
            console.log(name);
            return inner.apply(this, args);
          };
        }
        class Own extends Logger {}
        for (const make of [createLogger, (options) => new Logger(options), (options) => new Own(options)]) {
          const out = new transports.Console();
          const log = make({ transports: [out] });
          log.log('info', 'a', { n: 1 });
          log.child({ id: 1 }).log('warn', 'b');
          console.log(log instanceof Logger, log instanceof Own, log.remove(out).transports.length);
        }`,
    });
    const expected = await outputIn(cwd, 'main.js');
    expect(expected).toContain('_transform');
    expect(await outputIn(cwd, '-r', REGISTER, 'main.js')).toEqual(expected);
  });

  test.concurrent(
    "nest-winston's forRoot and express-winston's transports use huelog",
    async () => {
      const { stdout, stderr } = await runScript(
        `require('reflect-metadata');
      const winston = require('winston');
      const { NestFactory } = require('@nestjs/core');
      const { WinstonModule, WINSTON_MODULE_NEST_PROVIDER } = require('nest-winston');
      const format = winston.format.printf((info) => [info.message, info.password, info.job].join('|'));
      (async () => {
        const module = WinstonModule.forRoot({ format, redact: ['password'], transports: [new winston.transports.Console()] });
        const nest = await NestFactory.createApplicationContext(module, { logger: false });
        nest.get(WINSTON_MODULE_NEST_PROVIDER).log({ message: 'from nest', password: 'secret' });
        await nest.close();

        const app = require('express')();
        app.use(require('express-winston').logger({ format, transports: [new winston.transports.Console()] }));
        app.get('/', (req, res) => winston.withContext({ job: 7 }, () => res.end()));
        const server = app.listen(0, '127.0.0.1', () =>
          require('http').get({ host: '127.0.0.1', port: server.address().port, agent: false }, (res) => {
            res.resume();
            server.close();
          }));
      })();`,
        { nodeArgs: ['-r', path.join(packageHome, 'dist/winston-register.js')] },
      );
      expect([stdout, stderr]).toEqual(['from nest|[REDACTED]|\nHTTP GET /||7\n', '']);
    },
  );
});

describe("a plug-in's class", () => {
  test.concurrent('wins in huelog/winston, whichever winston it found', async () => {
    const cwd = project({
      'main.js': `
        const { transports, createLogger } = require('huelog/winston');
        const own = require('huelog').transports;
        console.log(transports.Syslog === own.Syslog, 'Loki' in transports);
        const { Syslog } = require('winston-syslog');
        const data = createLogger({ transports: [{ type: 'syslog', host: '127.0.0.1', port: 9 }] });
        console.log(transports.Syslog === Syslog, data.transports[0] instanceof own.Syslog, own.Syslog === Syslog);
        require('framework')('winston').transports.Loki = class Loki {};
        console.log(transports.Loki.name, own.Loki.name, 'Loki' in transports);`,
    });
    expect(await outputIn(cwd, 'main.js')).toEqual([
      'true false',
      'true true false',
      'Loki Loki true',
    ]);
  });

  test.concurrent('is found in a bundle that another copy of huelog serves', async () => {
    const cwd = project({
      'route.js': `const { Syslog } = require('winston-syslog');
        console.log(require('huelog/winston').transports.Syslog === Syslog);`,
      'main.js': "require('huelog/winston'); require('./bundle');",
    });
    const bundling = { absWorkingDir: cwd, bundle: true, platform: 'node', logLevel: 'error' };
    buildSync({ ...bundling, entryPoints: ['route.js'], outfile: 'bundle.js' });
    expect(await outputIn(cwd, 'main.js')).toEqual(['true']);
  });
});

describe('where winston is mapped or mocked', () => {
  test.concurrent.each([
    [
      'esbuild',
      "require('esbuild').buildSync({ entryPoints: ['app.js'], bundle: true, platform: 'node', alias, outfile: 'dist/main.js' }); run()",
    ],
    [
      'webpack',
      "require('webpack')({ mode: 'none', target: 'node', entry: './app.js', resolve: { alias } }, (_, stats) => run(process.stderr.write(stats.compilation.errors.join())))",
    ],
  ])('an alias of %s gives huelog', async (_, build) => {
    const cwd = project({
      'app.js': `const winston = require('winston');
        require('./plug-in');
        const { transports, withContext, version } = winston;
        const log = winston.createLogger({ transports: [new transports.Console()] });
        withContext({ has: transports.Loki.name }, () => log.info(version));`,
      'plug-in.js': `require('winston/lib/winston/transports').Loki = class Loki {};`,
      'build.js': `const alias = { winston: 'huelog/winston' };
        const run = () => require('./dist/main.js');
        ${build}`,
    });
    const { version } = require('winston/package.json');
    expect(await outputIn(cwd, 'build.js')).toEqual([
      `{"has":"Loki","level":"info","message":"${version}"}`,
    ]);
  });

  test.concurrent('huelog works under jest', async () => {
    const works = (name) => `test('logs', () => {
      const winston = require('${name}');
      const lines = [];
      const transport = new winston.transports.Console({ log: (info, next) => next(void lines.push(info.id)) });
      winston.withContext({ id: 7 }, () => winston.createLogger({ transports: [transport] }).info('a'));
      expect(lines).toEqual([7]);
    });`;
    const projects = [
      { testMatch: ['**/mocked/*.js'] },
      { testMatch: ['**/mapped/*.js'], moduleNameMapper: { '^winston$': 'huelog/winston' } },
    ].map((one) => ({ ...one, transform: {}, cacheDirectory: '<rootDir>/cache' }));
    const cwd = project({
      'jest.config.json': JSON.stringify({ projects }),
      'mocked/factory.js': `jest.mock('winston', () => ({ format: {} })); ${works('huelog/winston')}`,
      'mocked/automatic.js': `jest.mock('winston'); require('winston'); ${works('huelog/winston')}`,
      'mocked/replaced.js': `jest.mock('winston', () => require('huelog/winston')); ${works('winston')}`,
      'mapped/plain.js': works('winston'),
      'mapped/automatic.js': `jest.mock('winston');
        test('is a mock', () => {
          const { createLogger, transports } = require('winston');
          new transports.File({ filename: 'logs/a.log' });
          expect([createLogger, transports.File].every(jest.isMockFunction)).toBe(true);
        });`,
    });
    const args = [require.resolve('jest/bin/jest'), '--runInBand', '--no-watchman'];
    const { stderr } = await start(process.execPath, args, { cwd }).done;
    expect(stderr).toMatch(/Tests: +5 passed, 5 total/);
  });
});
