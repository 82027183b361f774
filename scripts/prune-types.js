// Removes the declaration files that no entry point's types lead to.
const fs = require('node:fs');
const path = require('node:path');

const RELATIVE_IMPORT = /(?:from |import\()["'](\.[^"']*)["']/g;

module.exports = function pruneTypes(dist) {
  const files = fs.readdirSync(dist, { recursive: true }).map((name) => path.join(dist, name));
  const declarations = files.filter((file) => file.endsWith('.d.ts'));
  const kept = new Set(declarations.filter((file) => path.dirname(file) === dist));
  for (const file of kept) {
    for (const [, target] of fs.readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const base = path.resolve(path.dirname(file), target);
      kept.add(
        [`${base}.d.ts`, path.join(base, 'index.d.ts')].find((one) => declarations.includes(one)),
      );
    }
  }
  for (const file of declarations) if (!kept.has(file)) fs.rmSync(file);
};
