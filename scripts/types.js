// Writes the declaration files.
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

const RELATIVE_IMPORT = /(?:from |import\()["'](\.[^"']*)["']/g;
/** Without `esModuleInterop`, a package that has `export =` has no default import. */
const DEFAULT_IMPORT = /^import (type )?(\w+) from ('[^.][^']*');$/gm;

/** Writes those that an entry point's types lead to. `overrides` are options of the compiler. */
module.exports = function writeTypes(outDir, overrides = {}) {
  const root = path.join(__dirname, '..');
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const settings = { emitDeclarationOnly: true, outDir, ...overrides };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root, settings);
  const program = ts.createProgram(fileNames, options);
  const problems = [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()];

  const sourceAt = (base) =>
    program.getSourceFile(`${base}.ts`) ?? program.getSourceFile(path.join(base, 'index.ts'));
  const entryPoints = fileNames.filter((file) => path.dirname(path.relative(root, file)) === 'src');
  const sources = new Set(entryPoints.map((file) => program.getSourceFile(file)));
  for (const source of sources) {
    const { diagnostics } = program.emit(source, (file, text) => {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, text.replace(DEFAULT_IMPORT, 'import $1$2 = require($3);'));
      for (const [, target] of text.matchAll(RELATIVE_IMPORT))
        sources.add(sourceAt(path.resolve(path.dirname(source.fileName), target)));
    });
    problems.push(...diagnostics);
  }
  if (problems.length > 0)
    throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
};
