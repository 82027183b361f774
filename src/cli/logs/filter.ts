import { sharedLevels } from '../../record/levels';
import { quote } from '../../validation/suggest';
import type { Fields } from '../../values/properties';
import { fromArgument } from '../arguments';
import { type Condition, passes, readConditions, stillOpen } from './conditions';
import { type JsonEntry, fieldAt } from './json-entry';
import { type LogLevel, rankOf } from './levels';
import { valueAt } from './paths';
import { readPeriod } from './period';

export interface FilterOptions {
  level?: string;
  names: string[];
  /** Each like `key=value`. */
  conditions: string[];
  since?: string;
  until?: string;
}

interface Head {
  level: LogLevel;
  name: string;
  time: number;
}

/** What `level` and `logger` stand for in a condition, whatever keys the line has for them. */
export function headValue({ level, name }: Head, path: string): string | undefined {
  return path === 'level' ? level.name : path === 'logger' ? name : undefined;
}

/** Which records the user asked for. It hides none on a guess: a level or time that is unknown passes. */
export class Filter {
  readonly conditions: Condition[];
  readonly hasPeriod: boolean;
  private readonly threshold: number;
  private readonly names: string[];
  private readonly period: [first: number, last: number];
  private hasFoundName = false;

  constructor({ level, names, conditions, since, until }: FilterOptions) {
    this.threshold =
      level === undefined
        ? -Infinity
        : (rankOf(level) ?? fromArgument('--level', () => sharedLevels.require(level)));
    this.names = names.map((name) => name.replace(/\.\*$/, ''));
    this.conditions = readConditions(conditions);
    this.period = readPeriod(since, until);
    this.hasPeriod = since !== undefined || until !== undefined;
  }

  admitsLevel({ number, isUnranked }: LogLevel): boolean {
    return number >= this.threshold || isUnranked === true;
  }

  /** Whether the level, the logger's name and the time pass. */
  admits({ level, name, time }: Head): boolean {
    return this.admitsLevel(level) && this.admitsName(name || 'root') && this.admitsTime(time);
  }

  admitsEntry(entry: JsonEntry): boolean {
    if (!this.admits(entry)) return false;
    if (this.conditions.length === 0) return true;
    const open = stillOpen(this.conditions, ({ path }) => {
      const value = fieldAt(entry, path);
      const isMessage = path === 'message' && value === undefined;
      return [value, isMessage ? entry.message : headValue(entry, path)];
    });
    return passes(open);
  }

  /** A line that is no record is judged only by what its prefix or envelope tells. */
  admitsOther(time: number, envelope: Fields | undefined): boolean {
    const known = this.conditions.filter(({ path }) => valueAt(envelope, path) !== undefined);
    return (
      this.admitsTime(time) && passes(stillOpen(known, ({ path }) => [valueAt(envelope, path)]))
    );
  }

  /** Advice for options that have matched nothing so far, and were likely meant otherwise. */
  hints(): string[] {
    const count = this.hasFoundName
      ? undefined
      : this.names.find((name) => /^[-+]?\d+$/.test(name));
    const hints = this.conditions
      .filter(({ path, wasMet, isNegated }) => !wasMet && !isNegated && /.~/.test(path))
      .map(
        ({ path }) =>
          `--where: no record matches the key ${quote(path)}. To find text that holds "=", write ${path.replace('~', '~=')}=…`,
      );
    if (count === undefined) return hints;
    return [
      `no logger is named ${quote(count)}: -n is --name, and no count of lines. For that, run: tail -n ${count} FILE | huelog`,
      ...hints,
    ];
  }

  private admitsTime(time: number): boolean {
    return !(time < this.period[0] || time > this.period[1]);
  }

  private admitsName(name: string): boolean {
    if (this.names.length === 0) return true;
    const isWanted = this.names.some((wanted) => name === wanted || name.startsWith(`${wanted}.`));
    this.hasFoundName ||= isWanted;
    return isWanted;
  }
}
