import { type LossKind, countOf, loss } from '../../process/report';
import type { Destination } from '../destination';
import type { Message } from './message';
import type { SyslogSettings } from './options';
import { MessageQueue, defaultRoom } from './queue';

/** The most that is written at once, and so the most that a broken connection can repeat. */
const BATCH_BYTES = 256 * 1024;

export const lines = (count: number): string => countOf(count, 'line');

const OVERFLOW: LossKind = ({ count }) => `dropped ${lines(count)} while the queue was full.`;

/**
 * The lines that are not yet delivered, and the count of those that never will be. A line goes from
 * `queue` to `batch` to `unconfirmed`, and back to the front of the queue if its connection fails.
 */
export class Backlog {
  readonly queue = new MessageQueue();
  /** The write under way. */
  batch: Message[] = [];
  /** Written, to a receiver that has yet to accept the connection or to answer its close. */
  readonly unconfirmed = new MessageQueue();
  /** Lines that a full queue has dropped, and that no report has counted. */
  private overflow = 0;

  constructor(
    private readonly settings: SyslogSettings,
    private readonly owner: Destination,
  ) {}

  get length(): number {
    return this.queue.length + this.batch.length + this.unconfirmed.length;
  }

  startBatch(): Message[] {
    return (this.batch = this.queue.take(BATCH_BYTES));
  }

  /** Ends the batch. Unless it `isDelivered`, its lines stay until `confirm`. */
  endBatch(isDelivered: boolean): void {
    if (!isDelivered) for (const message of this.batch) this.unconfirmed.push(message);
    this.batch = [];
  }

  confirm(): void {
    this.unconfirmed.clear();
  }

  restoreBatch(): void {
    this.queue.restore(this.batch);
    this.batch = [];
  }

  restoreUnconfirmed(): void {
    this.queue.restore(this.unconfirmed.take(Infinity));
  }

  /** Gives up on the unconfirmed lines, and returns how many they were. */
  dropUnconfirmed(): number {
    const { length } = this.unconfirmed;
    this.owner.dropped += length;
    this.confirm();
    return length;
  }

  /** Gives up on the unwritten lines. Returns how many they were, with the unreported overflow. */
  dropUnwritten(): number {
    const count = this.queue.length + this.batch.length;
    const { overflow } = this;
    this.queue.clear();
    this.batch = [];
    this.overflow = 0;
    this.owner.dropped += count;
    return count + overflow;
  }

  /** The oldest lines make way, because the last ones before a failure say the most. */
  trim(): void {
    const { queue, settings } = this;
    const known = this.overflow > 0;
    while (
      queue.length > settings.queueLimit ||
      (queue.bytes > (settings.queueBytes ?? defaultRoom()) && queue.length > 1)
    ) {
      queue.shift();
      this.owner.dropped++;
      this.overflow++;
    }
    if (known || this.overflow === 0) return;
    const limit = queue.length === settings.queueLimit ? 'queueLimit' : 'queueBytes';
    this.owner.report(
      new Error(`the queue is full, so its oldest lines are dropped. Raise ${limit} to keep more.`),
    );
  }

  reportOverflow(): void {
    const { overflow } = this;
    if (overflow === 0) return;
    this.overflow = 0;
    this.owner.report(loss(OVERFLOW, overflow));
  }
}
