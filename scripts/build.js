// Builds dist/, or another folder of that name. Further arguments go to tsc.
const { execFileSync } = require('node:child_process');
const { chmodSync, rmSync } = require('node:fs');
const path = require('node:path');
const bundle = require('./bundle');
const pruneTypes = require('./prune-types');

const root = path.join(__dirname, '..');
const [dist = path.join(root, 'dist'), ...flags] = process.argv.slice(2);
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit' });

if (path.basename(dist) !== 'dist')
  throw new Error(`${dist} would be emptied. Name a folder called dist.`);
rmSync(dist, { recursive: true, force: true });
node(require.resolve('typescript/bin/tsc'), '--outDir', dist, ...flags);
node(path.join(__dirname, 'schema.js'), dist);
chmodSync(path.join(dist, 'cli', 'main.js'), 0o755);
pruneTypes(dist);
bundle(dist);
