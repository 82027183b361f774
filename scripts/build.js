// Builds dist/, or the folder that is given. Further arguments go to tsc.
const { execFileSync } = require('node:child_process');
const { chmodSync, rmSync } = require('node:fs');
const path = require('node:path');
const bundle = require('./bundle');
const pruneTypes = require('./prune-types');

const root = path.join(__dirname, '..');
const [dist = path.join(root, 'dist'), ...flags] = process.argv.slice(2);
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit' });

rmSync(dist, { recursive: true, force: true });
node(require.resolve('typescript/bin/tsc'), '--outDir', dist, ...flags);
node(path.join(__dirname, 'schema.js'), dist);
chmodSync(path.join(dist, 'cli', 'main.js'), 0o755);
pruneTypes(dist);
bundle(dist);
