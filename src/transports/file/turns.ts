import { setImmediate } from 'node:timers';

/** A file is busy after so many writes in a row, each within `BUSY_GAP_MS` of the last. */
const BUSY_WRITES = 32;
const BUSY_GAP_MS = 2;

/**
 * Chooses the moment at which a turn's records are written. That is as soon as the running callback
 * is done. But a busy server runs dozens of callbacks in one turn of the event loop, and a write for
 * each would be most of the cost of logging. Their records then wait for the end of that turn.
 */
export class Turns {
  private writes = 0;
  private lastAt = 0;
  /** Set from a busy file's write to the end of that turn. */
  private isGathering = false;
  private isDue = false;

  constructor(private readonly write: () => void) {}

  /** Has `write` called once, soon. */
  request(): void {
    process.nextTick(this.endCallback);
  }

  private readonly endCallback = (): void => {
    this.isDue = this.isGathering;
    if (this.isDue) return;
    const now = Date.now();
    this.writes = Math.abs(now - this.lastAt) > BUSY_GAP_MS ? 1 : this.writes + 1;
    this.lastAt = now;
    this.isGathering = this.writes >= BUSY_WRITES;
    if (this.isGathering) setImmediate(this.endTurn);
    this.write();
  };

  private readonly endTurn = (): void => {
    const { isDue } = this;
    this.isGathering = this.isDue = false;
    this.lastAt = Date.now();
    if (isDue) this.write();
    else this.writes = 0;
  };
}
