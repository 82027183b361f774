/** The names that rotation gives to the other files of a log. */
import { existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';

/** After the whole name: `.1`, `.2026-12-20_14.2` or `-20261220`. */
const SUFFIX = /^[.-]\d[\d._-]*$/;
const COUNT = /^[1-9]\d{0,6}$/;

/** The label of the log's own file, once that is packed. In a counted series it comes first. */
const FIRST = '0';

export interface Sibling {
  path: string;
  /** The part of the name that tells it from the others. */
  label: string;
  /** It is named like `app2.log`, where a higher number may be the older file or the newer. */
  isCounted: boolean;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // The folder may be yet to come, or may let its files be read but not listed.
    return [];
  }
}

export class Series {
  private readonly folder: string;
  /** The path up to where a count would be, the count that this log's name has, and what follows. */
  private readonly stem: string;
  private readonly count: number;
  private readonly extension: string;

  /** @param path Absolute. */
  constructor(private readonly path: string) {
    const { dir, name, ext } = parse(path);
    const stem = join(dir, name.replace(/(?<=\D)[1-9]\d{0,6}$/, ''));
    // `app3.log` is one of the series of `app.log`, if that exists. Otherwise the 3 is part of its name.
    const isLater = existsSync(stem + ext) || existsSync(`${stem}${ext}.gz`);
    this.folder = dir;
    this.stem = isLater ? stem : join(dir, name);
    this.count = Number(join(dir, name).slice(this.stem.length));
    this.extension = ext;
  }

  /** What the file at `path` is to this log, going by its name. */
  siblingAt(path: string): Sibling | undefined {
    const { stem, extension } = this;
    if (path === this.path || !path.startsWith(stem)) return undefined;
    const plain = path.replace(/\.gz$/, '');
    if (plain === this.path) return { path, label: FIRST, isCounted: true };
    const suffix = plain.slice(this.path.length);
    if (plain.startsWith(this.path) && SUFFIX.test(suffix)) {
      return { path, label: suffix.slice(1), isCounted: false };
    }
    const label = plain.slice(stem.length, plain.length - extension.length);
    // `app.1.log`, which `tailable` makes where `app1.log` is taken.
    if (plain.endsWith(extension) && label[0] === '.' && COUNT.test(label.slice(1)))
      return { path, label: label.slice(1), isCounted: false };
    const isLater = plain.endsWith(extension) && COUNT.test(label) && Number(label) > this.count;
    return isLater ? { path, label, isCounted: true } : undefined;
  }

  /** The path with the number that follows that of `sibling`, or this log's own. */
  after(sibling?: Sibling): string {
    return `${this.stem}${Math.max(this.count, Number(sibling?.label ?? 0)) + 1}${this.extension}`;
  }

  /** The other files that there are now. */
  list(): Sibling[] {
    const names = new Set(namesIn(this.folder));
    // While the plain file is there, its archive may be half written.
    const whole = [...names].filter(
      (name) => !name.endsWith('.gz') || !names.has(name.slice(0, -3)),
    );
    const siblings = whole.flatMap((name) => this.siblingAt(join(this.folder, name)) ?? []);
    // While this file is there, the count has no gap. So `server2.log` is not of `server.log`.
    const counts = siblings.filter(({ isCounted }) => isCounted).map(({ label }) => Number(label));
    const present = new Set(counts);
    let last = existsSync(this.path) ? this.count : Infinity;
    while (present.has(last + 1)) last++;
    return siblings.filter(({ label, isCounted }) => !isCounted || Number(label) <= last);
  }
}

/** Sorts oldest first. `renames` says that the log keeps its name, and pushes older files up. */
export function byAge(a: Sibling, b: Sibling, renames: boolean): number {
  if (a.isCounted !== b.isCounted && renames) return a.isCounted ? -1 : 1;
  const isPushedUp = COUNT.test(a.label) && COUNT.test(b.label) && (renames || !a.isCounted);
  return a.label.localeCompare(b.label, 'en', { numeric: true }) * (isPushedUp ? -1 : 1);
}
