import type Transport from 'winston-transport';
import type { Layout } from '../../formats/layout';
import { templateLayout } from '../../formats/template';
import { type LossKind, lacksDescriptors, loss } from '../../process/report';
import { sleep } from '../../process/sleep';
import type { LogRecord } from '../../record/record';
import { addressOf } from '../network/connect';
import { type Line, QueuedDestination, lines } from '../network/queued-destination';
import { DatagramLink } from './datagram-link';
import type { Link, LinkEvents } from './link';
import { MessageWriter } from './message';
import { type CheckedSyslogOptions, type SyslogSettings, settingsOf } from './options';
import { type LinkLoss, explain, fateOfUnconfirmed } from './outage';
import { Pace } from './pace';
import { StreamLink } from './stream-link';

export { syslogRules } from './options';

/** A receiver that shuts down closes its port a moment after its connections. */
const SHUTDOWN_MS = 10;
/** A receiver that closes a link younger than this was not just closing an idle one. */
const STEADY_MS = 1000;
/** The most that a link on trial is given, since all of it is kept to be sent again. */
const TRIAL_BYTES = 4 * 1024 * 1024;

/** The most that is written at once, and so the most that a broken connection can repeat. */
const BATCH_BYTES = 256 * 1024;

const TOO_LARGE: LossKind = ({ count }) =>
  `dropped ${lines(count)} that this system finds too large. Lower maxSize.`;

/**
 * Gets messages to the receiver in order. A line that is written stays taken from the queue until the
 * receiver accepts the connection, or answers its close.
 */
export class SyslogDestination extends QueuedDestination {
  // Truly private, so that printing a logger prints no key.
  readonly #settings: SyslogSettings;
  readonly #writer: MessageWriter;
  #link?: Link;
  private readonly pace?: Pace;
  /** The write under way: the last of the lines that are taken. */
  private batch: Line[] = [];
  private openedAt = Infinity;
  private lastLoss?: LinkLoss;
  /** The transport is closed, so the link is given up once the backlog is gone. */
  private released = false;
  /** The transport or the program is ending, so a link that can `end` does once all is written. */
  private leaving = false;
  /** The link waits for the receiver to answer its close. */
  private ending = false;

  constructor(transport: Transport, options: CheckedSyslogOptions) {
    const settings = settingsOf(options);
    super(transport, settings);
    this.#settings = settings;
    this.#writer = new MessageWriter(settings);
    if (settings.protocol === 'udp') this.pace = new Pace();
  }

  /** No time, which the header has. The level stays, because several share one severity. */
  override defaultLayout(): Layout {
    const named = templateLayout({ format: '%(levelname)s %(name)s: %(message)s %(meta)s' });
    const unnamed = templateLayout({ format: '%(levelname)s: %(message)s %(meta)s' });
    return {
      write: (out, record, depth) => (record.name ? named : unnamed).write(out, record, depth),
    };
  }

  accept(record: LogRecord, layout: Layout): void {
    const message = this.#writer.write(record, layout);
    this.leaving = this.released = false;
    this.enqueue(message);
  }

  override release(): Promise<void> {
    this.released = true;
    return super.release();
  }

  override leave(): boolean {
    super.leave();
    this.leaving = true;
    return this.#link?.end !== undefined;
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
    const giveUpAt = performance.now() + this.#settings.exitTimeout;
    while (this.#link?.open && this.#link.clear) {
      this.endBatch(this.#link);
      const wait = this.pace?.wait ?? 0;
      if (queue.length === 0 || (wait > 0 && performance.now() > giveUpAt)) break;
      if (wait > 0) sleep(wait);
      this.#link.send(this.startBatch(), () => {});
    }
    this.restoreBatch();
    this.giveUp(addressOf(this.#settings), [], queue.taken);
  }

  /** Whether a line counts as delivered as soon as the operating system has taken it. */
  private isTrusted(link: Link): boolean {
    return !link.onTrial && !this.ending && !(this.leaving && link.end);
  }

  protected pump(): void {
    const { queue } = this;
    if (this.retry || this.ending || this.batch.length > 0) return;
    if (this.#link && this.isTrusted(this.#link)) queue.confirm();
    this.wake();
    if (this.backlog() > 0 && !this.#link) this.connect();
    if (queue.length === 0) return this.afterLastLine();
    const link = this.#link;
    if (!link?.open || (link.onTrial && queue.takenBytes >= TRIAL_BYTES)) return;
    const wait = this.pace?.wait;
    if (wait) return this.retryIn(wait);
    const batch = this.startBatch();
    link.send(batch, (tooLarge) => {
      if (this.batch !== batch) return;
      this.endBatch(link);
      this.noteProgress();
      this.dropped += tooLarge;
      if (queue.length > 0) this.schedule();
      else this.pump();
      if (tooLarge > 0) this.report(loss(TOO_LARGE, tooLarge));
    });
  }

  private startBatch(): Line[] {
    const { queue, pace } = this;
    const rest = Math.max(0, queue.bytes - BATCH_BYTES);
    this.batch = [];
    do {
      const line = queue.take();
      pace?.add(line);
      this.batch.push(line);
    } while (queue.bytes > rest && !pace?.wait);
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

  protected override settle(): void {
    super.settle(this.#link?.end !== undefined);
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

    const previous = this.failures > 0 ? this.lastLoss : undefined;
    const fate = fateOfUnconfirmed({ fault, stage }, previous);
    if (fate === 'resend') queue.putBack();
    const dropped = fate === 'drop' ? this.dropUnconfirmed() : 0;
    const isNews = !previous || dropped > 0;
    this.lastLoss = { fault, stage };
    this.backOff();
    if (queue.taken > 0) this.retryIn(SHUTDOWN_MS);
    if (this.backlog() === 0) this.settle();
    if (isNews) this.report(explain({ fault, stage }, dropped, this.#settings));
    this.trim();
  }
}
