const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { DEFAULT_META, workloads } = require('./workloads');

const RUNS = Number(process.env.RUNS ?? 5);

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'huelog-bench-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true }));

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs each of `attempts` in turn, several times over. Gives for each the medians of what it returns, and `all` of that. */
function medians(attempts, runs = RUNS) {
  const rounds = Array.from({ length: runs }, () => attempts.map((attempt) => attempt()));
  return attempts.map((_, index) => {
    const all = rounds.map((round) => round[index]);
    const entries = Object.keys(all[0]).map((key) => [key, median(all.map((one) => one[key]))]);
    return { ...Object.fromEntries(entries), all };
  });
}

const digitsOf = (ratio) => ratio.toFixed(ratio < 2 ? 2 : 1);

/** The ratio of two results of `medians` within each round: its median, least and greatest. */
function ratio(above, below, key, scale = 1) {
  const ratios = above.all.map((one, round) => (scale * one[key]) / below.all[round][key]);
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)].map(digitsOf);
  return `${digitsOf(median(ratios))}x (${least}–${most})`;
}

/** Runs a shell command, whose arguments are $0, $1 and so on, and returns its stderr. */
function shell(command, ...args) {
  const { status, stderr } = spawnSync('sh', ['-c', command, ...args], {
    cwd: __dirname,
    encoding: 'utf8',
  });
  assert.equal(status, 0, stderr);
  return stderr;
}

function* linesOf(file) {
  const bytes = fs.readFileSync(file);
  for (let start = 0, end; (end = bytes.indexOf(10, start)) >= 0; start = end + 1)
    yield bytes.toString('utf8', start, end);
}

/** Every line must be there, in order, and every 97th must hold all its fields. */
function check(file, { workload, records, layout, redact, isBare, sink, contestant }) {
  const { message, fields, child, context, lines, isBelowLevel } = workloads[workload];
  let i = 0;
  for (const line of linesOf(file)) {
    assert.ok(line.includes(message(i)), `${contestant}: line ${i} is ${line}`);
    if (i % 97 === 0) {
      const scope = (child ?? context)?.(i - (i % lines));
      const expected = { ...(!isBare && DEFAULT_META), ...scope, ...fields?.(i) };
      assert.match(line, /\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d\.\d{3}/);
      if (layout === 'text') {
        assert.equal(line.includes('\x1b'), sink === 'stream');
        for (const value of Object.entries(expected).flat())
          assert.ok(stripVTControlCharacters(line).includes(String(value)));
      } else if (redact) {
        assert.doesNotMatch(line, /secret|Bearer|"number":\d/);
      } else if (expected.err) {
        assert.equal(JSON.parse(line).err.stack.split('\n')[0], String(expected.err));
      } else {
        const written = JSON.parse(line);
        assert.deepEqual(written, { ...written, ...expected });
      }
    }
    i++;
  }
  assert.equal(i, isBelowLevel ? 0 : records, `${contestant} wrote ${i} lines`);
}

/** One run of one contestant in a fresh process, checked. */
function contest({ node = process.execPath, ...settings }) {
  const options = {
    layout: 'json',
    sink: 'buffered',
    ...settings,
    file: path.join(folder, 'out.log'),
  };
  fs.writeFileSync(options.file, '');
  const command =
    options.sink === 'pipe' ? '"$0" contest.js "$1" | cat > "$2"' : '"$0" contest.js "$1"';
  const { ms, cpuMs, peakMb } = JSON.parse(
    shell(command, node, JSON.stringify(options), options.file),
  );
  check(options.file, options);
  return { ns: (ms * 1e6) / options.records, cpuNs: (cpuMs * 1e6) / options.records, peakMb };
}

module.exports = { RUNS, contest, folder, linesOf, medians, ratio, shell };
