// Builds the package's code into the run's folder, where child processes load it as 'huelog'.
const fs = require('node:fs');
const path = require('node:path');
const start = require('./start');

module.exports = async () => {
  start();
  const [root, home] = [path.join(__dirname, '..', '..'), process.env.TEST_HOME];
  fs.copyFileSync(path.join(root, 'package.json'), path.join(home, 'package.json'));
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(home, 'node_modules'), 'junction');
  await require('../../scripts/build').writeCode(path.join(home, 'dist'));
};
