import type Transport from 'winston-transport';
import { origins } from '../interop/info/notes';
import type { TracedInfo } from '../interop/info/origin';
import { stripColors } from '../interop/info/text';
import { Outlet } from '../interop/outlet';
import { Queue } from '../interop/queue';
import { lighten } from '../interop/size';
import { transportName } from '../interop/transport';
import { holdUntilExit, isExiting, releaseAtExit } from '../process/exit';
import { DROPPED_AFTER_ERRORS, loss } from '../process/report';
import type { Pending } from '../process/signals';
import { warnOf } from '../process/stderr';
import { Tally } from '../process/tally';
import type { Caller } from '../record/call';
import { destinationOf, hasOwnLog } from '../transports/built-in';
import type { Destination } from '../transports/destination';
import { watchSettings } from '../transports/epoch';
import { Account, type Progress } from './account';
import { noteFlushed, noteUnflushed } from './batches';
import { afterWaitingCalls } from './nesting';
import { tell } from './problems';
import { ListedWeakSet } from './weak-set';

/** A logger that holds a transport. */
export interface User extends Caller {
  /** The transports that it has let go of, and that still hold records, or have drops that no flush has shown. */
  retiring?: Set<Transport>;
}

const outputs = new WeakMap<Transport, Output>();
let isShuttingDown = false;

/** huelog's state for one transport, however many loggers hold it: who they are, its queue, and its losses. */
export class Output extends Account implements Pending {
  readonly destination: Destination | undefined;
  readonly queue: Queue;
  readonly outlet: Outlet;
  /** Records that a format's error kept from the transport, or that it lost after it had called back. */
  private missed = 0;
  /** Records lost to errors, in a format or in the transport. Each error is told at once, and their count later. */
  private readonly failures = new Tally((count) =>
    this.forward('error', loss(DROPPED_AFTER_ERRORS, count)),
  );
  private readonly users = new ListedWeakSet<User>();
  /** The last logger to let go. It hears of problems while the transport finishes its backlog. */
  private lastUser: User | undefined;
  private closing: Promise<void> | undefined;
  private isStarting = false;

  constructor(readonly transport: Transport) {
    super();
    this.destination = destinationOf(transport);
    const report = (problem: unknown): void => this.forward('error', problem);
    this.queue = new Queue(transport, this, this.failures, report);
    this.outlet = new Outlet(transport, this.queue, {
      report,
      lose: (count) => this.lose(count),
      settled: () => noteFlushed(this),
    });
    transport.on('error', (problem) =>
      this.forward('error', problem, transport.listenerCount('error') > 1),
    );
    transport.on('warn', (problem) => this.forward('warn', problem, true));
    watchSettings(transport);
  }

  get name(): string {
    return transportName(this.transport);
  }

  get dropped(): number {
    return this.missed + this.queue.dropped + (this.destination?.dropped ?? 0);
  }

  get backlog(): number {
    return this.queue.backlog + this.outlet.backlog + (this.destination?.backlog() ?? 0);
  }

  /** Hands an info to the transport: at once if its `log` and `write` are huelog's, and else through the queue. */
  send({ info, origin }: TracedInfo, queueSize: number | undefined): void {
    const { destination } = this;
    const { markup, highlights } = origin.call.options;
    if (destination && this.queue.hasStockWrite && !hasOwnLog(this.transport))
      return destination.acceptInfo(info, origin);
    if (destination) origins.set(info, origin);
    else if (markup || highlights) stripColors(info);
    if (!destination) lighten(info, this.queue.backlog);
    this.outlet.prepare();
    if (this.outlet.canFlush) noteUnflushed(this);
    this.queue.push(info, queueSize);
  }

  /** Counts a record that never reached the transport, and has `report` say why. */
  miss(error: unknown, report: (problem: unknown) => void): void {
    this.missed++;
    this.noteDrops();
    report(error);
    this.failures.add();
  }

