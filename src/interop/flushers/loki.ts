import type Transport from 'winston-transport';
import type { Flusher, Losses } from './flusher';

interface Batcher {
  batch: { streams: { entries: unknown[] }[] };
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
  const sending = new Set<Promise<unknown>>();
  const send = batcher.sendBatchToLoki.bind(batcher);
  batcher.sendBatchToLoki = (entry) => {
    const atStake = entry ? 1 : batcher.options.clearOnError ? held() : 0;
    const earlier = entry ? [] : [...sending];
    const sent = send(entry);
    const ended: Promise<unknown> = sent
      .catch(() => atStake > 0 && losses.lose(atStake))
      .then(() => sending.delete(ended));
    sending.add(ended);
    // On a signal it pushes its batch and then exits, which must not cut off a flush's push.
    return sent.finally(() => Promise.all(earlier));
  };
  return {
    holdsBack: () => held() > 0,
    async flush() {
      // Only those under way now: in a busy program there may always be one.
      if (sending.size > 0) await Promise.all(sending);
      if (held() > 0) await batcher.sendBatchToLoki();
    },
  };
}
