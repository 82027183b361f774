import type Transport from 'winston-transport';
import type { LevelSet } from '../record/levels';
import { ConfigError } from '../validation/config-error';
import { quote, suggest } from '../validation/suggest';

interface Holder {
  onlyLevels?: unknown;
  /** Where winston's Http and many plug-ins keep the options that they were given. */
  options?: { onlyLevels?: unknown };
}

/** A transport's `onlyLevels`, as written. Anything but names is a field of its own, with another meaning. */
export function onlyLevelsOf(transport: Transport): string[] | undefined {
  const { onlyLevels, options } = transport as Holder;
  const given = [onlyLevels ?? options?.onlyLevels].flat();
  return given.length > 0 && given.every((name) => typeof name === 'string') ? given : undefined;
}

/** Marks a transport that raises the alarm, as mail does. */
export const ALERTS = Symbol('huelog.alerts');

/**
 * The least number that passes a transport's level, which stands at `least` on the scale. In a set
 * that lacks that level, such as `email`, the most severe one still raises the alarm.
 */
export function leastTaken(transport: Transport, least: number, levels: LevelSet): number {
  const name = String(transport.level);
  const isCapped = ALERTS in transport && !levels.own(name) && levels.find(name);
  return isCapped ? Math.min(least, levels.all[0]?.number ?? least) : least;
}

/** Throws a ConfigError unless it is a level's name. A number is a threshold, and so will not do. */
export function requireName(name: string, levels: LevelSet): void {
  if (levels.find(name)) return;
  const names = levels.all.map((level) => level.name);
  throw new ConfigError('', `no level named ${quote(name)}. ${suggest(name, names)}`, name);
}

/** The names that `levels` has for them, whatever their letter case or alias. */
export function ownNames(names: readonly string[], levels: LevelSet): string[] {
  return names.flatMap((name) => levels.find(name)?.name ?? []);
}
