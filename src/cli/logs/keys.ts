import { quote, suggest } from '../../validation/suggest';
import { UsageError } from '../arguments';
import { ANY, DIALECTS, type Dialect } from './dialects';
import { NO_LEVEL } from './levels';
import { dotted, valueAt } from './paths';

const PARTS = ['timestamp', 'level', 'logger', 'message', 'stack'] as const;

type Keys = Partial<Record<(typeof PARTS)[number], string>>;

function readKeys(options: string[]): Keys {
  const keys: Keys = {};
  for (const pair of options.flatMap((option) => option.split(','))) {
    const [, given, key] = /^([^=]+)=(.+)$/s.exec(pair.trim()) ?? [];
    if (given === undefined) {
      throw new UsageError(`--keys: cannot read ${quote(pair)}. Write it like level=severity.`);
    }
    const part = PARTS.find((known) => known === given);
    if (!part) {
      throw new UsageError(`--keys: no part named ${quote(given)}. ${suggest(given, PARTS)}`);
    }
    keys[part] = dotted(key);
  }
  return keys;
}

/** The table of dialects, with the keys that `--keys` names before each row's own. */
export function dialectsWith(options: string[]): Dialect[] {
  const keys = readKeys(options);
  const adapted = (dialect: Dialect): Dialect => {
    const copy = { ...dialect };
    for (const part of PARTS) if (keys[part]) copy[part] = [keys[part], ...dialect[part]];
    return copy;
  };
  const dialects = Object.values(DIALECTS).map(adapted);
  const { level, message } = keys;
  // A line with such a key is a record, as the user says so. The level's key decides before all rows.
  const marked = (key: string): Dialect => ({
    ...adapted(ANY),
    when: (data) => valueAt(data, key) !== undefined,
    usualLevel: NO_LEVEL,
  });
  if (level && level !== 'level') dialects.unshift(marked(level));
  else if (level) dialects.splice(-1, 0, marked(level));
  if (message) dialects.splice(-1, 0, marked(message));
  return dialects;
}
