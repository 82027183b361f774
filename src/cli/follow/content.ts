import type { Decoder } from '../input/decode';
import { LineSplitter } from '../input/lines';

/**
 * What one file held, and how far that has been shown. Rotation may move it to another name, copy it
 * or pack it, so it is known by its first bytes as well as by its inode.
 */
export class Content {
  /** In bytes, unpacked. */
  offset = 0;
  private readonly lines: string[] = [];
  private readonly splitter = new LineSplitter((line) => this.lines.push(line));
  private decoder: Decoder | undefined;

  constructor(
    /** The followed path under which it was found. */
    readonly origin: string,
    public inode: string | undefined,
    public head: Buffer,
    private readonly decoderFor: (head: Buffer) => Decoder,
  ) {}

  /** Whether a file that begins with `head` may hold this, or as much of it as has been copied. */
  beginsLike(head: Buffer): boolean {
    const length = Math.min(head.length, this.head.length);
    return length > 0 && head.subarray(0, length).equals(this.head.subarray(0, length));
  }

  /** The lines that the next chunk completes. */
  push(chunk: Buffer): string[] {
    this.offset += chunk.length;
    // A writer that does not append keeps its place in an emptied file, and leaves zeros before it.
    const isHole = !this.decoder && this.head[0] === 0 && !this.head[1];
    const start = isHole ? chunk.findIndex((byte) => byte !== 0) : 0;
    if (start < 0) return [];
    this.decoder ??= this.decoderFor(this.head);
    this.splitter.push(this.decoder.write(chunk.subarray(start)));
    return this.lines.splice(0);
  }

  /** The last line, if it has no line end. */
  end(): string[] {
    this.splitter.end();
    return this.lines.splice(0);
  }
}
