// Builds the package into a folder of this run's own, where child processes load it as 'huelog'.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

module.exports = () => {
  const root = path.join(__dirname, '..', '..');
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'huelog-test-')));
  fs.copyFileSync(path.join(root, 'package.json'), path.join(home, 'package.json'));
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(home, 'node_modules'), 'junction');
  const tsc = require.resolve('typescript/bin/tsc');
  spawnSync(process.execPath, [tsc, '--noCheck', '--outDir', path.join(home, 'dist')], {
    cwd: root,
    stdio: 'inherit',
  });
  process.env.TEST_PACKAGE = home;
};
