import type { ColorDepth } from '../ansi/depth';
import type { LogRecord } from '../record/record';
import { LineBuffer } from './line-buffer';

/** Turns a record into the bytes of one entry. */
export interface Layout {
  /**
   * Appends the entry, without a line ending. It holds no control character but tabs, newlines and
   * the colours of `depth`. If this throws, the caller must take back what was appended.
   */
  write(out: LineBuffer, record: LogRecord, depth: ColorDepth): void;
}

// A pool, not one buffer: a getter may log while its record is being laid out.
const spare: LineBuffer[] = [];

/** Calls `fill` with an empty buffer, and reads that back as a string. */
export function collect(fill: (out: LineBuffer) => void): string {
  const out = spare.pop() ?? new LineBuffer();
  try {
    fill(out);
    return out.toString();
  } finally {
    out.clear();
    spare.push(out);
  }
}

/** The entry as a string. */
export function render(layout: Layout, record: LogRecord, depth: ColorDepth = 0): string {
  return collect((out) => layout.write(out, record, depth));
}
