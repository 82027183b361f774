import { StringDecoder } from 'node:string_decoder';
import { LineBuffer } from '../../formats/line-buffer';
import { TOO_LARGE } from '../../values/limits';
import { print } from '../output';
import type { Source } from './sources';

/** In bytes of UTF-8. A longer line is cut, so that input without line ends cannot fill the memory. */
export const LONGEST_LINE = 16 * 1024 * 1024;

export const BATCH_CAPACITY = 256 * 1024;
const CARRIAGE_RETURN = 0x0d;
const BYTE_ORDER_MARK = 0xfeff;

/** Without the CR of a CRLF, and without the mark that `cat` leaves where two files meet. */
function trimmed(line: string): string {
  let end = line.length;
  // A CRLF that Windows translates again has two.
  while (end > 0 && line.charCodeAt(end - 1) === CARRIAGE_RETURN) end--;
  return line.slice(line.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0, end);
}

/** Finds the lines in pieces of text, each of which is shorter than the longest line. */
export class LineSplitter {
  private start = '';
  private size = 0;

  constructor(private readonly onLine: (line: string) => void) {}

  push(text: string): void {
    let from = 0;
    for (let end; (end = text.indexOf('\n', from)) >= 0; from = end + 1) {
      if (this.size === 0) {
        this.onLine(trimmed(text.slice(from, end)));
      } else {
        this.extend(text.slice(from, end));
        this.end();
      }
    }
    this.extend(text.slice(from));
  }

  /** Ends the line that has begun, if there is one. */
  end(): void {
    if (this.start !== '') this.onLine(trimmed(this.start));
    [this.start, this.size] = ['', 0];
  }

  private extend(piece: string): void {
    const room = LONGEST_LINE - this.size;
    if (room < 0) return;
    this.size += Buffer.byteLength(piece);
    if (this.size <= LONGEST_LINE) {
      this.start += piece;
      return;
    }
    // The decoder holds back a character that the cut splits.
    const fitting = new StringDecoder().write(Buffer.from(piece).subarray(0, room));
    this.onLine(trimmed(this.start + fitting + TOO_LARGE));
    this.start = '';
  }
}

/** Lines without their ends, in the batches in which they arrive. */
export type Lines = AsyncIterable<string[]>;

/** The lines of `source`. Given its first text, `endsWithCr` says whether CR alone ends them. */
export async function* linesOf(source: Source, endsWithCr?: (text: string) => boolean): Lines {
  const lines: string[] = [];
  const splitter = new LineSplitter((line) => lines.push(line));
  let isCr: boolean | undefined;
  for await (const text of source) {
    if (text !== '') isCr ??= endsWithCr?.(text) ?? false;
    splitter.push(isCr ? text.replace(/\r\n?/g, '\n') : text);
    yield lines.splice(0);
  }
  splitter.end();
  yield lines;
}

/** Appends what is to be shown for a line, with its line end. */
export type LineWriter = (out: LineBuffer, line: string) => void;

/** Prints what `write` makes of each line. The lines that arrive together go out in one write. */
export async function printLines(source: Source, write: LineWriter): Promise<void> {
  const out = new LineBuffer(BATCH_CAPACITY);
  for await (const lines of linesOf(source)) {
    for (const line of lines) write(out, line);
    await print(out.bytes.subarray(0, out.length));
    out.clear();
  }
}
