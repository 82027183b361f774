import type Transport from 'winston-transport';
import type { Flusher, Losses } from './flusher';

/** Where a processor counts its records. It shows their loss nowhere else. */
interface Metrics {
  dropLogs(count: number): void;
  finishLogs(count: number, error?: Error): void;
}

interface Processor {
  _metrics?: Metrics;
  _finishedLogRecords?: unknown[];
  _exporter?: { forceFlush?(): Promise<void> };
}

interface Provider {
  forceFlush?(): Promise<void>;
  _sharedState?: { processors?: Processor[] };
}

const LOGS_API = Symbol.for('io.opentelemetry.js.api.logs');
const LOGS_API_VERSION = 1;

let provider: Provider | undefined;
/** All transports share the provider, so a loss goes to the one that gave it a record last. */
let lastUser: Losses | undefined;
let flushed = Promise.resolve();

/** The program may register its provider after it has made the transport. */
function findProvider(): void {
  const get = Reflect.get(globalThis, LOGS_API) as ((version: number) => Provider) | undefined;
  const found = get?.(LOGS_API_VERSION);
  if (found === provider) return;
  provider = found;
  for (const { _metrics } of processors()) if (_metrics) watch(_metrics);
}

const processors = (): Processor[] => provider?._sharedState?.processors ?? [];

function watch(metrics: Metrics): void {
  const { dropLogs, finishLogs } = metrics;
  metrics.dropLogs = (count) => {
    dropLogs.call(metrics, count);
    lastUser?.lose(count);
  };
  metrics.finishLogs = (count, error) => {
    finishLogs.call(metrics, count, error);
    if (!error) return;
    lastUser?.lose(count);
    lastUser?.report(error);
  };
}

async function flushProvider(): Promise<void> {
  await provider?.forceFlush?.();
  // The simple processor does not wait for its exports.
  await Promise.all(processors().map(async ({ _exporter }) => _exporter?.forceFlush?.()));
}

/** OpenTelemetry's transport only hands its records to the global provider, whose processors batch them. */
export function openTelemetry(transport: Transport, losses: Losses): Flusher | undefined {
  if (!('_severityMapping' in transport)) return undefined;
  return {
    prepare() {
      lastUser = losses;
      findProvider();
    },
    holdsBack: () => processors().some(({ _finishedLogRecords }) => _finishedLogRecords?.length),
    // In turn, since a batch processor returns at once from a flush that overlaps another.
    flush: () => (flushed = flushed.then(flushProvider, flushProvider)),
  };
}
