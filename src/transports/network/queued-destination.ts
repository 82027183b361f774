import type Transport from 'winston-transport';
import { Allowance } from '../../process/allowance';
import { BoundedQueue } from '../../process/bounded-queue';
import { type LossKind, countOf, loss } from '../../process/report';
import { Tally } from '../../process/tally';
import { Destination } from '../destination';
import { tellListeners, tellStderr } from '../report-both';
import { backoff } from './backoff';
import { ExitDeadline, type Sender } from './exit-deadline';
import type { QueueSettings } from './queue-options';

/** The bytes of one laid-out record, as a Latin-1 string: compact, and its length is its size. */
export type Line = string;

export const textOf = (line: Line): string => Buffer.from(line, 'latin1').toString();

export const lines = (count: number): string => countOf(count, 'line');

const LONGEST_RETRY_MS = 30_000;
/** The most that waits by default, however large the heap. */
const MOST_BYTES = 64 * 1024 * 1024;
/** The memory that a waiting line takes beside its text. */
const LINE_OVERHEAD = 48;
/** The most that goes to stderr when the process exits, which a full queue would hold up. */
const MOST_PRINTED = 1024 * 1024;

const OVERFLOW: LossKind = ({ count }) => `dropped ${lines(count)} while the queue was full.`;

/**
 * Holds lines for a server in a bounded queue, through outages and up to the end of the program. A
 * subclass speaks the protocol: its `pump` takes lines from the queue, and confirms them.
 */
export abstract class QueuedDestination extends Destination implements Sender {
  protected readonly queue = new BoundedQueue<Line>(new Allowance('exact'), LINE_OVERHEAD);
  protected readonly deadline: ExitDeadline;
  /** The lines that made way for newer ones. */
  protected readonly overflow = new Tally((count) => this.report(loss(OVERFLOW, count)));
  /** How many lines it has ever queued. */
  protected accepted = 0;
  /** How many attempts in a row have failed. */
  protected failures = 0;
  /** While this runs, nothing is sent. */
  protected retry?: NodeJS.Timeout;
  /** What is to happen once the first `count` lines are dealt with, in that order. */
  protected readonly waiters: { count: number; wake(): void }[] = [];
  // Truly private, as these are a part of the settings, and printing a logger must print no key.
  readonly #limits: QueueSettings;
  /** The soonest that a flush may bring the retry forward to. */
  private notBefore = 0;
  private scheduled = false;
  /** What `accepted` was when the transport or the program began to end, until those lines are gone. */
  private lastOwed?: number;

  constructor(transport: Transport, limits: QueueSettings) {
    super(transport);
    this.#limits = limits;
    this.deadline = new ExitDeadline(this, limits.exitTimeout);
  }

  /** Takes the next step, whichever that is: connects, sends, or says that all is done. */
  protected abstract pump(): void;
  abstract interrupt(): void;
  abstract finishSync(): void;

  /** Whether waiting for more lines would risk dropping some. */
  protected get isHalfFull(): boolean {
    const { queueLimit, queueBytes = MOST_BYTES } = this.#limits;
    return this.queue.length * 2 >= queueLimit || this.queue.bytes * 2 >= queueBytes;
  }

  backlog(): number {
    return this.queue.length + this.queue.taken;
  }

  override mark(): () => number {
    const { accepted } = this;
    return () => this.unsentOf(accepted);
  }

  /** Waits only for the lines that it has now: a busy program's queue may never be empty. */
  async drain(): Promise<void> {
    const count = this.accepted;
    this.hurry();
    if (this.unsentOf(count) > 0)
      await new Promise<void>((wake) => this.waiters.push({ count, wake }));
  }

  async release(): Promise<void> {
    await this.deadline.wait();
    this.pump();
    this.overflow.settle();
  }

  leave(): boolean {
    this.lastOwed ??= this.accepted;
    return false;
  }

  hurry(): void {
    if (this.retry) this.retryIn(this.notBefore - performance.now());
    else this.pump();
  }

  /** How many of the first `count` lines that it has accepted are still in the backlog. */
  protected unsentOf(count: number): number {
    return Math.max(0, this.queue.length + this.queue.taken - (this.accepted - count));
  }

