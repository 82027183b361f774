import { clip } from '../network/clip';

const LINE_BYTES = 2048;
const TOTAL_BYTES = 128 * 1024;

/** The last few records, as text. */
export class RecentLines {
  private readonly lines: string[] = [];

  constructor(private readonly capacity: number) {}

  push(line: string): void {
    if (this.lines.push(clip(line, LINE_BYTES)) > this.capacity) this.lines.shift();
  }

  /** Oldest first. If they are too much for a mail, the oldest are left out. */
  snapshot(): string[] {
    const { lines } = this;
    let bytes = 0;
    const over = lines.findLastIndex((line) => (bytes += Buffer.byteLength(line)) > TOTAL_BYTES);
    return lines.slice(over + 1);
  }
}
