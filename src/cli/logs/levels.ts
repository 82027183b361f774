import { stripAnsi } from '../../ansi/strip';
import { type Level, levelNamed, sharedLevels } from '../../record/levels';

/** pino took these numbers from bunyan. */
const NUMBERED: Record<number, string | undefined> = {
  10: 'trace',
  20: 'debug',
  30: 'info',
  40: 'warn',
  50: 'error',
  60: 'fatal',
};

const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} _.-]{0,39}$/u;
const MOST_CACHED = 1000;

// The layout compiles its template once for each Level object, so a level must stay the same one.
const cache = new Map<unknown, Level>();

function fromNumber(number: number): Level {
  const name = NUMBERED[number];
  if (name) return levelNamed(name);
  // A custom level keeps its place between its neighbours.
  const onScale = number > 20 ? number - 10 : number / 2;
  return { name: String(number), label: `LEVEL ${number}`, number: onScale };
}

function fromText(text: string): Level | undefined {
  // winston's colorize() leaves its colours in the level.
  const name = stripAnsi(text).trim().toLowerCase();
  if (/^\d{1,9}$/.test(name)) return fromNumber(Number(name));
  if (!NAME.test(name)) return undefined;
  return name === 'warning' ? sharedLevels.own(name) : levelNamed(name);
}

/** The level that a log names or numbers, or undefined if `value` cannot be one. */
export function readLevel(value: unknown): Level | undefined {
  let level = cache.get(value);
  if (level) return level;
  if (typeof value === 'number') level = fromNumber(value);
  else if (typeof value === 'string' && value.length < 100) level = fromText(value);
  if (cache.size >= MOST_CACHED) cache.clear();
  if (level) cache.set(value, level);
  return level;
}
