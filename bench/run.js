// `npm run bench [-- WORD]` prints the tables of docs/performance.md, or the rows that hold WORD.
// It needs `sh`, and `jq` for the row that compares the command with it.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { RUNS, contest, folder, linesOf, medians, shell } = require('./measure');
const { workloads } = require('./workloads');

const isWanted = (title) => title.toLowerCase().includes((process.argv[2] ?? '').toLowerCase());
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const figure = (value) =>
  value.toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 1 : 0 });
const times = (ratio) => `${ratio.toFixed(ratio < 1 ? 2 : 1)}x`;

function table(...headings) {
  console.log();
  row(...headings);
  row(...headings.map(() => '---'));
}

const ALL = ['huelog', 'pino', 'winston', 'LogTape', 'floor'];
const RECORDS = 1_000_000;
/** The others are only there for scale, and some are slow. */
const RECORDS_FOR_OTHERS = 100_000;

/** The first contestant is ours, and the second the one to beat. */
const RACES = [
  ['NDJSON: a message alone', ALL, { workload: 'message' }],
  ['NDJSON: five flat fields', ALL, { workload: 'flat' }],
  [
    'NDJSON: five fields, and three in `defaultMeta`',
    ['huelog', 'pino'],
    { workload: 'flat', defaults: true },
  ],
  ['NDJSON: a new child for each record', ALL, { workload: 'child' }],
  ['NDJSON: nested objects', ALL, { workload: 'nested' }],
  ['NDJSON: non-ASCII and quoted text', ALL, { workload: 'unicode' }],
  ['NDJSON: an error', ['huelog', 'pino'], { workload: 'error', records: 300_000 }],
  ['NDJSON: a 1 kB string', ALL, { workload: 'long', records: 300_000 }],
  [
    'NDJSON: nested, three paths redacted',
    ['huelog', 'pino'],
    { workload: 'nested', redact: true },
  ],
  ['NDJSON with `keys` and `level`', ['huelog with keys', 'huelog'], { workload: 'flat' }],
  ['NDJSON with `sync: true`', ['huelog', 'pino'], { workload: 'flat', sink: 'sync' }],
  ['NDJSON to the console, into a pipe', ['huelog', 'pino'], { workload: 'flat', sink: 'pipe' }],
  [
    'The text line to a file',
    ['huelog', 'pino-pretty'],
    { workload: 'flat', layout: 'text', records: 500_000 },
  ],
  [
    'The text line, coloured, to a stream',
    ['huelog', 'pino-pretty'],
    { workload: 'flat', layout: 'text', sink: 'stream', records: 500_000 },
  ],
  [
    '`huelog/winston`: timestamp, json, File',
    ['huelog/winston', 'winston'],
    { workload: 'flat', records: 300_000 },
  ],
  ['A call below the level', ['huelog', 'pino'], { workload: 'disabled', records: 200_000_000 }],
  [
    'The same, on a child with fields',
    ['huelog', 'pino'],
    { workload: 'disabled', onChild: true, records: 50_000_000 },
  ],
];

function races() {
  table('Work (ns a record)', 'huelog', 'Rival', 'Its time', "huelog's speed", 'Others');
  for (const [title, names, settings] of RACES.filter(([title]) => isWanted(title))) {
    const [ours, rival, ...rest] = medians(
      names.map(
        (contestant, index) => () =>
          contest({ records: index < 2 ? RECORDS : RECORDS_FOR_OTHERS, ...settings, contestant }),
      ),
    );
    const others = rest.map(({ ns }, index) => `${names[index + 2]} ${figure(ns)}`);
    row(
      title,
      figure(ours.ns),
      names[1],
      figure(rival.ns),
      times(rival.ns / ours.ns),
      others.join(', '),
    );
  }
}

