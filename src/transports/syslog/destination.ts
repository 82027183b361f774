import type Transport from 'winston-transport';
import type { Layout } from '../../formats/layout';
import { templateLayout } from '../../formats/template';
import { Allowance } from '../../process/allowance';
import { BoundedQueue } from '../../process/bounded-queue';
import { type LossKind, lacksDescriptors, loss } from '../../process/report';
import { Tally } from '../../process/tally';
import type { LogRecord } from '../../record/record';
import { Destination } from '../destination';
import { backoff } from '../network/backoff';
import { addressOf } from '../network/connect';
import { ExitDeadline, type Sender } from '../network/exit-deadline';
import { reportBoth } from '../report-both';
import { DatagramLink } from './datagram-link';
import type { Link, LinkEvents } from './link';
import { type Message, MessageWriter } from './message';
import { type CheckedSyslogOptions, type SyslogSettings, settingsOf } from './options';
import { type LinkLoss, explain, fateOfUnconfirmed, lines } from './outage';
import { StreamLink } from './stream-link';

export { syslogRules } from './options';

/** A receiver that shuts down closes its port a moment after its connections. */
const SHUTDOWN_MS = 10;
const LONGEST_RETRY_MS = 30_000;
/** A receiver that closes a link younger than this was not just closing an idle one. */
const STEADY_MS = 1000;
/** The most that a link on trial is given, since all of it is kept to be sent again. */
const TRIAL_BYTES = 4 * 1024 * 1024;

/** The most that is written at once, and so the most that a broken connection can repeat. */
const BATCH_BYTES = 256 * 1024;
/** The most that waits by default, however large the heap. */
const MOST_BYTES = 64 * 1024 * 1024;
/** The memory that a waiting line takes beside its text. */
const LINE_OVERHEAD = 48;

const OVERFLOW: LossKind = ({ count }) => `dropped ${lines(count)} while the queue was full.`;
const TOO_LARGE: LossKind = ({ count }) =>
  `dropped ${lines(count)} that this system finds too large. Lower maxSize.`;

/** Gets messages to the receiver in order, through outages, from a bounded queue. */
export class SyslogDestination extends Destination implements Sender {
  // Truly private, so that printing a logger prints no key.
  readonly #settings: SyslogSettings;
  readonly #writer: MessageWriter;
  #link?: Link;
  private readonly deadline: ExitDeadline;
  /** A line that is written stays taken until the receiver accepts the connection, or answers its close. */
  private readonly queue = new BoundedQueue<Message>(new Allowance('exact'), LINE_OVERHEAD);
  /** The write under way: the last of the lines that are taken. */
  private batch: Message[] = [];
  /** The lines that made way for newer ones. */
  private readonly overflow = new Tally((count) => this.report(loss(OVERFLOW, count)));
  private openedAt = Infinity;
  private failures = 0;
  private failedAt = 0;
  private lastLoss?: LinkLoss;
  private retry?: NodeJS.Timeout;
  private scheduled = false;
  /** The transport is closed, so the link is given up once the backlog is gone. */
  private released = false;
  /** The transport or the program is ending, so a link that can `end` does once all is written. */
  private leaving = false;
  /** The link waits for the receiver to answer its close. */
  private ending = false;

