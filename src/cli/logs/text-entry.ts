/** Reads the first line of an entry in huelog's compact or verbose layout. */
import { usualNumber } from '../../record/levels';
import type { Fields } from '../../values/properties';
import { type LogLevel, readLevel } from './levels';
import { readTime } from './time';

// The label is padded to eight columns, and the time may be in a format of the user's.
const LEVEL_AND_TIME = String.raw`(?<label>[^\s\]a-z]{1,40})(?<gap> {1,8})(?<stamp>[^\s\]][^\]]{0,63}?)`;
const COMPACT = new RegExp(String.raw`^\[${LEVEL_AND_TIME}\](?: (?<name>.{1,256}?))?:(?= |$)`);
const VERBOSE = new RegExp(
  String.raw`^\[(?<name>[^\]]{1,256}?) - ${LEVEL_AND_TIME} \(P:(?<process>\d+) - T:(?<thread>\d+)\)\]:(?= |$)`,
);
const LABEL_WIDTH = 8;

export interface TextEntry {
  /** NaN if it is in a format of the user's. */
  time: number;
  /** The time as it is written. */
  stamp: string;
  level: LogLevel;
  name: string;
  /** The line up to the colon before the message. */
  head: string;
  /** What else the head tells. */
  origin: Fields;
}

/** The entry that `line` begins, if it begins one. The line must be free of colours. */
export function readTextEntry(line: string): TextEntry | undefined {
  if (line[0] !== '[') return undefined;
  const match = VERBOSE.exec(line) ?? COMPACT.exec(line);
  if (!match?.groups) return undefined;
  const { label, gap, stamp, name = '', process, thread } = match.groups;
  const level = readLevel(label);
  if (!level) return undefined;
  const time = readTime(stamp);
  const isPadded = gap.length === Math.max(0, LABEL_WIDTH - label.length) + 1;
  const looksRight = isPadded && /\d/.test(stamp) && usualNumber(level.name) !== undefined;
  if (Number.isNaN(time) && !looksRight) return undefined;
  const isVerbose = process !== undefined;
  return {
    time,
    stamp,
    level,
    name: isVerbose && name === 'root' ? '' : name,
    head: match[0],
    origin: isVerbose ? { process, thread } : {},
  };
}
