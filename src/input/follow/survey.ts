// After a rotation, finds each file of the followed logs, and how far it has been read.
import type { BigIntStats } from 'node:fs';
import { Bookmark, type Reading } from './bookmark';
import { OpenFile, inodeOf, statOf } from './open-file';

/** A busy writer may rotate while the files are being listed. They are then listed again. */
const MOST_LISTINGS = 10;

/** Where one log's files are. */
export interface Log extends Reading {
  /** The path that it is known by, then any others at which it may go on. */
  watched(): string[];
  /** The paths of all its files, oldest first. Some may not exist. */
  files(): string[];
  onError(path: string, error: Error): void;
  onLines?(path: string): void;
}

/** One of a log's files. It is open only if it is watched, or may have something to read. */
interface Found {
  readonly path: string;
  readonly stats: BigIntStats;
  file?: OpenFile;
  bookmark?: Bookmark;
}

export type Opened = Required<Found>;

function list(log: Log): Found[] {
  return log.files().flatMap((path) => {
    const stats = statOf(path);
    return stats ? [{ path, stats }] : [];
  });
}

const layoutOf = (files: Found[]): string =>
  files.map(({ path, stats }) => path + inodeOf(stats)).join();

/** Passes over what a file holds, as it was rotated before the following began. */
function skipHistory(found: Found, file: OpenFile, log: Log): void {
  found.bookmark = new Bookmark(found.stats, log);
  found.bookmark.skip(file);
  if (log.watched().includes(found.path)) return;
  // There may be thousands.
  file.close();
  found.file = undefined;
}

export class Survey {
  /** The bookmark of each file that it found, by inode. */
  private readonly bookmarks = new Map<string, Bookmark>();
  /** Bookmarks whose file has been emptied, and those whose file has gone. A copy may take them over. */
  private readonly emptied = new Set<Bookmark>();
  private readonly gone = new Set<Bookmark>();
  private readonly earlier?: ReadonlyMap<string, Bookmark>;

  constructor(previous?: Survey) {
    this.earlier = previous?.bookmarks;
  }

  /** For each log, the files to read, oldest first. Only those that have `rotated` get new ones. */
  async open(logs: readonly Log[], rotated: readonly boolean[]): Promise<Opened[][]> {
    const listings = logs.map((log) => this.openChanged(log));
    this.recognise(listings.flat());
    for (const [index, files] of listings.entries()) {
      for (const found of files) found.bookmark ??= await this.originalOf(found);
      // Beside a log that has not rotated, a new file is a copy whose original is yet to be emptied.
      if (rotated[index]) this.beginNew(files, logs[index]);
      for (const found of files) this.keep(found);
    }
    return listings.map((files) =>
      files.filter((one): one is Opened => Boolean(one.file && one.bookmark)),
    );
  }

  private openChanged(log: Log): Found[] {
    for (let count = 1; ; count++) {
      const files = list(log);
      const watched = log.watched();
      for (const found of files) {
        const { path, stats } = found;
        if (this.earlier?.get(inodeOf(stats))?.isAtEnd(stats) && !watched.includes(path)) continue;
        try {
          found.file = new OpenFile(path);
          if (!this.earlier && path !== watched[0]) skipHistory(found, found.file, log);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'ENOENT') log.onError(path, error as Error);
        }
      }
      if (count === MOST_LISTINGS || layoutOf(list(log)) === layoutOf(files)) return files;
      for (const { file } of files) file?.close();
    }
  }

  /** Gives the files that have been seen before their bookmarks. */
  private recognise(files: Found[]): void {
    // An archive is never packed again.
    for (const bookmark of this.earlier?.values() ?? []) {
      if (!bookmark.isInArchive) this.gone.add(bookmark);
    }
    for (const found of files) {
      const bookmark = this.earlier?.get(inodeOf(found.stats));
      if (!bookmark?.isOf(found.stats)) continue;
      this.gone.delete(bookmark);
      if (!found.file || bookmark.isStillIn(found.file)) found.bookmark = bookmark;
      else if (bookmark.offset > 0) this.emptied.add(bookmark);
    }
  }

  /** The bookmark of the file that a new one is the copy of. Each serves one copy, oldest first. */
  private async originalOf({ file, stats }: Found): Promise<Bookmark | undefined> {
    const shared = this.bookmarks.get(inodeOf(stats));
    if (shared || !file) return shared;
    // A new plain file is no copy of a deleted one, though both may begin with one banner.
    for (const bookmark of [...(file.isPacked ? this.gone : []), ...this.emptied]) {
      if (!(await bookmark.fitsIn(file))) continue;
      this.gone.delete(bookmark);
      this.emptied.delete(bookmark);
      return bookmark;
    }
    return undefined;
  }

  /** A new file that is older than one already read, as when someone unpacks an archive, is no news. */
  private beginNew(files: Found[], log: Log): void {
    const newestRead = this.earlier ? files.findLastIndex((one) => one.bookmark?.offset) : -1;
    for (const [index, found] of files.entries()) {
      if (found.bookmark || !found.file) continue;
      if (index < newestRead && found.path !== log.watched()[0])
        skipHistory(found, found.file, log);
      else found.bookmark = new Bookmark(found.stats, log);
    }
  }

  private keep(found: Found): void {
    const inode = inodeOf(found.stats);
    // Two logs may list the same file.
    found.bookmark = this.bookmarks.get(inode) ?? found.bookmark;
    if (!found.bookmark) return found.file?.close();
    found.bookmark.moveTo(found.stats);
    this.bookmarks.set(inode, found.bookmark);
  }
}
