import { LEVEL } from 'triple-beam';
import type Transport from 'winston-transport';
import { Allowance, heapLimit } from '../process/allowance';
import { BoundedQueue } from '../process/bounded-queue';
import { asOwnWork } from '../process/own-work';
import { type LossKind, countOf, loss, records } from '../process/report';
import { type Pending, holdUntilSent, releaseSent } from '../process/signals';
import { Tally } from '../process/tally';
import type { Info } from '../record/record';
import { sizeOfInfo } from './size';
import { hasStockWrite } from './transport';

const HANDOVER_MS = 500;
/** Each record that a transport has yet to confirm takes about this much more, for its callbacks and timers. */
const UNCONFIRMED_BYTES = 1024;
/** The share of the heap that those may fill at exit. */
const HANDOVER_SHARE = 1 / 8;

const wereDropped = (count: number): string =>
  `${records(count)} ${count === 1 ? 'was' : 'were'} dropped`;
const STILL_BEHIND: LossKind = ({ count }) => `is still behind: ${wereDropped(count)}`;
const CAUGHT_UP: LossKind = ({ count }) => `has caught up, after ${wereDropped(count)}`;
const UNCONFIRMED: LossKind = ({ count }) =>
  `at exit, ${countOf(count, 'queued record')} may be lost. Await flush() first.`;

type Done = (error?: unknown) => void;

/**
 * Writes to a transport that has a `_write` of its own. If that goes on to winston-transport's, it
 * would filter again by its first logger's level, so for this write that logger shows the record's.
 */
function writeUnfiltered(transport: Transport, info: Info, done: Done): void {
  const piped = transport as { parent?: { level?: string } | null };
  const { parent } = piped;
  const stand = parent && (Object.create(parent, { level: { value: info[LEVEL] } }) as object);
  piped.parent = stand;
  try {
    transport.write(info, done);
  } finally {
    if (piped.parent === stand) piped.parent = parent;
  }
}

/** Feeds a third-party transport one record at a time. When it is full, the oldest record goes. */
export class Queue {
  dropped = 0;
  private readonly infos = new BoundedQueue<Info>(new Allowance());
  /** The records that made way for newer ones. */
  private readonly overflow = new Tally((count) =>
    this.report(loss(this.backlog > 0 ? STILL_BEHIND : CAUGHT_UP, count)),
  );
  /** Set while a stream has finished a write, but has yet to say whether it failed. */
  private awaitsVerdict = false;
  /** Set once the exit has been told of the records in flight. */
  private isAbandoned = false;
  private isPumping = false;
  readonly hasStockWrite: boolean;

  constructor(
    private readonly transport: Transport,
    /** What a signal or the exit turns to, while records wait here. */
    private readonly owner: Pending,
    /** Counts the records that the transport fails to write. */
    private readonly failures: Tally,
    private readonly report: (problem: unknown) => void,
  ) {
    this.hasStockWrite = hasStockWrite(transport);
  }

  get backlog(): number {
    return this.infos.length + this.infos.taken;
  }

  /** How many records the transport is done with, or will never get. */
  get passed(): number {
    return this.infos.gone;
  }

  /** Whether `drain` has anything to wait for. */
  get isBusy(): boolean {
    return this.backlog > 0 || this.awaitsVerdict;
  }

  /** `most` is how many records may wait. They must also fit in memory, unless it is Infinity. */
  push(info: Info, most: number | undefined): void {
    const { infos } = this;
    const isMeasured = infos.taken > 0 && most !== Infinity;
    infos.push(info, isMeasured ? sizeOfInfo(info, infos.allowance.counted) : 0);
    while (infos.length > (most ?? Infinity) || (isMeasured && this.isTooLarge)) this.dropOldest();
    this.pump();
    if (this.backlog > 0) holdUntilSent(this.owner);
  }

  mark(): () => number {
    return this.infos.mark();
  }

  /** Waits for the records that it has now. */
  async drain(): Promise<void> {
    await this.infos.drain();
    if (this.awaitsVerdict) await new Promise((resolve) => process.nextTick(resolve));
  }

