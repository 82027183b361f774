import { clearTimeout, setTimeout } from 'node:timers';
import type Transport from 'winston-transport';
import { asOwnWork } from '../process/own-work';
import { failure } from '../process/report';
import { dailyRotateFile } from './flushers/daily-rotate-file';
import type { Flusher, Losses } from './flushers/flusher';
import { loki } from './flushers/loki';
import { openTelemetry } from './flushers/opentelemetry';
import { winstonFile, winstonSyslog } from './flushers/polled';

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
  /** Running counts of records: those handed over, those that were asked for, and those known to be written. */
  private handed = 0;
  private asked = 0;
  private written = 0;
  private readonly flusher: Flusher | undefined;

  constructor(
    private readonly transport: Transport & Members,
    private readonly losses: Losses,
  ) {
    this.flusher =
      dailyRotateFile(transport, losses) ??
      loki(transport, losses) ??
      openTelemetry(transport, losses) ??
      winstonSyslog(transport) ??
      winstonFile(transport);
  }

  /** The records whose flush or close is under way, or has failed. */
  get backlog(): number {
    return this.asked - this.written;
  }

  /** Whether the transport may keep records until it is flushed. */
  get holdsBack(): boolean {
    return this.flusher ? !this.flusher.isEager : typeof this.transport.flush === 'function';
  }

  /** Call it before each record. */
  take(): void {
    this.handed++;
    this.flusher?.prepare?.();
  }

  /** Has the transport write what it holds, if it allows that. Never rejects. */
  flush(): Promise<void> | undefined {
    const { transport, flusher } = this;
    const { flush } = transport;
    if (this.handed === this.written) return undefined;
    if (flusher) return this.confirm('flush', () => asOwnWork(() => flusher.flush()));
    if (typeof flush === 'function') return this.confirm('flush', () => invoke(transport, flush));
    return undefined;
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
    if (this.backlog > 0) this.losses.lose(this.backlog);
    this.written = this.asked;
  }

  /** Runs `action`. The records so far are pending until it succeeds, and written then, if it `proves` that. */
  private confirm(
    what: string,
    action: () => Promise<unknown> | undefined,
    proves = true,
  ): Promise<void> | undefined {
    const count = (this.asked = this.handed);
    const succeed = (): void => {
      if (proves) this.written = Math.max(this.written, count);
    };
    const fail = (error: unknown): void => this.losses.report(failure(`cannot ${what}`, error));
    try {
      const done = action();
      if (done) return done.then(succeed, fail);
      succeed();
    } catch (error) {
      fail(error);
    }
    return undefined;
  }
}

/** Does what winston-transport does on `unpipe`, which discards the result of `close()`. */
function unpipe(transport: Transport & Members): Promise<unknown> | undefined {
  const { parent, close } = transport;
  transport.parent = null;
  if (parent) transport.emit('unpipe', parent);
  return typeof close === 'function' ? invoke(transport, close) : undefined;
}
