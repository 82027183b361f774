/** The names that rotation gives to the other files of a log. */
import { existsSync, readdirSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';

/** After the whole name: `.1`, `.2026-12-20_14.2` or `-20261220`. */
const SUFFIX = /^[.-]\d[\d._-]*$/;
const COUNT = /^[1-9]\d{0,6}$/;

export interface Sibling {
  path: string;
  /** The part of the name that tells it from the others. */
  label: string;
  /** It is named like `app2.log`, where a higher number may be the older file or the newer. */
  isCounted: boolean;
}

/** `app3.log` is one of the series of `app.log`, if that exists. Otherwise the 3 is part of its name. */
function firstOf(path: string): string {
  const { dir, name, ext } = parse(path);
  const first = join(dir, name.replace(/(?<=\D)\d{1,7}$/, '') + ext);
  return existsSync(first) || existsSync(`${first}.gz`) ? first : path;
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
  readonly folder: string;
  private readonly first: string;

  constructor(private readonly path: string) {
    this.first = firstOf(resolve(path));
    this.folder = parse(this.first).dir;
  }

  /** What the file at `path` is to this log, going by its name. */
  siblingAt(path: string): Sibling | undefined {
    const { base, name, ext } = parse(this.first);
    const start = join(this.folder, name);
    if (path === resolve(this.path) || !path.startsWith(start)) return undefined;
    const rest = path.slice(start.length).replace(/\.gz$/, '');
    const suffix = rest.slice(base.length - name.length);
    if (rest.startsWith(ext) && SUFFIX.test(suffix)) {
      return { path, label: suffix.slice(1), isCounted: false };
    }
    const label = rest.slice(0, rest.length - ext.length);
    return rest.endsWith(ext) && COUNT.test(label) ? { path, label, isCounted: true } : undefined;
  }

  /** The other files that there are now. */
  list(): Sibling[] {
    const siblings = namesIn(this.folder).flatMap(
      (name) => this.siblingAt(join(this.folder, name)) ?? [],
    );
    // While the first file is there, a series counts from 1. So `server2.log` alone is another log.
    const counts = siblings.filter(({ isCounted }) => isCounted).map(({ label }) => Number(label));
    const present = new Set(counts);
    let last = existsSync(this.first) ? 0 : Infinity;
    while (present.has(last + 1)) last++;
    return siblings.filter(({ label, isCounted }) => !isCounted || Number(label) <= last);
  }
}

/** Sorts oldest first. `renames` says that the log keeps its name, and pushes older files up. */
export function byAge(a: Sibling, b: Sibling, renames: boolean): number {
  const isPushedUp = COUNT.test(a.label) && COUNT.test(b.label) && (renames || !a.isCounted);
  return a.label.localeCompare(b.label, 'en', { numeric: true }) * (isPushedUp ? -1 : 1);
}
