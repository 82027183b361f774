// Builds dist/.
const { chmodSync, rmSync } = require('node:fs');
const path = require('node:path');
const { build } = require('rolldown');
const { default: bundling } = require('../rolldown.config.mjs');
const writeAliased = require('./aliased');
const writeSchema = require('./schema');

/** All but the types, which take ten times as long. */
async function writeCode(dist) {
  await build({ ...bundling, output: { ...bundling.output, dir: dist } });
  chmodSync(path.join(dist, 'cli', 'main.js'), 0o755);
  writeSchema(dist);
  writeAliased(dist);
}

if (require.main === module) {
  const dist = path.join(__dirname, '..', 'dist');
  rmSync(dist, { recursive: true, force: true });
  require('./types')(dist);
  writeCode(dist);
}

module.exports = { writeCode };