  /** Call it when lines have left the backlog. */
  protected wake(): void {
    const waiting = this.waiters.findIndex(({ count }) => this.unsentOf(count) > 0);
    for (const { wake } of this.waiters.splice(0, waiting < 0 ? Infinity : waiting)) wake();
  }

  protected enqueue(line: Line): void {
    this.queue.push(line, line.length);
    this.accepted++;
    this.trim();
    if (this.deadline.admit()) this.schedule();
    this.deadline.hold();
  }

  /** Pumps soon, but not inside the log call. */
  protected schedule(): void {
    if (this.scheduled || this.retry) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.pump();
    });
  }

  /**
   * Says that the server has taken lines, which earns a program that is ending more time. Lines that
   * were logged since it began to end earn none, or a timer that keeps logging would keep it alive.
   */
  protected noteProgress(): void {
    if (this.lastOwed !== undefined && this.unsentOf(this.lastOwed) > 0) this.deadline.extend();
  }

  protected settle(mustLeave = false): void {
    this.lastOwed = undefined;
    this.deadline.settle(mustLeave);
    this.overflow.settle();
    this.wake();
  }

  /** Counts a failure, and sets the retry: later each time, and no sooner than the server has asked. */
  protected backOff(asked = 0): void {
    const { retryDelay } = this.#limits;
    // No sooner than a first retry, or a program that flushes often would hammer a dead server.
    this.notBefore = performance.now() + Math.max(asked, retryDelay);
    const jittered = asked * (1 + Math.random() / 10);
    this.retryIn(Math.max(jittered, backoff(++this.failures, retryDelay, LONGEST_RETRY_MS)));
  }

  protected retryIn(delay: number): void {
    clearTimeout(this.retry);
    const retry = (): void => {
      this.retry = undefined;
      this.pump();
    };
    this.retry = setTimeout(retry, Math.max(0, delay)).unref();
  }

  /** The oldest lines make way, because the last ones before a failure say the most. */
  protected trim(): void {
    const { queue, overflow } = this;
    const { queueLimit } = this.#limits;
    const isFirst = overflow.isEmpty;
    while (queue.length > queueLimit || (queue.length > 1 && this.isTooLarge())) {
      queue.shift();
      this.dropped++;
      overflow.add();
    }
    if (!isFirst || overflow.isEmpty) return;
    const limit = queue.length === queueLimit ? 'queueLimit' : 'queueBytes';
    this.report(
      new Error(`the queue is full, so its oldest lines are dropped. Raise ${limit} to keep more.`),
    );
  }

  /**
   * For the exit: empties the queue, says what is lost, and prints the newest lines in the server's
   * place. `unsent` are those of the taken lines that it does not have.
   */
  protected giveUp(server: string, unsent: Line[], unconfirmed = 0): void {
    const { queue } = this;
    while (queue.length > 0) unsent.push(queue.shift());
    queue.confirm();
    this.dropped += unsent.length + unconfirmed;
    const undelivered = unsent.length + this.overflow.take();
    this.deadline.settle();
    this.wake();
    const parts = [
      undelivered > 0 && `${lines(undelivered)} not delivered to ${server}`,
      unconfirmed > 0 && `${lines(unconfirmed)} sent to ${server} but not confirmed`,
    ].filter(Boolean);
    if (parts.length === 0) return;
    const problem = new Error(`exiting with ${parts.join(', and ')}.`);
    let room = MOST_PRINTED;
    const newest = unsent.slice(unsent.findLastIndex((line) => (room -= line.length) < 0) + 1);
    const printed = newest.map((line) => `  ${textOf(line)}\n`).join('');
    const part = newest.length < undelivered && printed ? ` The last ${newest.length}:` : '';
    tellStderr(this, `${problem.message}${part}\n${printed}`);
    tellListeners(this, problem);
  }

  private isTooLarge(): boolean {
    const { bytes, allowance } = this.queue;
    const { queueBytes } = this.#limits;
    return queueBytes ? bytes > queueBytes : bytes > MOST_BYTES || allowance.isExceeded;
  }
}
