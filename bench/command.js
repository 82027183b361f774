// The command against its rivals, on a large log.
const assert = require('node:assert');
const fs = require('node:fs');
const path = require('node:path');
const { folder, linesOf, shell } = require('./measure');
const { workloads } = require('./workloads');

/** Writes 200 MB in pino's own format, which every rival reads, and returns the number of records. */
function writeLog(file, levelOf) {
  let records = 0;
  const line = (i) =>
    `${JSON.stringify({ level: levelOf(i), time: 1_797_775_387_125 + i, pid: 4711, hostname: 'web-1', ...workloads.flat.fields(i), msg: workloads.flat.message(i) })}\n`;
  fs.writeFileSync(file, '');
  do fs.appendFileSync(file, Array.from({ length: 10_000 }, () => line(records++)).join(''));
  while (fs.statSync(file).size < 200e6);
  return records;
}

/** Makes attempts of programs on a log in which one record in `every` is to be shown, and checks that. */
function readersOf(every) {
  const [input, output] = [path.join(folder, 'in.log'), path.join(folder, 'out.log')];
  const records = writeLog(input, (i) => (every > 1 && i % every === 0 ? 50 : 30));
  return (...program) =>
    () => {
      const start = performance.now();
      shell('output="$1"; shift; "$@" < "$0" > "$output"', input, output, ...program);
      const seconds = (performance.now() - start) / 1000;
      let count = 0;
      for (const text of linesOf(output))
        assert.ok(text.includes(workloads.flat.message(every * count++)), text);
      assert.equal(count, records / every);
      return { seconds };
    };
}

module.exports = { readersOf };
