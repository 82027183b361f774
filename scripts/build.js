// Builds dist/, or another folder of that name. Further arguments go to tsc.
const { execFileSync } = require('node:child_process');
const { chmodSync, copyFileSync, rmSync } = require('node:fs');
const path = require('node:path');
const { build } = require('rolldown');
const { default: bundling, copiedPackages } = require('../rolldown.config.mjs');
const writeAliased = require('./aliased');
const finishTypes = require('./finish-types');
const writeSchema = require('./schema');

const root = path.join(__dirname, '..');
const [dist = path.join(root, 'dist'), ...flags] = process.argv.slice(2);

async function main() {
  if (path.basename(dist) !== 'dist')
    throw new Error(`${dist} would be emptied. Name a folder called dist.`);
  rmSync(dist, { recursive: true, force: true });
  const tsc = [require.resolve('typescript/bin/tsc'), '--emitDeclarationOnly', '--outDir', dist];
  execFileSync(process.execPath, [...tsc, ...flags], { cwd: root, stdio: 'inherit' });
  finishTypes(dist);
  await build({ ...bundling, output: { ...bundling.output, dir: dist } });
  chmodSync(path.join(dist, 'cli', 'main.js'), 0o755);
  for (const name of copiedPackages) {
    const notice = path.join(root, 'node_modules', name, 'LICENSE.md');
    copyFileSync(notice, path.join(dist, `LICENSE-${name}`));
  }
  writeSchema(dist);
  writeAliased(dist);
}

main();
