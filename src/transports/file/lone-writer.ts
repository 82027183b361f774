import type { Batch } from './batch';
import { PAGE_BYTES } from './open-file';
import type { Period } from './schedule';

/** So many writes in a row must have found the file as this writer left it. */
const LEAST_LONE_WRITES = 16;
/** How long a look under the lock is trusted. */
const TRUSTED_MS = 2;
/** No other writer can reach the size limit, or the period's end, from this far away in that time. */
const SPARE_BYTES = 2 * 1024 * 1024;
const SPARE_MS = 1000;

/**
 * Knows when a write to a rotating file can do without the lock, which takes ten times as long as a
 * short write does: nobody else writes, the lock was held a moment ago, and no rotation is near.
 */
export class LoneWriter {
  private writes = 0;
  private lookedAt = 0;

  /** Notes a look at the file under the lock. */
  looked(isUntouched: boolean): void {
    this.writes = isUntouched ? this.writes + 1 : 0;
    this.lookedAt = performance.now();
  }

  /** Whether the batch may go to a file of `size` bytes, which rotates at `limit`, without the lock. */
  mayWrite(batch: Batch, size: number, limit: number, period: Period | undefined): boolean {
    if (this.writes < LEAST_LONE_WRITES || batch.written > 0 || batch.torn) return false;
    // A kill can tear a write between two pages, and only a lock that is left behind tells of that.
    if ((size % PAGE_BYTES) + batch.offsetOf(batch.count) > PAGE_BYTES) return false;
    for (let at = 0; period && at < batch.count; at++)
      if (batch.timeOf(at) < period.from || batch.timeOf(at) > period.end - SPARE_MS) return false;
    return size + SPARE_BYTES < limit && performance.now() - this.lookedAt < TRUSTED_MS;
  }
}
