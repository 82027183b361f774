import type { Fields } from '../../values/properties';
import { UsageError } from '../arguments';
import { dotted, without } from './paths';

/** The fields that `--hide` leaves out: keys, paths, and beginnings of keys, as in `_*`. */
export class HiddenKeys {
  private readonly paths: string[];
  private readonly beginnings: string[];

  constructor(options: string[]) {
    const keys = options.flatMap((option) => option.split(',')).map((key) => dotted(key.trim()));
    if (keys.includes(''))
      throw new UsageError('--hide: a key is empty. Write it like pid,req.id.');
    this.paths = keys.map((key) => key.replace(/\.\*$/, '')).filter((key) => !key.endsWith('*'));
    this.beginnings = keys.filter((key) => key.endsWith('*')).map((key) => key.slice(0, -1));
  }

  /** Whether the field at `path` is hidden, or is part of one that is. */
  has = (path: string): boolean =>
    this.paths.some((hidden) => path === hidden || path.startsWith(`${hidden}.`)) ||
    this.beginnings.some((beginning) => path.startsWith(beginning));

  remove = (fields: Fields): Fields =>
    this.paths.reduce(
      without,
      Object.fromEntries(Object.entries(fields).filter(([key]) => !this.has(key))),
    );
}
