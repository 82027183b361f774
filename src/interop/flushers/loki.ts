import type Transport from 'winston-transport';
import type { Flusher, Losses } from './flusher';

interface Batcher {
  batch: { streams: { entries: unknown[] }[] };
  batchesSending: number;
  options: { clearOnError?: boolean };
  /** Sends `entry`, or else the batch. A batch that fails is kept, unless `clearOnError` is set. */
  sendBatchToLoki(entry?: unknown): Promise<void>;
  waitFlushed?(): Promise<void>;
}

/** winston-loki's own `flush()` sits out the interval of its batches, and resolves even if the push fails. */
export function loki(transport: Transport, losses: Losses): Flusher | undefined {
  const { batcher } = transport as { batcher?: Batcher };
  if (!batcher?.sendBatchToLoki || !batcher.waitFlushed) return undefined;
  const held = (): number =>
    batcher.batch.streams.reduce((sum, { entries }) => sum + entries.length, 0);
  const send = batcher.sendBatchToLoki.bind(batcher);
  batcher.sendBatchToLoki = (entry) => {
    const atStake = entry ? 1 : batcher.options.clearOnError ? held() : 0;
    const sent = send(entry);
    if (atStake > 0) sent.catch(() => losses.lose(atStake));
    return sent;
  };
  return {
    async flush() {
      if (batcher.batchesSending > 0) await batcher.waitFlushed?.();
      if (held() > 0) await batcher.sendBatchToLoki();
    },
  };
}
