import type { Unfinished } from '../../process/exit';
import { type Pending, holdUntilSent, releaseSent } from '../../process/signals';

/** Sends records over the network, with sockets and timers that do not keep the program alive. */
export interface Sender extends Unfinished {
  /** Stops waiting for anything but the network. */
  hurry(): void;
  /** Breaks off the attempt under way, and leaves its records for a later one. */
  interrupt(): void;
  /** Hears that no more records are expected. True if it has a connection to close before it settles. */
  leave?(): boolean;
}

/** The deadlines that the end of the program must wait for. */
const owed = new Set<ExitDeadline>();
let listening = false;
let inBeforeExit = false;

function beforeExit(): void {
  inBeforeExit = true;
  // After the program's own listeners, which may log.
  process.nextTick(() => {
    inBeforeExit = false;
    // Once only, even if a timer that the program has let go of keeps logging meanwhile.
    for (const deadline of [...owed]) void deadline.wait().then(() => owed.delete(deadline));
  });
}

/** The time that a sender gets for its backlog when the program ends, a SIGTERM comes or the transport is closed. */
export class ExitDeadline implements Pending {
  private busy = false;
  /** How many records in a row were logged from a `beforeExit` listener. */
  private lateRecords = 0;
  private waiting?: { promise: Promise<void>; resolve(): void };
  /** One for each `wait` under way. */
  private readonly timers = new Set<NodeJS.Timeout>();

  constructor(
    private readonly sender: Sender,
    private readonly timeout: number,
  ) {}

  /**
   * Call it for each new record. False means that the record must not start any work: a program
   * that logs on every `beforeExit` would be revived by it, and never end.
   */
  admit(): boolean {
    this.lateRecords = inBeforeExit ? this.lateRecords + 1 : 0;
    return this.lateRecords <= 1;
  }

  /** Says that the backlog has grown. While the process exits, this runs `finishSync` at once. */
  hold(): void {
    if (!listening) process.prependListener('beforeExit', beforeExit);
    listening = true;
    if (this.lateRecords <= 1) owed.add(this);
    this.busy = true;
    holdUntilSent(this);
  }

  /** Says that the backlog is empty. With `mustLeave`, the end of the program still calls `leave`. */
  settle(mustLeave = false): void {
    this.busy = false;
    if (!mustLeave) owed.delete(this);
    releaseSent(this);
    this.catchUp();
  }

  /** Says that all is done that the sender was hurried for, though newer records may be waiting. */
  catchUp(): void {
    this.waiting?.resolve();
    this.waiting = undefined;
  }

  /** Hurries the sender, and resolves when the records that it has now are dealt with. */
  drain(): Promise<void> {
    this.sender.hurry();
    if (!this.busy) return Promise.resolve();
    if (!this.waiting) {
      let resolve!: () => void;
      this.waiting = { promise: new Promise((done) => (resolve = done)), resolve };
    }
    return this.waiting.promise;
  }

  /**
   * Keeps the program alive until the backlog is empty or the time is up. What is left then is
   * still retried, but holds the program no more.
   */
  async wait(): Promise<void> {
    owed.delete(this);
    if (!this.beginLeaving()) return;
    let timer!: NodeJS.Timeout;
    const expired = new Promise((resolve) => (timer = setTimeout(resolve, this.timeout, true)));
    this.timers.add(timer);
    // The second round is for what was logged during the first, such as a report of its failure.
    const drained = this.drain().then(async () => {
      if (this.timers.has(timer) && this.beginLeaving()) await this.drain();
    });
    if (await Promise.race([expired, drained])) this.sender.interrupt();
    clearTimeout(timer);
    this.timers.delete(timer);
  }

  /** Says that the server is taking the last records, so each `wait` gets its full time again. A signal's does not. */
  extend(): void {
    for (const timer of this.timers) timer.refresh();
  }

  finishSync(): void {
    this.sender.finishSync();
  }

  /** Tells the sender to finish, and returns whether there is anything to wait for. */
  private beginLeaving(): boolean {
    if (this.sender.leave?.()) this.busy = true;
    return this.busy;
  }
}
