import { ConfigError } from '../../validation/config-error';
import { quote } from '../../validation/suggest';

const DAY = 86_400_000;
const DIRECTIVE = /%[-_0:]?(.?)/gs;
const KNOWN = /^[%AaBbCcDdeFfGHhIjkLlMmnoPpRrSsTtUuVvWwXxYyZz]$/;
/** Python's C locale, where the strftime package has an American one. */
const C_LOCALE: Record<string, string> = {
  '%c': '%a %b %e %H:%M:%S %Y',
  '%x': '%m/%d/%y',
  '%X': '%H:%M:%S',
};

function zoneFormat(
  timeZone: string | undefined,
  timeZoneName: 'short' | 'longOffset',
  locale = 'en-US',
): (time: number) => string {
  const format = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName });
  return (time) =>
    format.formatToParts(time).find(({ type }) => type === 'timeZoneName')?.value ?? '';
}

/** A locale has abbreviations such as CET only for the zones near it, and says GMT+1 for the rest. */
function abbreviationsOf(timeZone: string | undefined): (time: number) => string {
  const formats = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA'].map((locale) =>
    zoneFormat(timeZone, 'short', locale),
  );
  return (time) => (formats.find((format) => !/\d/.test(format(time))) ?? formats[0])(time);
}

/** Returns the zone's distance from UTC at a moment, in minutes. */
function offsetsOf(timeZone: string | undefined): (time: number) => number {
  if (timeZone === undefined) return (time) => -new Date(time).getTimezoneOffset();
  if (timeZone.toUpperCase() === 'UTC') return () => 0;
  try {
    const describe = zoneFormat(timeZone, 'longOffset');
    return (time) => {
      const [, sign, hours = 0, minutes = 0] = /([-+−])(\d+):(\d+)/.exec(describe(time)) ?? [];
      return (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes));
    };
  } catch {
    throw new ConfigError(
      'timeZone',
      `no time zone named ${quote(timeZone)}. Write "UTC" or a name such as "Europe/Paris".`,
      timeZone,
    );
  }
}

/** A date whose local getters show another zone, free of this machine's own DST gaps. */
function dateInZone(time: number, offset: number): Date {
  const wall = new Date(time + offset * 60_000);
  return Object.assign(new Date(time), {
    getFullYear: () => wall.getUTCFullYear(),
    getMonth: () => wall.getUTCMonth(),
    getDate: () => wall.getUTCDate(),
    getDay: () => wall.getUTCDay(),
    getHours: () => wall.getUTCHours(),
    getMinutes: () => wall.getUTCMinutes(),
    getSeconds: () => wall.getUTCSeconds(),
    getTimezoneOffset: () => -offset,
  });
}

const dayOfYear = (wall: Date): number =>
  Math.floor((wall.getTime() - Date.UTC(wall.getUTCFullYear(), 0, 0)) / DAY);

/** The directives that the strftime package lacks, or gets wrong at midnight. */
function calendarDirective(letter: string, wall: Date): string {
  if (letter === 'j') return String(dayOfYear(wall)).padStart(3, '0');
  const thursday = new Date(wall.getTime() + (3 - ((wall.getUTCDay() + 6) % 7)) * DAY);
  return letter === 'G'
    ? String(thursday.getUTCFullYear())
    : String(Math.ceil(dayOfYear(thursday) / 7)).padStart(2, '0');
}

/** Splits at each `%f`: what lies between them changes only once a second. */
function splitAtMilliseconds(datefmt: string): string[] {
  const segments: string[] = [];
  let from = 0;
  for (const { 0: text, 1: letter, index } of datefmt.matchAll(DIRECTIVE)) {
    if (!KNOWN.test(letter)) {
      throw new ConfigError(
        'datefmt',
        `${quote(text)} is no strftime directive. Write it like "%Y-%m-%d %H:%M:%S.%f", with %% for a percent sign.`,
        text,
      );
    }
    if (letter !== 'f' && letter !== 'L') continue;
    segments.push(datefmt.slice(from, index));
    from = index + text.length;
  }
  return [...segments, datefmt.slice(from)];
}

export const loadStrftime = (): typeof import('strftime') => require('strftime') as never;

/** Prints a second, as the texts between which its milliseconds go. `offset` is the zone's. */
type SecondPrinter = (time: number, offset: number) => string[];

/** ISO 8601 with a space. It needs no package, so that the first call to a logger with no configuration loads none. */
function printIso(time: number, offset: number): string[] {
  const iso = new Date(time + offset * 60_000).toJSON() as string | null;
  return [iso?.slice(0, -'000Z'.length).replace('T', ' ') ?? '', ''];
}

function strftimePrinter(datefmt: string, timeZone: string | undefined): SecondPrinter {
  const strftime = loadStrftime();
  const segments = splitAtMilliseconds(datefmt);
  let zoneName: ((time: number) => string) | undefined;
  return (time, offset) => {
    const expand = (text: string, letter: string): string => {
      if (letter === 'Z') return (zoneName ??= abbreviationsOf(timeZone))(time);
      // The package keeps a colon in force for the rest of the format, and warns of a second.
      if (text[1] === ':')
        return letter === 'z'
          ? strftime(text, dateInZone(time, offset))
          : expand(`%${letter}`, letter);
      return 'jGV'.includes(letter)
        ? calendarDirective(letter, new Date(time + offset * 60_000))
        : (C_LOCALE[text] ?? text);
    };
    return segments.map((segment) =>
      strftime(segment.replace(DIRECTIVE, expand), dateInZone(time, offset)),
    );
  };
}

/** Compiles a strftime format, in which `%f` is milliseconds. Default: `%Y-%m-%d %H:%M:%S.%f`. */
export function createClock(
  datefmt: string | undefined,
  timeZone?: string,
): (time: number) => string {
  const print = datefmt ? strftimePrinter(datefmt, timeZone) : printIso;
  const offsetAt = offsetsOf(timeZone);
  let second = NaN;
  let printed: string[] = [];
  return (time) => {
    const start = Math.floor(time / 1000) * 1000;
    if (start !== second) [second, printed] = [start, print(start, offsetAt(start))];
    return printed.join(String(Math.floor(time - start)).padStart(3, '0'));
  };
}
