import { setMaxListeners } from 'node:events';
import type Transport from 'winston-transport';
import type { Layout } from '../../formats/layout';
import { LineBuffer } from '../../formats/line-buffer';
import type { Origin } from '../../interop/info/origin';
import type { Info, LogRecord } from '../../record/record';
import { type Checked, QUEUE_DEFAULTS, type QueueOptions } from '../network/queue-options';
import { QueuedDestination } from '../network/queued-destination';
import { type Batch, type Outcome, attempt, batchOf } from './outcome';
import type { Protocol } from './protocol';
import { Refusals } from './refusals';
import { serverOf } from './request';

export { ndjsonProtocol } from './ndjson';
export { commonRules, httpRules, otlpRules } from './options';
export { otlpProtocol } from './otlp';
export { winstonProtocol } from './winston';

/** Where order does not count, requests overlap once one at a time has not caught up in this time. */
const CATCH_UP_MS = 1000;
const MOST_REQUESTS = 100;
/** How much larger a batch may be after each success, since a refusal of its size may have passed. */
const GROWTH = 1.05;
/** The batches that are made ready while one is sent: one is compressed while the next is encoded. */
const AHEAD = 2;
/** No server finds a request of this size too large. */
const SMALL_BYTES = 16 * 1024;

/** Posts batches in order, and holds each until the server has answered for it. */
export class HttpDestination extends QueuedDestination {
  protected override readonly readsFields = true;
  // Truly private, so that printing a logger prints no header.
  readonly #protocol: Protocol;
  private readonly timeout: number;
  private readonly refusals = new Refusals((problem) => this.report(problem));
  private spare?: LineBuffer;
  /** The batches that are under way, to be sent again or next, oldest first. */
  private batches: Batch[] = [];
  private sending?: AbortController;
  /** So many of the accepted lines wait for no others. The timer brings it up to date. */
  private due = 0;
  private timer?: NodeJS.Timeout;
  /** Lower than the protocol's for a while after a batch was too large. */
  private batchBytes: number;
  /** Since when it has been sending, with no pause and no failure. */
  private busySince = Infinity;

  constructor(transport: Transport, options: Checked<QueueOptions>, protocol: Protocol) {
    const settings = { ...QUEUE_DEFAULTS, ...options };
    super(transport, settings);
    this.#protocol = protocol;
    this.timeout = settings.socketTimeout;
    this.batchBytes = protocol.batchBytes;
  }

  override defaultLayout(): Layout {
    return this.#protocol.layoutFor();
  }

  accept(record: LogRecord, chosen: Layout): void {
    // Taken while in use: a getter may log while its record is being laid out.
    const out = this.spare ?? new LineBuffer();
    this.spare = undefined;
    this.#protocol.layoutFor(chosen).write(out, record, 0);
    const line = out.bytes.toString('latin1', 0, out.length);
    out.clear();
    this.spare = out;
    this.enqueue(line);
  }

