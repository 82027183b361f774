// Joins the modules that every `require('huelog')` loads into one file, dist/core.js: finding and
// reading a hundred small files takes longer than running them. The entry points, and the modules
// that are loaded on first use, stay as tsc wrote them but require that file, so state exists once.
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const asPlainModule = require('./plain-module');

const SOURCE = path.join(__dirname, '..', 'src');
const EAGER = ['index.js', 'winston.js'];
const ENTRY_POINTS = [...EAGER, 'testing.js'];
const RELATIVE_REQUIRE = /require\(["'](\.[^"']*)["']\)/g;

module.exports = async function bundle(dist) {
  const fileOf = (name) => path.join(dist, name);
  const relative = (from, file) =>
    path
      .relative(from, file)
      .replaceAll(path.sep, '/')
      .replace(/^(?!\.)/, './');
  const nameOf = (file) => relative(dist, file).replace(/^\.\//, '');
  const resolve = (importer, target) =>
    nameOf(require.resolve(path.resolve(dist, path.dirname(importer), target)));
  const exportsOf = (name) => Object.keys(require(fileOf(name)));

  EAGER.forEach(exportsOf);
  const all = fs
    .readdirSync(dist, { recursive: true })
    .filter((file) => file.endsWith('.js'))
    .map((file) => nameOf(fileOf(file)));
  const joined = all.filter((name) => require.cache[fileOf(name)] && !ENTRY_POINTS.includes(name));

  const offered = new Set();
  for (const name of all.filter((one) => !joined.includes(one))) {
    let text = fs.readFileSync(fileOf(name), 'utf8').replace(RELATIVE_REQUIRE, (call, target) => {
      const wanted = resolve(name, target);
      if (!joined.includes(wanted)) return call;
      offered.add(wanted);
      return `require("${relative(path.dirname(fileOf(name)), fileOf('core.js'))}").modules["${wanted}"]`;
    });
    if (ENTRY_POINTS.includes(name)) text = asPlainModule(text, exportsOf(name));
    fs.writeFileSync(fileOf(name), text);
  }

  const imports = [...offered].map((name, index) => `import * as m${index} from './${name}';`);
  const modules = [...offered].map(
    (name, index) => `'${name}': { ${exportsOf(name).map((key) => `${key}: m${index}.${key}`)} }`,
  );
  const fromSource = {
    name: 'from-source',
    setup(build) {
      build.onResolve({ filter: /./ }, ({ path: target, importer, namespace }) => {
        if (!target.startsWith('.')) return { external: true };
        const name = resolve(namespace === 'src' ? importer : '', target);
        return joined.includes(name)
          ? { path: name, namespace: 'src' }
          : { path: relative(dist, fileOf(name)), external: true };
      });
      build.onLoad({ filter: /./, namespace: 'src' }, ({ path: name }) => ({
        contents: fs.readFileSync(path.join(SOURCE, name.replace(/js$/, 'ts'))),
        loader: 'ts',
      }));
    },
  };
  const { outputFiles } = await esbuild.build({
    stdin: { contents: `${imports.join('')} export const modules = { ${modules} };` },
    write: false,
    bundle: true,
    platform: 'node',
    target: 'node20',
    tsconfigRaw: { compilerOptions: { alwaysStrict: true, useDefineForClassFields: false } },
    // Names stay, for stack traces. Lines stay short, as Node prints the one that throws.
    minifyWhitespace: true,
    lineLimit: 120,
    plugins: [fromSource],
  });
  // esbuild calls a class that names itself `_Name`, and programs go by `constructor.name`.
  const [{ text }] = outputFiles;
  const renamed = [...text.matchAll(/class\s_(\w+)/g)].map(([, name]) => name);
  fs.writeFileSync(
    fileOf('core.js'),
    text.replace(/\b_([A-Z]\w+)/g, (word, name) => (renamed.includes(name) ? name : word)),
  );
  for (const name of joined) fs.rmSync(fileOf(name));
};
