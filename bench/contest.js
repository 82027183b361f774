// One contestant, one workload, once. run.js starts this in a fresh process.
const { contestants } = require('./contestants');
const { workloads } = require('./workloads');

/** Records between turns of the event loop, so that stream-based loggers get to write. */
const TURN = 1000;

async function main(options) {
  const workload = workloads[options.workload];
  const { message, fields, child, isBelowLevel } = workload;
  const { records } = options;
  const logger = await contestants[options.contestant]({ ...options, workload });
  const turn = isBelowLevel ? TURN * 100 : TURN;

  function logSome(from, to) {
    for (let i = from; i < to; i++) {
      if (isBelowLevel) logger.debug(message(i), fields(i));
      else if (child) logger.child(child(i), message(i));
      else logger.log(message(i), fields?.(i));
    }
  }

  const start = performance.now();
  for (let from = 0; from < records; from += turn) {
    logSome(from, Math.min(from + turn, records));
    await new Promise(setImmediate);
  }
  await logger.finish();
  const ms = performance.now() - start;
  process.stderr.write(JSON.stringify({ ms, peakMb: process.resourceUsage().maxRSS / 1024 }));
}

main(JSON.parse(process.argv[2]));
