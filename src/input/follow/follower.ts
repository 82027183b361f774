// Reads logs as they grow, through their rotations. A file is known by its inode, whatever its name.
// Between rotations, a poll looks only at the few files that are held open.
import type { Lines } from '../lines';
import type { Bookmark } from './bookmark';
import { statOf } from './open-file';
import { type Log, type Opened, Survey } from './survey';

/** In milliseconds. Polling also works on network and container mounts, where no event is sent. */
export const POLL_MS = 100;

/** The files of one log that are open. */
class OpenLog {
  /** What the next reading takes, oldest first. */
  private files: Opened[] = [];
  /** The files at the watched paths, and the one among them that has the log's own. */
  private held: Opened[] = [];
  private named?: Opened;
  /** The file that had the log's path before. A program that has not reopened it still writes there. */
  private former?: Opened;
  /** The bookmark that last gave lines. */
  private last?: Bookmark;

  constructor(readonly log: Log) {}

  /** Whether a watched path has another file than the one held, or that has been emptied. */
  hasRotated(): boolean {
    const isChanged = (path: string): boolean => {
      const [stats, held] = [statOf(path), this.held.find((one) => one.path === path)];
      if (!stats || !held) return Boolean(stats || held);
      const { bookmark, file } = held;
      // A file that was empty and has changed may have been filled, copied and emptied again.
      if (bookmark.offset === 0) return !bookmark.isAtEnd(stats);
      return !bookmark.isOf(stats) || !bookmark.isStillIn(file);
    };
    return this.held.length === 0 || this.log.watched().some(isChanged);
  }

  /** Takes the files of a survey. Those that were open and are not among them are read once more. */
  take(found: Opened[]): void {
    const watched = this.log.watched();
    const named = found.find(({ path }) => path === watched[0]);
    if (this.named && this.named.bookmark !== named?.bookmark) this.former = this.named;
    for (const opened of this.files) {
      const { file, bookmark } = opened;
      const isFound = opened !== this.former && found.some((one) => one.bookmark === bookmark);
      const hasMoved = !bookmark.isOf(file.stats()) || !bookmark.isStillIn(file);
      if (isFound || hasMoved) this.close(opened);
    }
    this.files.push(...found);
    this.held = found.filter(({ path }) => watched.includes(path));
    this.named = named;
  }

  /** @param taken The bookmarks that this poll has read on from, in any log. */
  async *read(taken: Set<Bookmark>): Lines {
    for (const opened of this.files) {
      // Asked first, so that all it holds is read. Kept open, a deleted file would keep its disk space.
      const isNeeded =
        opened === this.former ? opened.file.stats().nlink > 0n : this.held.includes(opened);
      if (!taken.has(opened.bookmark)) {
        taken.add(opened.bookmark);
        yield* this.linesOf(opened);
      }
      if (!isNeeded) this.close(opened);
    }
  }

  closeAll(): void {
    for (const opened of this.files) this.close(opened);
  }

  private close(opened: Opened): void {
    this.files = this.files.filter((one) => one !== opened);
    opened.file.close();
  }

  private async *linesOf({ path, file, bookmark }: Opened): Lines {
    try {
      let isNew = bookmark.offset === 0;
      for await (const lines of bookmark.readOn(file)) {
        // A new file has begun, so the last one's unfinished line will stay so.
        const unfinished = isNew ? (this.last?.endLine() ?? []) : [];
        [isNew, this.last] = [false, bookmark];
        this.log.onLines?.(path);
        yield unfinished.concat(lines);
      }
    } catch (error) {
      this.log.onError(path, error as Error);
    }
  }
}

/** Follows several logs together, since one's file may be renamed to another's. */
export class Follower {
  private readonly open: OpenLog[];
  private survey?: Survey;

  constructor(private readonly logs: readonly Log[]) {
    this.open = logs.map((log) => new OpenLog(log));
  }

  /** For each log, the whole lines written since the last poll. Take them all before the next. */
  async poll(): Promise<Lines[]> {
    const rotated = this.open.map((one) => one.hasRotated());
    if (rotated.includes(true)) {
      this.survey = new Survey(this.survey);
      const found = await this.survey.open(this.logs, rotated);
      for (const [index, one] of this.open.entries()) one.take(found[index]);
    }
    const taken = new Set<Bookmark>();
    return this.open.map((one) => one.read(taken));
  }

  close(): void {
    for (const one of this.open) one.closeAll();
  }
}
