import type { Layout } from '../../formats/layout';
import { Allowance } from '../../process/allowance';
import { type Unfinished, holdUntilExit, releaseAtExit } from '../../process/exit';
import { type LossKind, failure, loss, records } from '../../process/report';
import type { LogRecord } from '../../record/record';
import type { Destination } from '../destination';
import { reportBoth } from '../report-both';
import { BATCH_BYTES, Batch } from './batch';
import type { Output, Store } from './store';
import { Turns } from './turns';

const MOST_BACKLOG_BYTES = 8 * 1024 * 1024;
const MOST_BACKLOG_RECORDS = 256 * 1024;
/** The memory for a record's end and time. */
const RECORD_OVERHEAD = 16;
const RETRY_MS = 250;
/** A record that comes this long after the last write does not wait for the turn to end. */
const MOST_WAIT_MS = 100;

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

/** Decides when records go to the store, and keeps them while it fails. */
export class Writer implements Output, Unfinished {
  private readonly batch: Batch;
  private readonly turns = new Turns(() => this.endTurn());
  private outage?: Outage;
  /** Counts the batch during an outage. At other times it is small, and soon written. */
  private readonly allowance = new Allowance('exact');
  /** True while a flush is due at the end of this turn, and at exit. */
  private scheduled = false;
  /** True inside the store, from where code of the user's may come back here. */
  private busy = false;
  private closed = false;
  /** The time of the last write or, before there is one, of the first record. */
  private lastTime = NaN;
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
    // The record's own time costs no look at a clock. It can also go back.
    const isRecent = Math.abs(record.time - this.lastTime) < MOST_WAIT_MS;
    const now = isRecent ? record.time : Date.now();
    // A record that a backtrace has kept must not rotate the file back to an earlier period.
    this.batch.add(record, layout, now - record.time > MOST_WAIT_MS ? now : record.time);
    const isDue =
      this.batch.buffer.length >= BATCH_BYTES || Math.abs(now - this.lastTime) >= MOST_WAIT_MS;
    if (urgent || (isDue && !this.outage)) this.flush();
    if (this.scheduled) return;
    this.lastTime ||= now;
    this.schedule();
  }

  currentPath(): string {
    return this.store.currentPath();
  }

  descriptor(): number | undefined {
    return this.store.descriptor();
  }

  backlog(): number {
    return this.batch.count;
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

  private schedule(): void {
    // First, because with the stack nearly full it can throw.
    this.turns.request();
    this.scheduled = true;
    this.closed = false;
    holdUntilExit(this);
  }

  private endTurn(): void {
    this.scheduled = false;
    if (this.outage) this.tellUntold();
    else this.flush();
    this.releaseIfDone();
  }

  private releaseIfDone(): void {
    if (!this.outage && !this.scheduled) releaseAtExit(this);
  }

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
      if (batch.count > 0) store.write(batch);
      else store.open();
      if (this.outage) this.endOutage();
    } catch (error) {
      this.fail(failure(`cannot write to ${this.target}`, error));
    } finally {
      this.busy = false;
    }
    // After the write, or on a slow disk every record would be due by itself.
    if (batch.count > 0) this.lastTime = Date.now();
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
    this.releaseIfDone();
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
