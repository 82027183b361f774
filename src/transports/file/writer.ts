import type { Layout } from '../../formats/layout';
import { Allowance } from '../../process/allowance';
import { holdUntilExit } from '../../process/exit';
import { type LossKind, failure, loss, records } from '../../process/report';
import { type Pending, holdUntilSent, releaseSent } from '../../process/signals';
import type { LogRecord } from '../../record/record';
import type { Destination } from '../destination';
import { reportBoth } from '../report-both';
import { BATCH_BYTES, Batch } from './batch';
import { Pace, timeWriting } from './pace';
import type { Output, Store } from './store';

const MOST_BACKLOG_BYTES = 8 * 1024 * 1024;
const MOST_BACKLOG_RECORDS = 256 * 1024;
/** The memory for a record's end and time. */
const RECORD_OVERHEAD = 16;
const RETRY_MS = 250;
/** A record that is older than this was kept for later, as by a backtrace. */
const KEPT_MS = 100;

const DROPPED: LossKind = ({ count, subject }) =>
  `dropped ${records(count)} while ${subject} could not be written`;
const LOST_AT_EXIT: LossKind = ({ count, reason }) => `${records(count)} lost at exit: ${reason}`;

/** A time during which the store takes nothing. */
interface Outage {
  error: Error;
  retryAt: number;
  timer: NodeJS.Timeout;
  dropped: number;
}

/**
 * Decides when records go to the store, and keeps them while it fails. Each is written at once,
 * unless it is part of a flood. That is written as its pace allows, and when its callback is done.
 */
export class Writer implements Output, Pending {
  private readonly batch: Batch;
  private readonly lines = new Pace();
  private readonly callbacks = new Pace();
  private outage?: Outage;
  /** Counts the batch during an outage. At other times it is small, and soon written. */
  private readonly allowance = new Allowance('exact');
  /** True while a flush is due soon, and at exit. */
  private scheduled = false;
  /** True inside the store, from where code of the user's may come back here. */
  private busy = false;
  private closed = false;
  /** How many records the batch has ever taken. */
  private added = 0;
  /** The time of the last record. */
  private lastTime = NaN;
  /** A millisecond of the records' own clock that is known to be part of a flood. */
  private floodTime = NaN;
  /** The last millisecond that was seen to follow on the one before. */
  private tickTime = NaN;
  private readonly untold: Error[] = [];

  constructor(
    private readonly store: Store,
    private readonly owner: Destination,
    private readonly target: string,
    eol: string,
  ) {
    this.batch = new Batch(eol);
  }

  add(record: LogRecord, layout: Layout, urgent: boolean): void {
    if (this.outage && !this.makeRoom(this.outage, record)) return;
    const now = record.time === this.lastTime ? record.time : Date.now();
    // A record that a backtrace has kept must not rotate the file back to an earlier period.
    this.batch.add(record, layout, now - record.time > KEPT_MS ? now : record.time);
    this.added++;
    const isDue = urgent || !this.isFlood(now) || this.batch.buffer.length >= BATCH_BYTES;
    this.lastTime = now;
    if (this.outage ? urgent : isDue) this.flush();
    this.closed = false;
    if (this.batch.count > 0 && !this.scheduled) this.schedule();
  }

  currentPath(): string {
    return this.store.currentPath();
  }

  rotatedPaths(): string[] {
    return this.store.rotatedPaths?.() ?? [];
  }

  descriptor(): number | undefined {
    return this.store.descriptor();
  }

  backlog(): number {
    return this.batch.count;
  }

  mark(): () => number {
    const { added } = this;
    return () => Math.max(0, this.batch.count - (this.added - added));
  }

  /** A failure is told at the end of the turn, so that a new logger can get its listener first. */
  open(): void {
    this.closed = false;
    this.attempt();
    if (this.untold.length > 0 && !this.scheduled) this.schedule();
  }

  flush(): void {
    if (this.batch.count > 0) this.attempt();
    this.tellUntold();
  }

  async drain(): Promise<void> {
    this.flush();
    if (this.outage) this.tellDropped(this.outage);
    await this.store.settled?.();
  }

  async close(): Promise<void> {
    this.flush();
    this.closed = true;
    if (!this.busy) this.store.close();
    if (this.batch.count === 0) this.endOutage();
    await this.store.settled?.();
  }