  /** Many transports do their work at once and only call back later, so they get the rest now. */
  finishSync(): void {
    // A transport that is itself ending the process, from within `log`, knows what it is doing.
    let unconfirmed =
      this.infos.length + (this.isAbandoned || this.isPumping ? 0 : this.infos.taken);
    this.isAbandoned = true;
    const giveUp = performance.now() + HANDOVER_MS;
    const mostUnconfirmed = (heapLimit() * HANDOVER_SHARE) / UNCONFIRMED_BYTES;
    const hasRoom = (): boolean => unconfirmed - this.infos.length < mostUnconfirmed;
    while (this.infos.length > 0 && hasRoom() && performance.now() < giveUp)
      asOwnWork(() => this.send([this.infos.shift()], () => unconfirmed--));
    this.infos.clear();
    this.overflow.settle();
    if (unconfirmed > 0) this.report(loss(UNCONFIRMED, unconfirmed));
  }

  /** Tells now how many records have made way. */
  tellCount(): void {
    this.overflow.settle();
  }

  /** The newest record always stays. */
  private get isTooLarge(): boolean {
    return this.infos.length > 1 && this.infos.allowance.isExceeded;
  }

  private dropOldest(): void {
    const isFirst = this.overflow.isEmpty;
    this.infos.shift();
    this.dropped++;
    this.overflow.add();
    if (!isFirst) return;
    const problem = 'its queue is full, and the oldest records are being dropped';
    this.report(new Error(`does not keep up: ${problem}. For bursts, see queueSize.`));
  }

  // A loop, not recursion, because most transports call back at once.
  private pump(): void {
    if (this.isPumping) return;
    this.isPumping = true;
    try {
      while (this.infos.taken === 0 && this.infos.length > 0) this.sendNext();
    } catch (overflow) {
      // Only a full stack gets here. The next record must find the queue in order.
      this.infos.confirm();
      throw overflow;
    } finally {
      this.isPumping = false;
    }
    this.infos.wake();
    if (this.backlog > 0) return;
    releaseSent(this.owner);
    this.overflow.settle();
  }

  private sendNext(): void {
    const infos = [this.infos.take()];
    if (this.hasStockWrite && this.transport.logv)
      while (this.infos.length > 0) infos.push(this.infos.take());
    this.isAbandoned = false;
    const next = (): void => {
      this.infos.confirm();
      this.pump();
    };
    asOwnWork(() => this.send(infos, next));
  }

  /** Calls `next` once, however often the transport calls back, throws or rejects. A failure counts once too. */
  private send(infos: Info[], next: () => void): void {
    const { transport } = this;
    let isDone = false;
    let isLost = false;
    const finish = (): void => {
      if (isDone) return;
      isDone = true;
      next();
    };
    const fail = (tell?: () => void): void => {
      const count = isLost ? 0 : infos.length;
      isLost = true;
      this.dropped += count;
      tell?.();
      if (count > 0) this.failures.add(count);
      // One error stands for one record, so the size of a batch is told at once.
      if (count > 1) this.failures.settle();
      finish();
    };
    const threw = (error: unknown): void => fail(() => this.report(error));
    try {
      if (!this.hasStockWrite) {
        writeUnfiltered(transport, infos[0], (error) => {
          this.awaitsVerdict = false;
          // A stream emits its errors itself.
          return error ? fail() : finish();
        });
        if (isDone || transport.writableLength > 0) return;
        // A stream calls back a tick late even if it is done, which would let one record through a tick.
        this.awaitsVerdict = true;
        return finish();
      }
      const done: Done = (error) => (error ? fail(() => this.announceFailure(error)) : finish());
      const result: unknown =
        infos.length === 1
          ? transport.log?.(infos[0], done)
          : transport.logv?.(
              infos.map((chunk) => ({ chunk, encoding: 'utf8', callback: () => {} })),
              done,
            );
      // An async `log` that rejects would otherwise end the process.
      if (result instanceof Promise) result.catch(threw);
    } catch (error) {
      threw(error);
    }
  }

  /** As a stream does with the error that its callback is given. The loggers listen there. */
  private announceFailure(error: unknown): void {
    try {
      this.transport.emit('error', error);
    } catch (thrown) {
      this.report(thrown);
    }
  }
}
