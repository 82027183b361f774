import { LineBuffer } from '../formats/line-buffer';
import { LineSplitter, type Lines } from '../input/lines';
import { print } from './output';
import type { Source } from './sources';

/** In bytes of UTF-8. A longer line is cut, so that input without line ends cannot fill the memory. */
export const LONGEST_LINE = 16 * 1024 * 1024;

export const BATCH_CAPACITY = 256 * 1024;

/** The lines of `source`. Given its first text, `endsWithCr` says whether CR alone ends them. */
export async function* linesOf(source: Source, endsWithCr?: (text: string) => boolean): Lines {
  const splitter = new LineSplitter(LONGEST_LINE);
  let isCr: boolean | undefined;
  for await (const text of source) {
    if (text !== '') isCr ??= endsWithCr?.(text) ?? false;
    yield splitter.push(isCr ? text.replace(/\r\n?/g, '\n') : text);
  }
  yield splitter.end();
}

/** Appends what is to be shown for a line, with its line end. */
type LineWriter = (out: LineBuffer, line: string) => void;

/** Prints what `write` makes of each line. The lines that arrive together go out in one write. */
export async function printLines(source: Source, write: LineWriter): Promise<void> {
  const out = new LineBuffer(BATCH_CAPACITY);
  for await (const lines of linesOf(source)) {
    for (const line of lines) write(out, line);
    await print(out.bytes.subarray(0, out.length));
    out.clear();
  }
}
