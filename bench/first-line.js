// The time that a program of starts/ takes from `require` to its first line on the console.
// run.js starts this in a fresh process.
const { program } = JSON.parse(process.argv[2]);
const start = performance.now();
require(program);
const ms = performance.now() - start;
process.stderr.write(JSON.stringify({ ms }));
