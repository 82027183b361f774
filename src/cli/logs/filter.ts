import { sharedLevels } from '../../record/levels';
import type { Fields } from '../../values/properties';
import { type Arguments, fromArgument } from '../arguments';
import { type Condition, passes, readConditions, stillOpen } from './conditions';
import { type JsonEntry, fieldAt } from './json-entry';
import { type LogLevel, rankOf } from './levels';
import { valueAt } from './paths';
import { readPeriod } from './period';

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

  constructor(given: Arguments) {
    const [level, since, until] = ['level', 'since', 'until'].map(given.last);
    this.threshold =
      level === undefined
        ? -Infinity
        : (rankOf(level) ?? fromArgument('--level', () => sharedLevels.require(level)));
    this.names = given.all('name').map((name) => name.replace(/\.\*$/, ''));
    this.conditions = readConditions(given.all('where'));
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

  private admitsTime(time: number): boolean {
    return !(time < this.period[0] || time > this.period[1]);
  }

  private admitsName(name: string): boolean {
    if (this.names.length === 0) return true;
    return this.names.some((wanted) => name === wanted || name.startsWith(`${wanted}.`));
  }
}
