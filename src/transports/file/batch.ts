import type { BigIntStats } from 'node:fs';
import type { Layout } from '../../formats/layout';
import { LineBuffer } from '../../formats/line-buffer';
import type { LogRecord } from '../../record/record';

/** A batch is written once it holds this many bytes: more than most floods bring in a millisecond. */
export const BATCH_BYTES = 256 * 1024;

const MOST_IDLE_SLOTS = 16 * 1024;

/** Records that wait to be written: their bytes, and where each ends, so that none is split. */
export class Batch {
  // With room for the record that crosses the mark, so that the buffer seldom grows.
  readonly buffer = new LineBuffer(BATCH_BYTES + 8192);
  /** How many records it holds. */
  count = 0;
  /** How many of them are written. */
  written = 0;
  /** True during a layout, when a getter of the user's may run and the last record is not whole. */
  adding = false;
  /** The start of the first unwritten record, where a failed write has left it in a file for good. */
  torn?: { file: BigIntStats; bytes: number };
  /** The time of the last record that found no room behind these. */
  lastDropped = 0;
  private readonly ends: number[] = [];
  private readonly times: number[] = [];
  private readonly eol: Buffer;

  constructor(eol: string) {
    this.eol = Buffer.from(eol);
  }

  /** Adds the whole record or, if the layout throws, nothing. Its `time` decides its file. */
  add(record: LogRecord, layout: Layout, time = record.time): void {
    const { buffer, eol } = this;
    // Not the buffer's end: a getter that called process.exit() leaves half a record there.
    const start = (buffer.length = this.offsetOf(this.count));
    this.adding = true;
    try {
      layout.write(buffer, record, 0);
    } catch (error) {
      buffer.length = start;
      throw error;
    } finally {
      this.adding = false;
    }
    for (let index = 0; index < eol.length; index++) buffer.byte(eol[index]);
    this.ends[this.count] = buffer.length;
    this.times[this.count++] = time;
  }

  /** Where a record starts, which is where the one before it ends. */
  offsetOf(index: number): number {
    return index === 0 ? 0 : this.ends[index - 1];
  }

  timeOf(index: number): number {
    return this.times[index];
  }

  /** The time of the first record at or after `time`. Dropped ones are taken to have come steadily. */
  firstTimeFrom(time: number): number | undefined {
    let [low, high] = [this.written, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] < time) low = middle + 1;
      else high = middle;
    }
    if (low < this.count) return this.times[low];
    return time <= this.lastDropped ? time : undefined;
  }

  /** A record's length in code points. */
  charactersIn(index: number): number {
    const { bytes } = this.buffer;
    let count = 0;
    for (let at = this.offsetOf(index); at < this.ends[index]; at++) {
      if ((bytes[at] & 0xc0) !== 0x80) count++;
    }
    return count;
  }

  /** Forgets the records that are written. */
  compact(): void {
    const { buffer, ends, times, written } = this;
    if (written === this.count) return this.clear();
    if (written === 0) return;
    const start = this.offsetOf(written);
    buffer.bytes.copyWithin(0, start, buffer.length);
    buffer.length -= start;
    this.count -= written;
    this.written = 0;
    for (let index = 0; index < this.count; index++) {
      ends[index] = ends[index + written] - start;
      times[index] = times[index + written];
    }
  }

  clear(): void {
    this.buffer.clear();
    this.count = this.written = this.lastDropped = 0;
    this.torn = undefined;
    if (this.ends.length > MOST_IDLE_SLOTS) this.ends.length = this.times.length = 0;
  }
}