  tellCounts(): void {
    this.queue.tellCount();
    this.destination?.tellCounts();
    this.failures.settle();
  }

  isOnlyUsedBy(user: User): boolean {
    return this.users.list().every((other) => other === user);
  }

  attach(user: User): void {
    this.users.add(user);
    this.lastUser = undefined;
  }

  /** winston's transports learn of their logger, and start work, on `pipe`. */
  start(user: User): void {
    this.isStarting = true;
    this.guard(() => {
      this.transport.emit('pipe', user.owner);
      this.destination?.start?.();
    });
    this.isStarting = false;
  }

  /** Closes the transport, once it has all its records, if `leaving` was its last user. `user` then waits for that. */
  detach(leaving: User, user = leaving): void {
    this.users.delete(leaving);
    if (!this.users.isEmpty) return;
    this.lastUser = user;
    (user.retiring ??= new Set()).add(this.transport);
    const close = this.close.bind(this, isShuttingDown);
    const closed = afterWaitingCalls(() =>
      this.queue.backlog === 0 ? close() : this.queue.drain().then(close),
    );
    const closing = closed.then(() => {
      if (this.closing === closing) this.closing = undefined;
      this.retire(user);
    });
    this.closing = closing;
  }

  /** Lets a former user forget the transport, unless that user's next flush has something to show. */
  retire(user: User): void {
    if (!this.closing && this.backlog === 0 && this.dropped === this.shown)
      user.retiring?.delete(this.transport);
  }

  override async drain(progress?: Progress): Promise<void> {
    const { queue, outlet, destination } = this;
    const queued = queue.mark();
    if (queue.isBusy) {
      if (progress) progress.pending = () => queued() + (destination?.backlog() ?? 0);
      await queue.drain();
    }
    // Only now have all its records come this far. Later ones are not what the caller asked about.
    const [unconfirmed, unsent] = [outlet.mark(), destination?.mark()];
    if (progress) progress.pending = () => unconfirmed() + (unsent?.() ?? 0);
    const flushed = !this.closing && outlet.flush();
    if (flushed) await flushed;
    await Promise.all([destination?.drain(), this.closing]);
  }

  finishSync(): void {
    this.queue.finishSync();
  }

  private async close(isShutdown: boolean): Promise<void> {
    const { destination, users } = this;
    if (!users.isEmpty) return;
    const closed = this.outlet.close(isShutdown && !destination, () => users.isEmpty);
    await Promise.all([closed, destination?.release()]);
  }

  private lose(count: number): void {
    this.missed += count;
    this.noteDrops();
    this.failures.add(count);
  }

  private guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.forward('error', error);
    }
  }

  private forward(event: 'error' | 'warn', problem: unknown, isHeard = false): void {
    this.noteDrops();
    const users = this.lastUser ? [this.lastUser] : this.users.list();
    if (tell(users, event, problem, this.transport) || isHeard) return;
    if (this.isStarting && !isExiting()) this.forwardSoon(problem);
    else warnOf(problem, this.transport, this.name);
  }

  /** In `createLogger(...).on('error', ...)`, a file fails to open before there is a listener. */
  private forwardSoon(problem: unknown): void {
    let isTold = false;
    const untold = {
      finishSync: (): void => {
        releaseAtExit(untold);
        if (!isTold) this.forward('error', problem);
        isTold = true;
      },
    };
    holdUntilExit(untold);
    void Promise.resolve().then(untold.finishSync);
  }
}

/** Runs `detach`. The transports that it leaves unused are ended for good, and their end is waited for. */
export function asShutdown(detach: () => void): void {
  isShuttingDown = true;
  try {
    detach();
  } finally {
    isShuttingDown = false;
  }
}

export function outputOf(transport: Transport): Output {
  let output = outputs.get(transport);
  if (!output) outputs.set(transport, (output = new Output(transport)));
  return output;
}
