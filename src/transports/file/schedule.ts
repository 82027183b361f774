import type { Timing } from './settings';

/** The time that one file covers. */
export interface Period {
  /** A time within it. */
  from: number;
  /** The first time that belongs to the next file. */
  end: number;
  /** What follows the file's name once it is rotated. */
  stamp: string;
}

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
/** Every zone's offset, and every change of one, is a multiple of this. */
const QUARTER = 15 * MINUTE;

/** A clock that steps back by no more than this is being trimmed, and ends no file. */
const SMALL_STEP_MS = MINUTE;

const ELAPSED: Partial<Record<string, number>> = { s: 1000, m: MINUTE, h: HOUR, d: DAY };
const FULL_STAMP = '0000-00-00_00-00-00';
const STAMP_LENGTHS: Partial<Record<string, number>> = { s: 19, m: 16, h: 13, hourly: 13 };

/** Divides time into periods. A "wall" time is what the clock shows, counted as if it were UTC. */
export class Schedule {
  /** The source of a regular expression that matches its stamps. */
  readonly stampPattern: string;
  private readonly stampLength: number;

  constructor(private readonly timing: Timing) {
    this.stampLength = STAMP_LENGTHS[timing.when] ?? 10;
    this.stampPattern = FULL_STAMP.slice(0, this.stampLength).replaceAll('0', '\\d');
  }

  /** The period of a file that is started, or was last written, at `time`. */
  periodAt(time: number): Period {
    const { when, interval } = this.timing;
    const unit = ELAPSED[when];
    if (unit === undefined) return when === 'hourly' ? this.hours(time) : this.days(time);
    const end = time - (time % 1000) + unit * interval;
    return { from: time, end, stamp: this.stamp(this.wall(time)) };
  }

  /**
   * The earliest time that belongs in a period's file. A record that is only late has no such limit.
   * One from a clock that was put back has, or the file would last until the old time came again.
   */
  earliestIn({ from }: Period): number {
    const now = Date.now();
    const isLeft = now < from - SMALL_STEP_MS && this.periodAt(now).end <= from;
    return isLeft ? from - SMALL_STEP_MS : -Infinity;
  }

  /** The hour that is shown twice when the clocks go back is one period, as it has one name. */
  private hours(time: number): Period {
    const span = this.timing.interval * HOUR;
    const startOf = (at: number): number => this.wall(at) - ((this.wall(at) % DAY) % span);
    const start = startOf(time);
    let end = time - (time % QUARTER) + QUARTER;
    while (startOf(end) === start) end += QUARTER;
    return { from: time, end, stamp: this.stamp(start) };
  }

  private days(time: number): Period {
    const { when, interval, atTime } = this.timing;
    const weekday = when.startsWith('w') ? Number(when[1]) : undefined;
    // Without a time of day, Python rotates at the end of the named day, not at its start.
    const offset = atTime === undefined ? DAY : atTime * 1000;
    const boundary = (day: number): number => this.instant(day * DAY + offset);
    let day = Math.floor(this.wall(time) / DAY) - 1;
    while (boundary(day) <= time) day++;
    let length = interval;
    if (weekday !== undefined) {
      // Day 0 was a Thursday, which is Python's weekday 3.
      while ((day + 3) % 7 !== weekday) day++;
      length *= 7;
      day += length - 7;
    } else {
      // 'daily' counts its intervals from 1970, so that a restart does not move them.
      day += length - 1 - (when === 'daily' ? day % length : 0);
    }
    return { from: time, end: boundary(day), stamp: this.stamp((day - length) * DAY + offset) };
  }

  private wall(time: number): number {
    return this.timing.utc ? time : time - new Date(time).getTimezoneOffset() * MINUTE;
  }

  private instant(wall: number): number {
    // A date and time with no zone is read as local time.
    return this.timing.utc ? wall : Date.parse(new Date(wall).toISOString().slice(0, -1));
  }

  private stamp(wall: number): string {
    const iso = new Date(wall).toISOString();
    return iso.slice(0, this.stampLength).replace('T', '_').replaceAll(':', '-');
  }
}
