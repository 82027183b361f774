// Part of the package check: builds one program in each way that docs/bundlers.md gives, and runs it.
const assert = require('node:assert');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');

// It uses packages and modules that huelog loads only on demand, as a bundler could miss those.
const PROGRAM = `import { fileConfig, getLogger, gradient, parseMarkup, shutdown, styled, visibleWidth, withContext } from 'huelog';
import winston from 'huelog/winston';

fileConfig('bundled.json');
fileConfig('bundled.yaml');
withContext({ id: 7 }, () => getLogger('shop').email('down', { width: visibleWidth(styled(parseMarkup('<b>日本</b>'), gradient(50))) }));
const { combine, colorize, simple } = winston.format;
winston.createLogger({ format: combine(colorize(), simple()), transports: [new winston.transports.Console()] }).info('up');
shutdown();
`;

const configFor = (port) => `formatters:
  dated: { format: '%(asctime)s %(message)s %(meta)s', datefmt: '%A' }
handlers:
  out: { type: console, formatter: dated }
  mail: { type: smtp, host: 127.0.0.1, port: ${port}, from: shop@example.com, to: ops@example.com }
  file: { type: file, filename: bundled.log, maxsize: 1MB, zippedArchive: true }
root: { handlers: [out, mail, file] }
`;

function bannerOfDocs() {
  const page = fs.readFileSync(path.join(__dirname, '..', 'docs', 'bundlers.md'), 'utf8');
  return /--banner:js="(.*)"/.exec(page)[1];
}

/** Each builds `entry` into `file`, and returns its errors and warnings. */
const BUILDS = {
  async 'webpack.cjs'(entry, file) {
    const output = { path: path.dirname(file), filename: path.basename(file) };
    const webpack = promisify(require('webpack'));
    const stats = await webpack({ target: 'node', mode: 'production', entry, output });
    return [...stats.compilation.errors, ...stats.compilation.warnings];
  },
  'esbuild.cjs': (entry, file) => esbuild(entry, file, {}),
  'esbuild.mjs': (entry, file) =>
    esbuild(entry, file, { format: 'esm', banner: { js: bannerOfDocs() } }),
};

async function esbuild(entry, outfile, options) {
  const usual = { entryPoints: [entry], outfile, bundle: true, minify: true, platform: 'node' };
  return (await require('esbuild').build({ ...usual, ...options })).warnings;
}

/** `folder` has huelog installed. */
async function checkBundlers(folder, { port, mails }, { run, pass }) {
  const entry = path.join(folder, 'bundled.mjs');
  fs.writeFileSync(entry, PROGRAM);
  fs.writeFileSync(path.join(folder, 'bundled.yaml'), configFor(port));
  fs.writeFileSync(path.join(folder, 'bundled.json'), '{ "root": {}, /* a comment */ }');
  for (const [name, build] of Object.entries(BUILDS)) {
    // Out of reach of node_modules, so that the bundle must hold all that it needs.
    const file = path.join(folder, '..', 'bundles', name);
    assert.deepEqual(
      (await build(entry, file)).map(({ message, text }) => message ?? text),
      [],
      name,
    );
    const printed = await run(folder, process.execPath, file);
    assert.match(printed, /^\w+day down id=7 width=4\ninfo: up\n$/, name);
    assert.deepEqual(
      mails.splice(0).map(({ subject }) => subject),
      ['[EMAIL] shop: down'],
    );
    assert.match(fs.readFileSync(path.join(folder, 'bundled.log'), 'utf8'), /down/, name);
    fs.rmSync(path.join(folder, 'bundled.log'));
    pass(`${name}, a bundle with mail, a rotating file, markup, JSON, YAML and datefmt`);
  }
}

module.exports = { checkBundlers };
