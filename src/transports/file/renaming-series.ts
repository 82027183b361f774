import fs from 'node:fs';
import path from 'node:path';
import {
  type Member,
  type Series,
  byNumber,
  escapePattern,
  filesOf,
  findMembers,
  numberOf,
} from './series';

/** The current file keeps its name, and each older one moves up by one: 1 is the newest. */
export class ShiftingSeries implements Series {
  private readonly folder: string;
  private readonly head: string;

  /** @param tail What follows the number: winston's extension, or nothing for Python's names. */
  constructor(
    private readonly current: string,
    private readonly tail: string | undefined,
    private readonly keep: number,
  ) {
    this.folder = path.dirname(current);
    this.head = tail === undefined ? `${path.basename(current)}.` : path.parse(current).name;
  }

  locate(): string {
    return this.current;
  }

  archives(): Member[] {
    const pattern = `${escapePattern(this.head)}([1-9]\\d*)${escapePattern(this.tail ?? '')}`;
    const sure = this.keep === Infinity ? 0 : Math.min(this.keep, 1000);
    const ours: Member[] = [];
    let last = 0;
    for (const member of findMembers(this.folder, pattern).sort(byNumber)) {
      // A crash leaves a gap of one. A number far beyond, as in app2024.log, is someone else's.
      if (numberOf(member) > Math.max(last + 2, sure)) break;
      last = numberOf(member);
      ours.push(member);
    }
    return ours.reverse();
  }

  rotate(): string {
    // Only up to the first gap, which completes the shift that a killed process began.
    const moving = this.archives()
      .reverse()
      .filter((member, index) => numberOf(member) === index + 1);
    for (const member of moving.reverse()) {
      const next = this.pathOf(numberOf(member) + 1);
      for (const file of filesOf(member))
        fs.renameSync(file, next + file.slice(member.path.length));
    }
    fs.renameSync(this.current, this.pathOf(1));
    return this.pathOf(1);
  }

  private pathOf(number: number): string {
    return path.join(this.folder, `${this.head}${number}${this.tail ?? ''}`);
  }
}

/** Python's `app.log.2026-12-20`. Further files of the same period add `.1`, `.2`. */
export class DatedSeries implements Series {
  constructor(
    private readonly current: string,
    private readonly stampPattern: string,
  ) {}

  locate(): string {
    return this.current;
  }

  archives(): Member[] {
    const { dir, base } = path.parse(this.current);
    const pattern = `${escapePattern(base)}\\.(${this.stampPattern})(?:\\.([1-9]\\d*))?`;
    return findMembers(dir, pattern).sort((one, other) =>
      one.keys[0] === other.keys[0] ? byNumber(one, other) : one.keys[0] < other.keys[0] ? -1 : 1,
    );
  }

  rotate(stamp: string): string {
    const last = this.archives().findLast(({ keys }) => keys[0] === stamp);
    const archive = `${this.current}.${stamp}${last ? `.${numberOf(last) + 1}` : ''}`;
    fs.renameSync(this.current, archive);
    return archive;
  }
}
