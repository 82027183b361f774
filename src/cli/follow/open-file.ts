import { type BigIntStats, closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { CHUNK_SIZE, type Chunks, isGzip, unpacked } from '../input/bytes';

/** So many of its first bytes tell one file's content from another's. */
const HEAD_LENGTH = 1024;

export const inodeOf = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

/** Stays the same until the file is written to, whatever it is renamed to. */
export const versionOf = (stats: BigIntStats): string =>
  `${inodeOf(stats)}:${stats.size}:${stats.mtimeNs}`;

/** A file that is held open, so that renaming or deleting it takes nothing away. */
export class OpenFile {
  readonly inode: string;
  private readonly descriptor: number;

  constructor(readonly path: string) {
    this.descriptor = openSync(path, 'r');
    this.inode = inodeOf(this.stats());
  }

  get isPacked(): boolean {
    return isGzip(this.read(0, 2));
  }

  stats(): BigIntStats {
    return fstatSync(this.descriptor, { bigint: true });
  }

  /** The first bytes of the content, which is unpacked if need be. */
  head(): Buffer {
    if (!this.isPacked) return this.read(0, HEAD_LENGTH);
    const { gunzipSync, constants } = require('node:zlib') as typeof import('node:zlib');
    try {
      const start = gunzipSync(this.read(0, 4 * HEAD_LENGTH), {
        finishFlush: constants.Z_SYNC_FLUSH,
      });
      return Buffer.from(start.subarray(0, HEAD_LENGTH));
    } catch {
      // Reading the content reports the damage.
      return this.read(0, HEAD_LENGTH);
    }
  }

  /** The content from `offset` on, up to its present end, so that a busy file starves no other. */
  async *from(offset: number): Chunks {
    if (!this.isPacked) return yield* this.chunks(offset);
    let skipped = 0;
    for await (const chunk of unpacked(this.chunks(0))) {
      if (skipped + chunk.length > offset) yield chunk.subarray(Math.max(0, offset - skipped));
      skipped += chunk.length;
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private async *chunks(offset: number): Chunks {
    const size = Number(this.stats().size);
    const head = this.read(0, HEAD_LENGTH);
    for (let at = offset; at < size;) {
      const chunk = this.read(at, Math.min(CHUNK_SIZE, size - at));
      // While a slow reader kept us waiting, the file may have been emptied and filled again.
      if (chunk.length === 0 || !this.read(0, head.length).equals(head)) return;
      at += chunk.length;
      yield chunk;
    }
  }

  private read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, position));
  }
}
