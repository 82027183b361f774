import { clearTimeout, setTimeout } from 'node:timers';
import { type Unfinished, holdUntilExit, releaseAtExit } from './exit';

/** The longest that a report or a count is kept back. */
export const QUIET_PERIOD_MS = 60_000;

/** Adds up losses, so that a flood of them makes one report: within a minute, and at exit at the latest. */
export class Tally implements Unfinished {
  private count = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly tell: (count: number) => void) {}

  get isEmpty(): boolean {
    return this.count === 0;
  }

  add(count = 1): void {
    this.count += count;
    if (this.timer) return;
    // node:timers, which a test's fake timers leave alone.
    this.timer = setTimeout(() => this.settle(), QUIET_PERIOD_MS).unref();
    holdUntilExit(this);
  }

  /** Gives the count to a caller that reports it in words of its own. */
  take(): number {
    const { count } = this;
    if (count === 0) return 0;
    clearTimeout(this.timer);
    releaseAtExit(this);
    [this.count, this.timer] = [0, undefined];
    return count;
  }

  /** Tells the count now, if there is one. */
  settle(): void {
    if (this.count > 0) this.tell(this.take());
  }

  finishSync(): void {
    this.settle();
  }
}
