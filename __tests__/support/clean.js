const fs = require('node:fs');

module.exports = () => fs.rmSync(process.env.TEST_PACKAGE, { recursive: true, force: true });
