// The time from `require` to the first line on the console. run.js starts this in a fresh process.
const start = performance.now();
const { createLogger, transports } = require(JSON.parse(process.argv[2]).name);

createLogger({ level: 'info', transports: [new transports.Console()] }).info('ready', { port: 80 });
process.stderr.write(JSON.stringify({ ms: performance.now() - start }));