  constructor(transport: Transport, options: CheckedSyslogOptions) {
    super(transport);
    this.#settings = settingsOf(options);
    this.#writer = new MessageWriter(this.#settings);
    this.deadline = new ExitDeadline(this, this.#settings.exitTimeout);
  }

  /** No time, which the header has. The level stays, because several share one severity. */
  override defaultLayout(): Layout {
    const named = templateLayout({ format: '%(levelname)s %(name)s: %(message)s %(meta)s' });
    const unnamed = templateLayout({ format: '%(levelname)s: %(message)s %(meta)s' });
    return {
      write: (out, record, depth) => (record.name ? named : unnamed).write(out, record, depth),
    };
  }

  backlog(): number {
    return this.queue.length + this.queue.taken;
  }

  accept(record: LogRecord, layout: Layout): void {
    const message = this.#writer.write(record, layout);
    this.queue.push(message, message.length);
    this.leaving = this.released = false;
    this.trim();
    if (this.deadline.admit()) this.schedule();
    this.deadline.hold();
  }

  drain(): Promise<void> {
    return this.deadline.drain();
  }

  async release(): Promise<void> {
    this.released = true;
    await this.deadline.wait();
    this.pump();
    this.overflow.settle();
  }

  leave(): boolean {
    this.leaving = true;
    return this.#link?.end !== undefined;
  }

  hurry(): void {
    // No sooner than a first retry, or a program that flushes often would hammer a dead receiver.
    if (this.retry) this.retryIn(this.failedAt + this.#settings.retryDelay - performance.now());
    else this.pump();
  }

  interrupt(): void {
    const { queue } = this;
    const link = this.#link;
    // One on trial that has written all it was given holds nothing up, and is left to its trial.
    if (!link || (link.open && link.onTrial && this.batch.length === 0)) return;
    this.disconnect();
    if (link.onTrial) queue.putBack();
    const dropped = this.dropUnconfirmed();
    this.retryIn(this.#settings.retryDelay);
    if (this.backlog() === 0) this.settle();
    if (dropped === 0) return;
    const fault = new Error(`exitTimeout ran out after ${this.#settings.exitTimeout} ms`);
    this.report(explain({ fault, stage: 'accepted' }, dropped, this.#settings));
  }

  finishSync(): void {
    const { queue } = this;
    // An open socket takes data with no help from the event loop, and UDP's can be opened so too.
    const mayWork = this.failures === 0 || lacksDescriptors(this.lastLoss?.fault);
    if (!this.#link && mayWork && this.#settings.protocol === 'udp') this.connect();
    while (this.#link?.open && this.#link.clear) {
      this.endBatch(this.#link);
      if (queue.length === 0) break;
      this.#link.send(this.startBatch(), () => {});
    }
    this.restoreBatch();
    this.dropped += queue.length;
    const [unwritten, unconfirmed] = [queue.clear() + this.overflow.take(), this.dropUnconfirmed()];
    this.deadline.settle();
    const where = addressOf(this.#settings);
    const parts = [
      unwritten > 0 && `${lines(unwritten)} not delivered to ${where}`,
      unconfirmed > 0 && `${lines(unconfirmed)} sent to ${where} but not confirmed`,
    ].filter(Boolean);
    if (parts.length > 0) reportBoth(this, new Error(`exiting with ${parts.join(', and ')}.`));
  }

  private schedule(): void {
    if (this.scheduled || this.retry) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.pump();
    });
  }

  /** Whether a line counts as delivered as soon as the operating system has taken it. */
  private isTrusted(link: Link): boolean {
    return !link.onTrial && !this.ending && !(this.leaving && link.end);
  }

  /** Takes the next step, whichever that is: connects, writes, closes, or says that all is done. */
  private pump(): void {
    const { queue } = this;
    if (this.retry || this.ending || this.batch.length > 0) return;
    if (this.#link && this.isTrusted(this.#link)) queue.confirm();
    if (this.backlog() > 0 && !this.#link) this.connect();
    if (queue.length === 0) return this.afterLastLine();
    const link = this.#link;
    if (!link?.open || (link.onTrial && queue.takenBytes >= TRIAL_BYTES)) return;
    const batch = this.startBatch();
    link.send(batch, (tooLarge) => {
      if (this.batch !== batch) return;
      this.endBatch(link);
      this.dropped += tooLarge;
      if (queue.length > 0) this.schedule();
      else this.pump();
      if (tooLarge > 0) this.report(loss(TOO_LARGE, tooLarge));
    });
  }

  private startBatch(): Message[] {
    const { queue } = this;
    const rest = Math.max(0, queue.bytes - BATCH_BYTES);
    this.batch = [];
    while (queue.bytes > rest) this.batch.push(queue.take());
    return this.batch;
  }

  private endBatch(link: Link): void {
    this.batch = [];
    if (this.isTrusted(link)) this.queue.confirm();
  }

  private restoreBatch(): void {
    this.queue.putBack(this.batch.length);
    this.batch = [];
  }

  /** Gives up on the lines that are taken, and returns how many they were. */
  private dropUnconfirmed(): number {
    this.dropped += this.queue.taken;
    return this.queue.confirm();
  }

  /** The oldest lines make way, because the last ones before a failure say the most. */
  private trim(): void {
    const { queue, overflow } = this;
    const { queueLimit, queueBytes } = this.#settings;
    const isFirst = overflow.isEmpty;
    const isTooLarge = (): boolean =>
      queueBytes
        ? queue.bytes > queueBytes
        : queue.bytes > MOST_BYTES || queue.allowance.isExceeded;
    while (queue.length > queueLimit || (queue.length > 1 && isTooLarge())) {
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

  private afterLastLine(): void {
    const link = this.#link;
    if (link?.onTrial) return;
    if (this.leaving && link?.end) {
      this.ending = true;
      return link.end();
    }
    if (this.released) this.disconnect();
    this.settle();
  }

  private settle(): void {
    this.deadline.settle(this.#link?.end !== undefined);
    this.overflow.settle();
  }

  private connect(): void {
    let link: Link | undefined;
    const events: LinkEvents = {
      opened: () => {
        if (this.#link !== link) return;
        this.openedAt = performance.now();
        this.queue.putBack();
        this.pump();
      },
      accepted: () => {
        if (this.#link !== link) return;
        this.failures = 0;
        this.pump();
      },
      lost: (fault) => {
        if (this.#link === link) this.lost(fault);
      },
    };
    try {
      const Kind = this.#settings.protocol === 'udp' ? DatagramLink : StreamLink;
      this.#link = link = new Kind(this.#settings, events);
      if (link.open) this.openedAt = performance.now();
    } catch (fault) {
      this.lost(fault);
    }
  }

  private disconnect(): void {
    if (this.steady()) this.failures = 0;
    this.#link?.close();
    this.#link = undefined;
    this.openedAt = Infinity;
    this.ending = false;
    this.restoreBatch();
  }

  private steady(): boolean {
    return !this.#link?.onTrial && performance.now() - this.openedAt >= STEADY_MS;
  }

  private lost(fault: unknown): void {
    const { queue } = this;
    if (fault === undefined && this.ending) queue.confirm();
    // Receivers close idle connections, which is no outage.
    const orderly = fault === undefined && (this.ending || this.steady());
    let stage: LinkLoss['stage'] = this.#link?.onTrial ? 'trial' : 'accepted';
    if (this.openedAt === Infinity) stage = 'connecting';
    this.disconnect();
    if (orderly && queue.taken === 0) return this.schedule();

    const previous = this.failures++ > 0 ? this.lastLoss : undefined;
    const fate = fateOfUnconfirmed({ fault, stage }, previous);
    if (fate === 'resend') queue.putBack();
    const dropped = fate === 'drop' ? this.dropUnconfirmed() : 0;
    const isNews = !previous || dropped > 0;
    this.failedAt = performance.now();
    this.lastLoss = { fault, stage };
    const delay = backoff(this.failures, this.#settings.retryDelay, LONGEST_RETRY_MS);
    this.retryIn(queue.taken > 0 ? SHUTDOWN_MS : delay);
    if (this.backlog() === 0) this.settle();
    if (isNews) this.report(explain({ fault, stage }, dropped, this.#settings));
    this.trim();
  }

  private retryIn(delay: number): void {
    clearTimeout(this.retry);
    const retry = (): void => {
      this.retry = undefined;
      this.pump();
    };
    this.retry = setTimeout(retry, Math.max(0, delay)).unref();
  }
}
