// Builds the package into a folder of this run's own, where child processes load it as 'huelog'.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

module.exports = () => {
  const root = path.join(__dirname, '..', '..');
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'huelog-test-')));
  fs.copyFileSync(path.join(root, 'package.json'), path.join(home, 'package.json'));
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(home, 'node_modules'), 'junction');
  const build = [path.join(root, 'scripts', 'build.js'), path.join(home, 'dist'), '--noCheck'];
  execFileSync(process.execPath, build, { stdio: 'inherit' });
  process.env.TEST_PACKAGE = home;
};
