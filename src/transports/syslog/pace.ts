import type { Line } from '../network/queued-destination';

/** The most that is sent at once: a third of the 208 KiB that Linux gives a receiver's socket. */
const BURST = 64 * 1024;
/** About 10,000 short lines a second, at which that socket holds what comes in 25 ms. */
const PER_MS = 8 * 1024;

/** About what a datagram takes of the receiver's buffer, where its size is rounded up and has a header. */
const costOf = (line: Line): number => 640 + 2 * line.length;

/** Spreads datagrams over time. A receiver drops those that come faster than it reads, and tells nobody. */
export class Pace {
  /** When a receiver that reads at this pace will have read all that was sent. */
  private readBy = 0;

  /** How many milliseconds must pass before the next datagram. */
  get wait(): number {
    return Math.max(0, this.readBy - performance.now() - BURST / PER_MS);
  }

  add(line: Line): void {
    this.readBy = Math.max(this.readBy, performance.now()) + costOf(line) / PER_MS;
  }
}
