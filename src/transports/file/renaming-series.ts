import path from 'node:path';
import { ListedSeries } from './listed-series';
import type { OrderList } from './order';
import {
  type Member,
  type Series,
  byNumber,
  escapePattern,
  filesOf,
  findMembers,
  numberOf,
  pathsOf,
} from './series';
import { rename } from './system';

/**
 * Moves each file up to the next name, and the current one to the first. It stops at the first name
 * that is free, which completes the shift that a killed process began.
 * @param reserve Hears of that name before anything moves.
 */
function shift(
  current: string,
  archives: Member[],
  names: Iterable<string>,
  reserve?: (file: string) => void,
): string {
  const members = new Map(archives.map((member) => [member.path, member]));
  const moves: [from: Member, to: string][] = [];
  let member: Member | undefined = { path: current, keys: [], plain: true, zipped: false };
  for (const name of names) {
    moves.push([member, name]);
    member = members.get(name);
    if (!member) break;
  }
  reserve?.(moves[moves.length - 1][1]);
  for (const [from, to] of moves.toReversed())
    for (const file of filesOf(from)) rename(file, to + file.slice(from.path.length));
  return moves[0][1];
}

function* numbered(head: string, tail: string, taken: string[] = []): Generator<string> {
  for (let number = 1; ; number++)
    if (!taken.includes(head + number + tail)) yield head + number + tail;
}

/** Python's `app.log.1`, `app.log.2`. The current file keeps its name, and 1 is the newest. */
export class BackupSeries implements Series {
  constructor(
    private readonly current: string,
    private readonly keep: number,
  ) {}

  /** The numbers up to the count, as in Python, and those that follow on: no shift reaches others. */
  archives(): Member[] {
    const { dir, base } = path.parse(this.current);
    const count = this.keep === Infinity ? 0 : this.keep;
    const ours: Member[] = [];
    let last = 0;
    for (const member of findMembers(dir, `${escapePattern(base)}\\.([1-9]\\d*)`).sort(byNumber)) {
      // A kill in a shift leaves a gap of one.
      if (numberOf(member) > Math.max(last + 2, count)) break;
      last = numberOf(member);
      ours.push(member);
    }
    return ours.reverse();
  }

  rotate(): string {
    return shift(this.current, this.archives(), numbered(`${this.current}.`, ''));
  }
}

/** winston's `tailable`: the same with `app1.log`, `app2.log`. It passes over the names of others. */
export class TailableSeries extends ListedSeries implements Series {
  private readonly head = path.join(this.parts.dir, this.parts.name);

  archives(): Member[] {
    const numberIn = (member: Member): number => parseInt(member.path.slice(this.head.length));
    const archives = this.survey().own.filter((member) => member.path !== this.log);
    return archives.sort((one, other) => numberIn(other) - numberIn(one));
  }

  rotate(): string {
    const archives = this.archives();
    const names = numbered(this.head, this.parts.ext, pathsOf(this.survey().foreign));
    return shift(this.log, archives, names, (file) =>
      this.reserve([file, ...pathsOf(archives), this.log]),
    );
  }

  protected pattern(): string {
    return `${escapePattern(this.parts.name)}[1-9]\\d*${escapePattern(this.parts.ext)}`;
  }
}

/** Python's `app.log.2026-12-20`. Further files of the same period add `.1`, `.2`. */
export class DatedSeries implements Series {
  constructor(
    private readonly current: string,
    private readonly list: OrderList,
    private readonly stampPattern: string,
  ) {}

  /** By name. But a clock can go back, so the listed files take their places in the list's order. */
  archives(): Member[] {
    const { dir, base } = path.parse(this.current);
    const pattern = `${escapePattern(base)}\\.(${this.stampPattern})(?:\\.([1-9]\\d*))?`;
    const files = new Set(this.list.read().files);
    const byName = findMembers(dir, pattern)
      .sort(byNumber)
      .sort(({ keys: [one] }, { keys: [other] }) => Number(one > other) - Number(one < other));
    const members = new Map(byName.map((member) => [member.path, member]));
    const listed = [...files].flatMap((file) => members.get(file) ?? []).reverse();
    return byName.map((member) => (files.has(member.path) && listed.pop()) || member);
  }

  review(): void {
    const archives = pathsOf(this.archives());
    this.list.read().files = [...archives, this.current];
    this.list.save();
  }

  rotate(stamp: string): string {
    const before = this.archives();
    const numbers = before.filter(({ keys }) => keys[0] === stamp).map(numberOf);
    const last = numbers.reduce((most, number) => Math.max(most, number), -1);
    const archive = `${this.current}.${stamp}${last < 0 ? '' : `.${last + 1}`}`;
    rename(this.current, archive);
    this.list.read().files = [...pathsOf(before), archive, this.current];
    return archive;
  }
}
