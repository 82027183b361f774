import { type BigIntStats, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { type Decoder, decoderFor } from '../input/decode';
import type { Lines } from '../input/lines';
import { invalidBytesWarning } from '../input/sources';
import { complain, reasonOf } from '../output';
import { Content } from './content';
import { OpenFile, inodeOf, versionOf } from './open-file';
import { FIRST, Series, type Sibling, byAge } from './series';

const MOST_CONTENTS = 4096;
const MOST_LOOKS = 10;
/** In milliseconds. A folder's time of last change is coarse, so a recent one proves nothing. */
const SETTLED = 2000;

/** What the followers of one command have in common, as one's file may be renamed to another's. */
export interface Following {
  /** Absolute. */
  paths: string[];
  /** Oldest first. */
  contents: Content[];
  encoding: string;
}

interface Found {
  file: OpenFile;
  version: string;
  sibling: Sibling;
}

type Step = [file: OpenFile, content: Content];

function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Reads a log as it grows, through its rotations. */
export class Follower {
  private readonly path: string;
  private readonly series: Series;
  private readonly decoderFor: (head: Buffer) => Decoder;
  /** The file that has the log's name, or last had it, and the one before, which may still be written to. */
  private named: OpenFile | undefined;
  private former: OpenFile | undefined;
  private current: Content | undefined;
  private lastRead: Content | undefined;
  private listing: { siblings: Sibling[]; version?: string } = { siblings: [] };
  /** The versions of the files as they were last read. */
  private read = new Set<string>();
  private renames = false;
  private isFirstLook = true;
  private problem: string | undefined;
  private hasAnnounced = false;

  constructor(
    private readonly name: string,
    private readonly shared: Following,
  ) {
    this.path = resolve(name);
    this.series = new Series(this.path);
    const onInvalid = invalidBytesWarning(name);
    this.decoderFor = (head) => decoderFor(head, shared.encoding, onInvalid);
  }

  /** The whole lines that have been written since the last call. */
  async *news(): Lines {
    const found = this.look();
    try {
      // Asked first, so that all it holds is read. Kept open, a deleted file would keep its disk space.
      const isFormerGone = this.former?.stats().nlink === 0n;
      for (const [file, content] of this.plan(found)) yield* this.linesOf(file, content);
      if (isFormerGone) {
        this.former?.close();
        this.former = undefined;
      }
    } finally {
      for (const { file } of found) file.close();
    }
  }

  close(): void {
    for (const file of [this.named, this.former]) file?.close();
  }

  private siblings(): Sibling[] {
    const stats = statOf(this.series.folder);
    const isSettled = stats && Date.now() - Number(stats.mtimeMs) > SETTLED;
    const version = isSettled ? versionOf(stats) : undefined;
    if (!version || version !== this.listing.version) {
      const siblings = this.series.list().filter(({ path }) => !this.shared.paths.includes(path));
      this.listing = { siblings, version };
    }
    return this.listing.siblings;
  }

  /** Opens the log's name, and the siblings that have changed. It tries again if a rotation came between. */
  private look(): Found[] {
    const survey = (): [Sibling, BigIntStats][] =>
      this.siblings().flatMap((sibling) => {
        const stats = statOf(sibling.path);
        return stats?.isFile() ? [[sibling, stats]] : [];
      });
    const layout = (files: [Sibling, BigIntStats][]): string =>
      files.map(([{ path }, stats]) => path + inodeOf(stats)).join();

    for (let looks = 1; ; looks++) {
      const files = survey();
      const found = files.flatMap(([sibling, stats]) => this.openChanged(sibling, stats));
      const isReplaced = this.openNamed(files.length > 0);
      const isSteady = (found.length === 0 && !isReplaced) || layout(survey()) === layout(files);
      if (isSteady || looks === MOST_LOOKS) {
        const present = files.map(([, stats]) => versionOf(stats));
        const known = present.filter((version) => this.read.has(version));
        this.read = new Set([...known, ...found.map(({ version }) => version)]);
        return found;
      }
      for (const { file } of found) file.close();
    }
  }

  private openChanged(sibling: Sibling, stats: BigIntStats): Found[] {
    if (this.read.has(versionOf(stats))) return [];
    try {
      const file = new OpenFile(sibling.path);
      return [{ file, sibling, version: versionOf(file.stats()) }];
    } catch {
      // It has been renamed or deleted since, or is not ours to read.
      return [];
    }
  }

  /** Returns whether the name now stands for another file. */
  private openNamed(hasSiblings: boolean): boolean {
    try {
      const stats = statSync(this.path, { bigint: true });
      if (inodeOf(stats) === this.named?.inode) return false;
      if (!stats.isFile()) throw new Error('is no regular file');
      const file = new OpenFile(this.path);
      this.renames ||= this.named !== undefined;
      this.former?.close();
      [this.former, this.named, this.current] = [this.named, file, undefined];
      this.problem = undefined;
      return true;
    } catch (thrown) {
      const error = thrown as NodeJS.ErrnoException;
      // Rotation takes the name away, for a moment or for good.
      if (error.code !== 'ENOENT') this.report(reasonOf(error), 1);
      else if (!this.named && !hasSiblings) this.report('no such file yet. Waiting for it.');
      return false;
    }
  }

  /** What to read, oldest first: the rest of what has been seen, files that were missed, and a new file. */
  private plan(found: Found[]): Step[] {
    const { contents } = this.shared;
    const { named, former, isFirstLook } = this;
    this.isFirstLook = false;
    const before = new Set(contents);
    const own = named && this.contentOfNamed(named);
    const steps: Step[] = [];
    const moved = former && this.known(former, former.head(), true);
    if (moved) steps.push([former, moved]);

    const seen = found.map(({ file }) => this.known(file, file.head(), true));
    this.renames ||= found.some(
      ({ sibling }, index) => sibling.label !== FIRST && seen[index]?.origin === this.path,
    );
    const missed = found.filter((_, index) => !seen[index]);
    // In a series that counts up, the file of the log's name is the oldest.
    if (named && own && !before.has(own)) {
      this.renames ||= missed.some(({ file }) => file.stats().mtimeNs < named.stats().mtimeNs);
    }
    for (const [index, content] of seen.entries())
      if (content) steps.push([found[index].file, content]);
    if (own && before.has(own)) steps.push([named, own]);
    steps.sort(([, a], [, b]) => contents.indexOf(a) - contents.indexOf(b));

    const later: Step[] = [];
    for (const { file } of missed.sort((a, b) => byAge(a.sibling, b.sibling, this.renames))) {
      const head = file.head();
      if (head.length === 0) continue;
      const content = this.known(file, head, true) ?? this.add(file, head);
      // What was rotated before the start is history, and is shown only from here on.
      if (isFirstLook) content.offset = file.isPacked ? Infinity : Number(file.stats().size);
      else later.push([file, content]);
    }
    if (!own || before.has(own)) return [...steps, ...later];
    const ownStep: Step = [named, own];
    // It is the newest, unless the log goes on under ever higher numbers.
    const isNewest = this.renames || missed.some(({ sibling }) => !sibling.isCounted);
    const others = steps.filter(([, content]) => content !== own);
    if (!isNewest) return [...others, ownStep, ...later];
    contents.push(...contents.splice(contents.indexOf(own), 1));
    return [...others, ...later, ownStep];
  }

  private contentOfNamed(file: OpenFile): Content | undefined {
    const { current } = this;
    const head = file.head();
    if (current) {
      if (file.isPacked) return undefined;
      if (current.beginsLike(head) && file.stats().size >= current.offset) {
        current.head = head;
        return current;
      }
      // It has been truncated. What it held may go on in a copy.
      current.inode = undefined;
      this.renames = true;
    }
    // Four bytes tell the encoding.
    const isTelling = head.length >= 4 || head.includes('\n');
    this.current = isTelling ? (this.known(file, head, false) ?? this.add(file, head)) : undefined;
    return this.current;
  }

  /** The content that `file` holds, if that has been seen: in this very file, or before it was copied. */
  private known(file: OpenFile, head: Buffer, isRotated: boolean): Content | undefined {
    // A new file of the log's name is no copy of its old one, though both may begin with one banner.
    const alike = this.shared.contents.filter(
      (content) => content.beginsLike(head) && (isRotated || content.origin !== this.path),
    );
    const isOriginal = ({ origin }: Content): boolean =>
      isRotated
        ? origin === this.path || this.series.siblingAt(origin) !== undefined
        : this.renames && new Series(origin).siblingAt(this.path) !== undefined;
    const content =
      alike.findLast(({ inode }) => inode === file.inode) ?? alike.findLast(isOriginal);
    if (content && head.length > content.head.length) content.head = head;
    return content;
  }

  private add(file: OpenFile, head: Buffer): Content {
    const { contents } = this.shared;
    const content = new Content(file.path, file.inode, head, this.decoderFor);
    if (contents.push(content) > MOST_CONTENTS) contents.shift();
    return content;
  }

  private async *linesOf(file: OpenFile, content: Content): Lines {
    if (content.offset === Infinity) return;
    try {
      let { offset } = content;
      for await (const chunk of file.from(offset)) {
        // Another follower has read on in the meantime.
        if (content.offset !== offset) return;
        // A new file has begun, so the last one's unfinished line will stay so.
        const unfinished = offset === 0 ? (this.lastRead?.end() ?? []) : [];
        this.lastRead = content;
        this.announce(content);
        const lines = content.push(chunk);
        ({ offset } = content);
        yield unfinished.concat(lines);
      }
      if (file.isPacked) yield content.end();
    } catch (error) {
      // A sibling may be in the middle of being packed. It is read again when it has grown.
      if (file === this.named || !file.isPacked) this.report(reasonOf(error as Error), 1);
    }
  }

  /** A file named like `app1.log` could be another program's log, so reading it is not done silently. */
  private announce({ origin }: Content): void {
    if (this.hasAnnounced || this.renames || !this.series.siblingAt(origin)?.isCounted) return;
    this.hasAnnounced = true;
    complain(`${this.name}: the log goes on in ${basename(origin)}.`);
  }

  private report(problem: string, exitCode?: 1): void {
    if (problem !== this.problem) complain(`${this.name}: ${problem}`, exitCode);
    this.problem = problem;
  }
}
