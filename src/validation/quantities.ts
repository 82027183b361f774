// How every option and argument spells a size or a duration. The libraries know the units, but they
// read half of "10 apples", and take "1M" for a minute. So a pattern decides what they get.
import bytes from 'bytes';
import ms from 'ms';

const COUNT = String.raw`\d+(?:\.\d+)?`;
const TIME_UNIT = 'ms|(?:millisecond|second|minute|hour|day|week)s?|sec|min|[smhdw]';
const TIME_PART = String.raw`(${COUNT})\s*(${TIME_UNIT})\s*`;

// These have no flags, because the JSON Schema holds them too.
export const BARE_NUMBER = new RegExp(String.raw`^\s*${COUNT}\s*$`);
export const SIZE = new RegExp(String.raw`^\s*(${COUNT})\s*(?:(?:([KkMmGgTt])i?[Bb]?|[Bb])\s*)?$`);
export const DURATION = new RegExp(String.raw`^\s*(?:${TIME_PART})+$`);

/** Options as their rules return them, with the sizes and durations under `Key` as numbers. */
export type WithNumbers<T, Key extends keyof T> = Omit<T, Key> & Partial<Record<Key, number>>;

/** The bytes in a size such as `10MB`, or NaN. `10m` and `10MiB` are the same: all go by 1,024. */
export function bytesIn(size: string): number {
  const [, count, prefix = ''] = SIZE.exec(size) ?? [];
  return Number(count) * Number(bytes.parse(`1${prefix}b`));
}

/** The milliseconds in a duration such as `5s` or `1h30m`, or NaN. */
export function millisecondsIn(duration: string): number {
  if (!DURATION.test(duration)) return NaN;
  let sum = 0;
  for (const [, count, unit] of duration.matchAll(new RegExp(TIME_PART, 'g'))) {
    sum += Number(count) * ms(`1${unit}` as ms.StringValue);
  }
  return Math.round(sum);
}
