import { StringDecoder } from 'node:string_decoder';
import { TOO_LARGE } from '../values/limits';

/** Lines without their ends, in the batches in which they arrive. */
export type Lines = AsyncIterable<string[]>;

const CARRIAGE_RETURN = 0x0d;
const BYTE_ORDER_MARK = 0xfeff;

/** Without the CR of a CRLF, and without the mark that `cat` leaves where two files meet. */
function trimmed(line: string): string {
  let end = line.length;
  // A CRLF that Windows translates again has two.
  while (end > 0 && line.charCodeAt(end - 1) === CARRIAGE_RETURN) end--;
  return line.slice(line.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0, end);
}

/** Finds the lines in a text that comes in pieces. */
export class LineSplitter {
  /** The line that has begun, and its size in UTF-8. */
  private start = '';
  private size = 0;

  /** @param longest In bytes, and more than any one piece. A longer line is cut, and marked. */
  constructor(private readonly longest = Infinity) {}

  /** How many characters are waiting for their line's end. */
  get waiting(): number {
    return this.start.length;
  }

  /** The lines that `text` completes. */
  push(text: string): string[] {
    const lines: string[] = [];
    let from = 0;
    for (let end; (end = text.indexOf('\n', from)) >= 0; from = end + 1) {
      const piece = text.slice(from, end);
      if (this.size === 0) lines.push(trimmed(piece));
      else lines.push(...this.extend(piece), ...this.end());
    }
    lines.push(...this.extend(text.slice(from)));
    return lines;
  }

  /** Ends the line that has begun, if there is one. */
  end(): string[] {
    const lines = this.start === '' ? [] : [trimmed(this.start)];
    [this.start, this.size] = ['', 0];
    return lines;
  }

  /** Returns the line if `piece` makes it too long. What else comes of it is then dropped. */
  private extend(piece: string): string[] {
    const room = this.longest - this.size;
    if (room < 0) return [];
    this.size += Buffer.byteLength(piece);
    if (this.size <= this.longest) {
      this.start += piece;
      return [];
    }
    // The decoder holds back a character that the cut splits.
    const fitting = new StringDecoder().write(Buffer.from(piece).subarray(0, room));
    const line = trimmed(this.start + fitting + TOO_LARGE);
    this.start = '';
    return [line];
  }
}
