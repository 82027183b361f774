import { clearTimeout, setTimeout } from 'node:timers';
import type Transport from 'winston-transport';
import { asOwnWork } from '../process/own-work';
import { failure } from '../process/report';
import { dailyRotateFile } from './flushers/daily-rotate-file';
import type { Flusher, Losses } from './flushers/flusher';
import { loki } from './flushers/loki';
import { openTelemetry } from './flushers/opentelemetry';
import { winstonFile, winstonSyslog } from './flushers/polled';
import type { Queue } from './queue';

/** How long a transport's `flush()` can put off its `close()`. */
const LONGEST_FLUSH_MS = 5000;
/** How long `shutdown()` listens for the end of a `close()` that has no promise or callback, and may never tell. */
const CLOSE_EVENT_MS = 250;
const CLOSE_EVENTS = ['finish', 'closed', 'close'];

type Method = (done?: (error?: unknown) => void) => unknown;

interface Members {
  flush?: Method;
  close?: Method;
  _final?: unknown;
  _writableState?: { finished: boolean };
  parent?: object | null;
}

interface Owner extends Losses {
  /** Hears that the transport holds no record any more. */
  settled(): void;
}

/** Calls a transport's method. Gives a promise if the method returns one, or takes a callback. */
function invoke(transport: Transport, method: Method): Promise<unknown> | undefined {
  let done: ((error?: unknown) => void) | undefined;
  const calledBack = method.length > 0 ? new Promise((resolve) => (done = resolve)) : undefined;
  const result = asOwnWork(() => (done ? method.call(transport, done) : method.call(transport)));
  if (typeof (result as Promise<unknown> | undefined)?.then === 'function')
    return Promise.resolve(result);
  return calledBack?.then((error) => {
    if (error instanceof Error) throw error;
  });
}

/** Resolves when `work` does, or after `timeout`. It does not keep the program alive. */
async function within(timeout: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work, new Promise((done) => (timer = setTimeout(done, timeout).unref()))]);
  clearTimeout(timer);
}

/** Ends a transport as a stream, and waits for its `finish`. */
export function endStream(transport: Transport): Promise<void> {
  return new Promise((resolve) => {
    if ((transport as Members)._writableState?.finished) return resolve();
    transport.once('finish', resolve).once('error', resolve);
    transport.end();
  });
}

/**
 * A third-party transport, from where it calls back. Many then still hold the record, and write it
 * on their own `flush()`, end or `close()`.
 */
export class Outlet {
  /** Running counts of records: those that were asked for, and those known to be written. */
  private asked = 0;
  private written = 0;
  private flushing: Promise<void> | undefined;
  private readonly flusher: Flusher | undefined;

  constructor(
    private readonly transport: Transport & Members,
    private readonly queue: Queue,
    private readonly owner: Owner,
  ) {
    this.flusher =
      dailyRotateFile(transport, owner) ??
      loki(transport, owner) ??
      openTelemetry(transport, owner) ??
      winstonSyslog(transport) ??
      winstonFile(transport);
  }

  /** The records whose flush or close is under way, or has failed. */
  get backlog(): number {
    return this.asked - this.written;
  }

  get canFlush(): boolean {
    return this.flusher !== undefined || typeof this.transport.flush === 'function';
  }

  /** Whether the records that no flush has asked for are known to be on their way, so that one would only wait. */
  get isSending(): boolean {
    const { flusher, flushing, asked, queue } = this;
    return !!flusher && !flushing && asked < queue.passed && !flusher.holdsBack?.();
  }

  /** Gives a function that says how many of the records so far are in the backlog. */
  mark(): () => number {
    const { passed } = this.queue;
    return () => Math.max(0, Math.min(this.asked, passed) - this.written);
  }

  /** Call it before each record. */
  prepare(): void {
    this.flusher?.prepare?.();
  }

  /** Has the transport write what it holds, if it allows that. Never rejects. */
  flush(): Promise<void> | undefined {
    const { transport, flusher, queue } = this;
    if (!this.canFlush || queue.passed === this.written) return undefined;
    if (this.flushing && queue.passed === this.asked) return this.flushing;
    const flushing: Promise<void> | undefined = this.confirm('flush', () =>
      flusher ? asOwnWork(() => flusher.flush()) : invoke(transport, transport.flush as Method),
    )?.then(() => {
      if (this.flushing === flushing) this.flushing = undefined;
    });
    return (this.flushing = flushing);
  }

  /** Closes the transport: at once, unless it has to be flushed or ended first. Never rejects. */
  async close(isShutdown: boolean, isStillUnused: () => boolean): Promise<void> {
    const { transport, flusher } = this;
    const flushed = !flusher && this.flush();
    if (flushed) await within(LONGEST_FLUSH_MS, flushed);
    // An ended stream cannot be used again, so only a shutdown ends one.
    const isEnded = isShutdown && typeof transport._final === 'function' && isStillUnused();
    if (isEnded) await this.confirm('end', () => endStream(transport));
    if (!isStillUnused()) return;
    let hear!: () => void;
    const heard = new Promise<void>((resolve) => (hear = resolve));
    for (const event of CLOSE_EVENTS) transport.once(event, hear);
    // What a failed flush has left in doubt stays so, since a close may well throw it away.
    const provesWritten = !flusher && this.backlog === 0;
    const closing = (): Promise<unknown> | undefined => {
      const closed = unpipe(transport);
      // A stream that has ended may never call back again.
      if (isEnded && transport.close?.length) return closed && within(CLOSE_EVENT_MS, closed);
      const mayTell = isShutdown && transport.close && !flusher;
      return closed ?? (mayTell ? within(CLOSE_EVENT_MS, heard) : undefined);
    };
    await this.confirm('close', closing, provesWritten);
    if (flusher) await this.flush();
    for (const event of CLOSE_EVENTS) transport.off(event, hear);
    // Nothing more can be asked of it.
    if (this.backlog > 0) this.owner.lose(this.backlog);
    this.settle(this.asked);
  }

  /** Runs `action`. The records so far are pending until it succeeds, and written then, if it `proves` that. */
  private confirm(
    what: string,
    action: () => Promise<unknown> | undefined,
    proves = true,
  ): Promise<void> | undefined {
    const count = (this.asked = this.queue.passed);
    const succeed = (): void => {
      if (proves) this.settle(count);
    };
    const fail = (error: unknown): void => this.owner.report(failure(`cannot ${what}`, error));
    try {
      const done = action();
      if (done) return done.then(succeed, fail);
      succeed();
    } catch (error) {
      fail(error);
    }
    return undefined;
  }

  private settle(count: number): void {
    this.written = Math.max(this.written, count);
    if (this.written === this.queue.passed + this.queue.backlog) this.owner.settled();
  }
}

/** Does what winston-transport does on `unpipe`, which discards the result of `close()`. */
function unpipe(transport: Transport & Members): Promise<unknown> | undefined {
  const { parent, close } = transport;
  transport.parent = null;
  if (parent) transport.emit('unpipe', parent);
  return typeof close === 'function' ? invoke(transport, close) : undefined;
}
