// Builds dist/.
const { chmodSync, copyFileSync, readdirSync, rmSync } = require('node:fs');
const path = require('node:path');
const { build } = require('rolldown');
const { default: bundling, copiedPackages } = require('../rolldown.config.mjs');
const writeAliased = require('./aliased');
const writeSchema = require('./schema');

/** The licence of each package that is copied in asks for its notice to go along. */
function copyNotices(dist) {
  for (const name of copiedPackages) {
    const folder = path.join(__dirname, '..', 'node_modules', name);
    const notice = readdirSync(folder).find((file) => /^license/i.test(file));
    copyFileSync(path.join(folder, notice), path.join(dist, `LICENSE-${name}`));
  }
}

/** All but the types, which take ten times as long. */
async function writeCode(dist) {
  await build({ ...bundling, output: { ...bundling.output, dir: dist } });
  chmodSync(path.join(dist, 'cli', 'main.js'), 0o755);
  copyNotices(dist);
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