  /** Reports an error, once it is safe for a listener to log. */
  tell(error: Error): void {
    this.untold.push(error);
    this.tellUntold();
  }

  finishSync(): void {
    const { batch, owner } = this;
    // A getter or a rotationFormat may have called process.exit(), and will never return.
    if (batch.adding) batch.buffer.length = batch.offsetOf(batch.count);
    this.scheduled = batch.adding = this.busy = false;
    this.flush();
    const { outage } = this;
    const lost = batch.count + (outage?.dropped ?? 0);
    if (!outage || lost === 0) return;
    owner.dropped += batch.count;
    outage.dropped = 0;
    batch.clear();
    this.store.close();
    reportBoth(owner, loss(LOST_AT_EXIT, lost, { cause: outage.error }));
  }

  /**
   * A look at the pace's clock would add a twentieth to the cost of a flood. So the answer stands
   * for the rest of the millisecond, if the records' clock was seen to tick: a fake one may not.
   */
  private isFlood(now: number): boolean {
    if (now === this.floodTime) return true;
    if (now === this.lastTime + 1) this.tickTime = now;
    // Writing a flood's buffer takes a whole millisecond's share, or the next line would be written alone.
    if (this.lines.admits(this.batch.count > 1 ? 2 : 1)) return false;
    if (now === this.tickTime) this.floodTime = now;
    return true;
  }

  private schedule(): void {
    // First, because with the stack nearly full it can throw.
    process.nextTick(this.endCallback);
    this.scheduled = true;
    holdUntilExit(this);
  }

  /** A busy server floods with short callbacks. A write for each would be most of its cost of logging. */
  private readonly endCallback = (): void => {
    if (this.callbacks.admits()) this.writeScheduled();
    else setTimeout(this.writeScheduled, 1);
  };

  private readonly writeScheduled = (): void => {
    this.scheduled = false;
    this.floodTime = NaN;
    if (this.outage) this.tellUntold();
    else this.flush();
    // Not for a flood: a listener for SIGTERM would keep that from stopping a busy loop.
    if (this.outage && this.batch.count > 0) holdUntilSent(this);
    else if (!this.outage && !this.scheduled) releaseSent(this);
  };

  /** During an outage: tries again if that is due, and counts a record that finds no room. */
  private makeRoom(outage: Outage, record: LogRecord): boolean {
    // A program that logs in a long loop gives the timer no turn.
    if (performance.now() >= outage.retryAt) this.retry();
    const { buffer, count } = this.batch;
    if (!this.outage) return true;
    this.allowance.resize(buffer.length + count * RECORD_OVERHEAD);
    const isFull = buffer.length >= MOST_BACKLOG_BYTES || count >= MOST_BACKLOG_RECORDS;
    if (!isFull && !this.allowance.isExceeded) return true;
    this.owner.dropped++;
    this.outage.dropped++;
    this.batch.lastDropped = record.time;
    return false;
  }

  private attempt(): void {
    const { batch, store } = this;
    if (this.busy || batch.adding) return;
    this.busy = true;
    try {
      if (batch.count > 0) timeWriting(() => store.write(batch));
      else store.open();
      if (this.outage) this.endOutage();
    } catch (error) {
      this.fail(failure(`cannot write to ${this.target}`, error));
    } finally {
      this.busy = false;
    }
    batch.compact();
  }

  private tellUntold(): void {
    if (this.busy || this.untold.length === 0) return;
    for (const error of this.untold.splice(0)) this.owner.report(error);
  }

  private fail(error: Error): void {
    const retryAt = performance.now() + RETRY_MS;
    if (this.outage) {
      Object.assign(this.outage, { error, retryAt });
      return;
    }
    const timer = setInterval(() => this.retry(), RETRY_MS).unref();
    this.outage = { error, retryAt, timer, dropped: 0 };
    this.tell(error);
  }

  private retry(): void {
    this.attempt();
    if (this.closed) this.store.close();
    this.tellUntold();
  }

  private endOutage(): void {
    const { outage } = this;
    if (!outage) return;
    clearInterval(outage.timer);
    this.outage = undefined;
    this.allowance.clear();
    if (!this.scheduled) releaseSent(this);
    this.tellDropped(outage);
  }

  private tellDropped(outage: Outage): void {
    const { dropped } = outage;
    outage.dropped = 0;
    if (dropped > 0) {
      this.tell(loss(DROPPED, dropped, { subject: this.target }));
    }
  }
}
