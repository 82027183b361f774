import type { BigIntStats } from 'node:fs';
import { HEAD_LENGTH } from '../bytes';
import { LineSplitter, type Lines } from '../lines';
import type { Decoder } from '../text';
import { type OpenFile, inodeOf } from './open-file';

/** How many of the last bytes read are kept, to find the place again. */
const KEPT_BYTES = 256;

/** How a log's bytes become lines. */
export interface Reading {
  decoderFor(head: Buffer): Decoder;
  /** In bytes. A longer line is cut. */
  readonly longestLine: number;
}

/**
 * How far one file has been read. It stays with the file through renames. When rotation packs the
 * file, or copies and empties it, it moves to the copy.
 */
export class Bookmark {
  /** In bytes, unpacked. */
  offset = 0;
  isInArchive = false;
  /** The bytes just before `offset`. While the file has them there, it has not been emptied. */
  private before: Buffer = Buffer.alloc(0);
  private decoder?: Decoder;
  private readonly splitter: LineSplitter;
  /** The file as it was when it was last read. Undefined until it has been. */
  private lastRead?: BigIntStats;

  constructor(
    /** The file that it is in. */
    private stats: BigIntStats,
    private readonly reading: Reading,
  ) {
    this.splitter = new LineSplitter(reading.longestLine);
  }

  /** Whether `stats` are of its file, and not of a later one that was given the same inode. */
  isOf(stats: BigIntStats): boolean {
    // Where the system keeps no time of birth, Node gives that of the last change.
    const hasNoBirth = [stats, this.stats].every((one) => one.birthtimeNs === one.ctimeNs);
    const isAsOld = hasNoBirth || stats.birthtimeNs === this.stats.birthtimeNs;
    return isAsOld && inodeOf(stats) === inodeOf(this.stats);
  }

  /** Whether its file, which now has `stats`, has nothing new. */
  isAtEnd(stats: BigIntStats): boolean {
    const { size, mtimeNs } = this.lastRead ?? {};
    return this.isOf(stats) && stats.size === size && stats.mtimeNs === mtimeNs;
  }

  /** Whether its own file still holds what has been read. */
  isStillIn(file: OpenFile): boolean {
    const { offset, before } = this;
    if (file.isPacked) return !this.lastRead || this.isAtEnd(file.stats());
    return file.read(offset - before.length, before.length).equals(before);
  }

  /** Whether `copy`, which may be packed, holds what has been read. */
  async fitsIn(copy: OpenFile): Promise<boolean> {
    let found = Buffer.alloc(0);
    try {
      for await (const chunk of copy.from(this.offset - this.before.length)) {
        found = Buffer.concat([found, chunk]);
        if (found.length >= this.before.length) break;
      }
    } catch {
      // Reading it reports the damage.
    }
    return found.subarray(0, this.before.length).equals(this.before);
  }

  /** Goes on in the file with `stats`: its own, or a copy. */
  moveTo(stats: BigIntStats): void {
    if (!this.isOf(stats)) this.lastRead = undefined;
    this.stats = stats;
  }

  /** Passes over what `file` holds now. */
  skip(file: OpenFile): void {
    this.lastRead = file.stats();
    this.isInArchive = file.isPacked;
    if (this.isInArchive) return;
    this.offset = Number(this.lastRead.size);
    const length = Math.min(this.offset, KEPT_BYTES);
    this.before = file.read(this.offset - length, length);
  }

  /** The whole lines that `file` holds beyond the bookmark, which moves on as they are taken. */
  async *readOn(file: OpenFile): Lines {
    const [stats, { isPacked }] = [file.stats(), file];
    if (this.isAtEnd(stats)) return;
    // Set first, so that a damaged archive is reported once.
    this.lastRead = stats;
    this.isInArchive = isPacked;
    for await (const chunk of file.from(this.offset)) {
      // While a slow reader kept us waiting, the file may have been emptied and filled again.
      if (!isPacked && !this.isStillIn(file)) return;
      const hidesEncoding = !this.decoder && chunk.length < HEAD_LENGTH && !chunk.includes('\n');
      if (hidesEncoding && !isPacked) return;
      yield this.take(chunk);
    }
    if (isPacked) yield this.endLine();
  }

  /** The last line, if it has no line end. */
  endLine(): string[] {
    return this.splitter.end();
  }

  private take(chunk: Buffer): string[] {
    this.offset += chunk.length;
    this.before = Buffer.concat([this.before, chunk.subarray(-KEPT_BYTES)]).subarray(-KEPT_BYTES);
    // A writer that does not append keeps its place in an emptied file, and leaves zeros before it.
    const isHole = !this.decoder && chunk[0] === 0 && !chunk[1];
    const start = isHole ? chunk.findIndex((byte) => byte !== 0) : 0;
    if (start < 0) return [];
    const bytes = chunk.subarray(start);
    this.decoder ??= this.reading.decoderFor(bytes);
    return this.splitter.push(this.decoder.write(bytes));
  }
}
