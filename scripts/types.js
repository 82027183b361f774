// Writes the declaration files.
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

const RELATIVE_IMPORT = /(?:from |import\()["'](\.[^"']*)["']/g;
/** Without `esModuleInterop`, a package that has `export =` has no default import. */
const DEFAULT_IMPORT = /^import (type )?(\w+) from ('[^.][^']*');$/gm;

function emit(outDir, overrides) {
  const root = path.join(__dirname, '..');
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const settings = { emitDeclarationOnly: true, outDir, ...overrides };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root, settings);
  const program = ts.createProgram(fileNames, options);
  const problems = [
    ...program.getSyntacticDiagnostics(),
    ...program.getSemanticDiagnostics(),
    ...program.emit().diagnostics,
  ];
  if (problems.length > 0)
    throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
}

/** Removes the files that no entry point's types lead to, and makes the rest portable. */
function finish(dist) {
  const files = fs.readdirSync(dist, { recursive: true }).map((name) => path.join(dist, name));
  const declarations = files.filter((file) => file.endsWith('.d.ts'));
  const kept = new Set(declarations.filter((file) => path.dirname(file) === dist));
  for (const file of kept) {
    const text = fs.readFileSync(file, 'utf8');
    fs.writeFileSync(file, text.replace(DEFAULT_IMPORT, 'import $1$2 = require($3);'));
    for (const [, target] of text.matchAll(RELATIVE_IMPORT)) {
      const base = path.resolve(path.dirname(file), target);
      kept.add(
        [`${base}.d.ts`, path.join(base, 'index.d.ts')].find((one) => declarations.includes(one)),
      );
    }
  }
  for (const file of declarations) if (!kept.has(file)) fs.rmSync(file);
}

/** `overrides` are options of the compiler. */
module.exports = function writeTypes(dist, overrides = {}) {
  emit(dist, overrides);
  finish(dist);
};
