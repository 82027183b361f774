// One contestant, one workload, once. run.js starts this in a fresh process.
const { contestants } = require('./contestants');
const { workloads } = require('./workloads');

async function main(options) {
  const workload = workloads[options.workload];
  const { message, fields, template, values, child, context, lines, isBelowLevel } = workload;
  const { records, sink } = options;
  const rules = await contestants[options.contestant]({ ...options, workload });
  const { root, log, debug } = rules;
  const named = workload.names?.map((name) => rules.named(name));
  const lasting = lines === Infinity ? rules.child(child(0)) : root;
  // Records between turns of the event loop, so that stream-based loggers get to write.
  const turn = ['turns', 'rotating'].includes(sink) ? 1 : isBelowLevel ? 100_000 : 999;

  function logSome(logger, from, to) {
    for (let i = from; i < to; i++) {
      if (isBelowLevel) debug(logger, message(i), fields(i));
      else if (template) logger.info(template, ...values(i));
      else log(named ? named[i % named.length] : logger, message(i), fields?.(i));
    }
  }

  function logInScopes(from, to) {
    for (let i = from; i < to; i += lines) {
      const end = Math.min(i + lines, to);
      if (child) logSome(rules.child(child(i)), i, end);
      else rules.within(context(i), () => logSome(root, i, end));
    }
  }

  const [start, cpu] = [performance.now(), process.cpuUsage()];
  for (let from = 0; from < records; from += turn) {
    const to = Math.min(from + turn, records);
    if (lines < Infinity) logInScopes(from, to);
    else logSome(lasting, from, to);
    await new Promise(setImmediate);
  }
  await rules.finish();
  const ms = performance.now() - start;
  const { user, system } = process.cpuUsage(cpu);
  const peakMb = process.resourceUsage().maxRSS / 1024;
  process.stderr.write(JSON.stringify({ ms, cpuMs: (user + system) / 1000, peakMb }));
}

main(JSON.parse(process.argv[2]));