  override acceptInfo(info: Info, origin: Origin | undefined): void {
    if (!this.#protocol.print) return super.acceptInfo(info, origin);
    this.enqueue(Buffer.from(this.#protocol.print(info, origin)).toString('latin1'));
    this.announce(info);
  }

  override backlog(): number {
    return this.unsentOf(this.accepted);
  }

  override async drain(): Promise<void> {
    await super.drain();
    this.refusals.settle();
  }

  override hurry(): void {
    this.due = this.accepted;
    super.hurry();
  }

  interrupt(): void {
    this.sending?.abort();
  }

  finishSync(): void {
    const unsent = this.batches.flatMap(({ lines }) => lines);
    this.batches = [];
    this.interrupt();
    this.refusals.settle();
    this.giveUp(serverOf(this.#protocol.target()), unsent);
  }

  /** As winston's Http does, it also tells the `warn` listeners. */
  override report(problem: unknown): void {
    super.report(problem);
    try {
      if (this.#protocol.print) this.transport.emit('warn', problem);
    } catch (thrown) {
      super.report(thrown);
    }
  }

  /** As in winston, `logged` says that the server has the record. */
  protected override announce(info: Info): void {
    if (this.transport.listenerCount('logged') === 0) return;
    const { dropped } = this;
    const wake = (): unknown => this.dropped === dropped && super.announce(info);
    this.waiters.push({ count: this.accepted, wake });
  }

  /** Goes by each batch's place, since newer lines may have been sent or dropped before it. */
  protected override unsentOf(count: number): number {
    return this.batches.reduce(
      (sum, { first, lines }) => sum + Math.max(0, Math.min(count - first, lines.length)),
      super.unsentOf(count),
    );
  }

  protected pump(): void {
    if (this.retry || this.sending) return;
    const isBehind = performance.now() - this.busySince > CATCH_UP_MS;
    const width = this.#protocol.isUnordered && isBehind ? MOST_REQUESTS : 1;
    this.takeBatches(width + AHEAD);
    if (this.batches.length > 0) void this.send(this.batches.slice(0, width));
    else this.busySince = Infinity;
    if (this.queue.length > 0) {
      this.timer ??= setTimeout(() => this.endInterval(), this.#protocol.batchInterval).unref();
      return;
    }
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.sending) this.settle();
  }

  private endInterval(): void {
    this.timer = undefined;
    this.due = this.accepted;
    this.pump();
  }

  private takeBatches(most: number): void {
    let room =
      (1 + AHEAD) * this.batchBytes - this.batches.reduce((sum, { size }) => sum + size, 0);
    while (this.batches.length < most && room > 0 && this.hasBatch()) {
      const batch = this.takeBatch();
      this.batches.push(batch);
      room -= batch.size;
    }
  }

  /** Whether the lines that wait are enough, or have waited long enough. */
  private hasBatch(): boolean {
    const { length, bytes } = this.queue;
    const isFull = length >= this.#protocol.batchCount || bytes >= this.batchBytes;
    return length > 0 && (isFull || this.isHalfFull || this.accepted - length < this.due);
  }

  private takeBatch(): Batch {
    const { queue } = this;
    const { batchCount } = this.#protocol;
    const rest = queue.bytes - this.batchBytes;
    const first = this.accepted - queue.length;
    const lines = [queue.shift()];
    while (lines.length < batchCount && queue.length > 0 && queue.bytes - queue.nextSize >= rest)
      lines.push(queue.shift());
    return batchOf(lines, first, this.#protocol);
  }

  private async send(batches: Batch[]): Promise<void> {
    const { signal } = (this.sending = new AbortController());
    setMaxListeners(0, signal);
    this.busySince = Math.min(this.busySince, performance.now());
    const outcomes = await Promise.all(
      batches.map(async (batch) => {
        const outcome = await attempt(batch, this.#protocol, { timeout: this.timeout, signal });
        if (this.batches.includes(batch)) this.conclude(batch, outcome);
        return outcome;
      }),
    );
    const failed = outcomes.filter((outcome) => outcome.kind === 'retry');
    this.sending = undefined;
    if (failed.length === 0) this.failures = 0;
    else {
      this.busySince = Infinity;
      this.backOff(Math.max(...failed.map(({ wait = 0 }) => wait)));
      if (this.failures === 1 && !signal.aborted) this.report(failed[0].problem);
    }
    this.pump();
    this.wake();
  }

  private conclude(batch: Batch, outcome: Outcome): void {
    const [{ lines, first, size }, at] = [batch, this.batches.indexOf(batch)];
    if (outcome.kind === 'done') {
      this.batches.splice(at, 1);
      this.batchBytes = Math.min(this.batchBytes * GROWTH, this.#protocol.batchBytes);
      this.dropped += outcome.refused;
      if (outcome.refused < lines.length) this.noteProgress();
      this.refusals.add(outcome);
    } else if (
      outcome.kind === 'too large' ||
      (outcome.maySplit && lines.length > 1 && size > SMALL_BYTES)
    ) {
      const half = lines.length >> 1;
      const older = batchOf(lines.slice(0, half), first, this.#protocol);
      this.batches.splice(at, 1, older, batchOf(lines.slice(half), first + half, this.#protocol));
      this.batchBytes = Math.min(this.batchBytes, size / 2);
    }
  }
}