const GROWTHS = [
  ['Records: 200,000 to 2 million', { records: 200_000 }, { records: 2_000_000 }],
  [
    'Fields: 30 to 300',
    { workload: 'fields30', records: 20_000 },
    { workload: 'fields300', records: 20_000 },
  ],
  [
    'Named loggers: 1,000 to 10,000, with 20 records each',
    { names: 1000, records: 20_000 },
    { names: 10_000, records: 200_000 },
  ],
];

function growth() {
  table('Ten times the work', 'Time', 'Peak memory');
  for (const [title, ...sizes] of GROWTHS.filter(([title]) => isWanted(`growth ${title}`))) {
    const [small, large] = medians(
      sizes.map((size) => () => contest({ contestant: 'huelog', workload: 'flat', ...size })),
    );
    row(
      title,
      times((large.ns * sizes[1].records) / (small.ns * sizes[0].records)),
      `${figure(small.peakMb)} MB to ${figure(large.peakMb)} MB`,
    );
  }
}

function backtrace() {
  table('A debug call in a request (ns)', 'Kept', 'Written', 'Kept, as a share');
  const attempt = (settings) => () => {
    const options = JSON.stringify({ file: path.join(folder, 'kept.log'), ...settings });
    return JSON.parse(shell('"$0" kept.js "$1"', process.execPath, options));
  };
  for (const [title, workload] of [
    ['A message alone', 'message'],
    ['Five flat fields', 'flat'],
    ['Nested objects', 'nested'],
  ]) {
    const [kept, written] = medians(
      [true, false].map((isKept) => attempt({ workload, requests: 100_000, isKept })),
    );
    row(title, figure(kept.ns), figure(written.ns), times(kept.ns / written.ns));
  }
  const [few, many] = medians(
    [100_000, 1_000_000].map((requests) => attempt({ workload: 'flat', requests, isKept: true })),
  );
  console.log(
    `\nPeak memory: ${figure(few.peakMb)} MB for 100,000 requests, ${figure(many.peakMb)} MB for a million`,
  );
}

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

function command() {
  const attempt = readersOf(1);
  const [ours, rival] = medians([
    attempt(process.execPath, '../dist/cli/main.js', '--color', '-'),
    attempt(process.execPath, require.resolve('pino-pretty/bin.js'), '--colorize', '--singleLine'),
  ]);
  row(
    'The command on 200 MB of NDJSON',
    `${figure(ours.seconds)} s`,
    `pino-pretty ${figure(rival.seconds)} s`,
    `${times(rival.seconds / ours.seconds)} as fast`,
  );
}

function levelFilter() {
  const title = 'The command with `--level error`, which keeps 1 record in 100';
  const { stdout: version, error } = spawnSync('jq', ['--version'], { encoding: 'utf8' });
  if (error) return row(title, '', '', 'Skipped: `jq` is not installed');
  const attempt = readersOf(100);
  const [ours, rival] = medians([
    attempt(process.execPath, '../dist/cli/main.js', '--level', 'error'),
    attempt('jq', '-c', 'select(.level >= 50)'),
  ]);
  row(
    title,
    `${figure(ours.seconds)} s`,
    `${version.trim()} ${figure(rival.seconds)} s`,
    `${times(rival.seconds / ours.seconds)} as fast`,
  );
}

function loading() {
  const script =
    'const start = performance.now(); require(process.argv[1]); console.error(performance.now() - start)';
  const attempt = (name) => () => ({
    ms: Number(shell('"$0" -e "$1" "$2"', process.execPath, script, name)),
  });
  const [ours, rival] = medians([attempt('huelog'), attempt('winston')], RUNS * 4 + 1);
  row(
    '`require`',
    `${figure(ours.ms)} ms`,
    `winston ${figure(rival.ms)} ms`,
    `${figure(ours.ms - rival.ms)} ms more`,
  );
}

console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, medians of ${RUNS} runs`,
);
races();
growth();
if (isWanted('backtrace')) backtrace();
table('Work', 'huelog', 'Rival', 'Result');
if (isWanted('the command')) command();
if (isWanted('the command against jq')) levelFilter();
if (isWanted('require')) loading();
