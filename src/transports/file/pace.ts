/** Twice the 100 lines and the 1,000 a second that are promised, so that jitter costs none. */
const BURST = 200;
const PER_SECOND = 2000;

/** Kept at hand, as the global is a getter. Fake timers leave `uptime` alone, and it never steps. */
const clock = process;

/**
 * The seconds that this thread has spent in writes to any file. They are no pause: on a slow disk
 * a flood would otherwise be held to an ordinary rate, and never be buffered.
 */
let writing = 0;

export function timeWriting(write: () => void): void {
  const start = clock.uptime();
  try {
    write();
  } finally {
    writing += clock.uptime() - start;
  }
}

/** Tells events at an ordinary rate from a flood. It is a token bucket. */
export class Pace {
  private tokens = BURST;
  private filledAt = 0;

  /** Counts an event. Returns false if it is part of a flood. */
  admits(cost = 1): boolean {
    const now = clock.uptime() - writing;
    this.tokens = Math.min(BURST, this.tokens + Math.max(0, now - this.filledAt) * PER_SECOND);
    this.filledAt = now;
    if (this.tokens < 1) return false;
    this.tokens = Math.max(0, this.tokens - cost);
    return true;
  }
}
