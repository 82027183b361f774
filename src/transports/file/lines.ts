import { StringDecoder } from 'node:string_decoder';

/** Turns the chunks of a file into its lines, without the empty ones. */
export class LineSplitter {
  private readonly decoder = new StringDecoder('utf8');
  private rest = '';

  /** The lines that `chunk` completes. */
  push(chunk: Buffer): string[] {
    const lines = this.decoder.write(chunk).split('\n');
    lines[0] = this.rest + lines[0];
    this.rest = lines.pop() ?? '';
    return lines.filter(Boolean);
  }

  /** The last line, if it has no ending. The splitter is then ready for another file. */
  end(): string[] {
    const last = this.rest + this.decoder.end();
    this.rest = '';
    return last ? [last] : [];
  }
}

/** The record on a line, or undefined if that is not a JSON object. */
export function parseEntry(line: string): Record<string, unknown> | undefined {
  if (!/^\s*\{/.test(line)) return undefined;
  try {
    return JSON.parse(line) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}
