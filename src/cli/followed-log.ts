import { basename, resolve } from 'node:path';
import { inodeOf, statOf } from '../input/follow/open-file';
import type { Log } from '../input/follow/survey';
import { type Decoder, decoderFor } from '../input/text';
import { LONGEST_LINE } from './lines';
import { complain, reasonOf } from './output';
import { Series, type Sibling, byAge } from './series';
import { invalidBytesWarning } from './sources';

/** A log that `--follow` is given. Its other files are found by their names. */
export class FollowedLog implements Log {
  readonly longestLine = LONGEST_LINE;
  private readonly path: string;
  private readonly series: Series;
  private readonly onInvalid: () => void;
  /** The files named like `app1.log`, from the lowest number up. */
  private counted: Sibling[] = [];
  /** The file that last had the log's name. */
  private inode?: string;
  /** Rotation has been seen to take the name from a file. So a higher number is an older file. */
  private hasRenamed = false;
  private countsUp = false;
  private problem?: string;
  private hasAnnounced = false;

  /** @param followed The absolute paths of all the logs. None is taken for another's file. */
  constructor(
    private readonly name: string,
    private readonly followed: readonly string[],
    private readonly encoding: string,
  ) {
    this.path = resolve(name);
    this.series = new Series(this.path);
    this.onInvalid = invalidBytesWarning(name);
  }

  decoderFor(head: Buffer): Decoder {
    return decoderFor(head, this.encoding, this.onInvalid);
  }

  /** Under `maxsize` a log goes on in the file with the highest number, and then in the next. */
  watched(): string[] {
    const last = this.counted.at(-1);
    const others = [last?.path ?? [], this.series.after(last)].flat();
    return [this.path, ...others.filter((path) => !this.followed.includes(path))];
  }

  files(): string[] {
    const siblings = this.series.list().filter(({ path }) => !this.followed.includes(path));
    this.counted = siblings.filter(({ isCounted }) => isCounted).sort((a, b) => byAge(a, b, false));
    const own = statOf(this.path);
    if (own) {
      this.hasRenamed ||= inodeOf(own) !== (this.inode ?? inodeOf(own));
      this.inode = inodeOf(own);
    } else if (!this.inode && siblings.length === 0) {
      this.report('no such file yet. Waiting for it.');
    }
    const timeOf = (sibling?: Sibling): bigint => (sibling && statOf(sibling.path)?.mtimeNs) ?? 0n;
    const isLastNewer = timeOf(this.counted.at(-1)) >= (own?.mtimeNs ?? timeOf(this.counted[0]));
    this.countsUp = !this.hasRenamed && this.counted.length > 0 && isLastNewer;
    const paths = siblings.sort((a, b) => byAge(a, b, !this.countsUp)).map(({ path }) => path);
    return this.countsUp ? [this.path, ...paths] : [...paths, this.path];
  }

  onError(path: string, error: Error): void {
    // A rotated file may not be ours to read.
    if (path === this.path || !('syscall' in error)) this.report(reasonOf(error), 1);
  }

  /** A file named like `app1.log` could be another program's log, so reading it is not done silently. */
  onLines(path: string): void {
    if (path === this.path) this.problem = undefined;
    if (this.hasAnnounced || !this.countsUp || !Number(this.series.siblingAt(path)?.label)) return;
    this.hasAnnounced = true;
    complain(`${this.name}: the log goes on in ${basename(path)}.`);
  }

  private report(problem: string, exitCode?: 1): void {
    if (problem !== this.problem) complain(`${this.name}: ${problem}`, exitCode);
    this.problem = problem;
  }
}
