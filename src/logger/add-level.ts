import { type StyleSpec, parseStyle } from '../ansi/style';
import { setLevelStyle } from '../record/level-styles';
import {
  type Level,
  type LevelSet,
  addSharedLevel,
  createLevel,
  sharedLevels,
} from '../record/levels';
import { configuration } from '../transports/epoch';
import { ConfigError, at } from '../validation/config-error';
import { quote } from '../validation/suggest';
import { isReserved } from './configure';
import { everyLogger, refreshMethods } from './logger';
import { levelsOf } from '../route/inherit';

/** The level that has this name already. `trace` stands for `silly` only until a program adds its own. */
function taken(levels: LevelSet, name: string): Level | undefined {
  const level = levels.own(name);
  return name === 'trace' && level?.name !== name ? undefined : level;
}

/**
 * Adds a level to huelog's own, at a number on Python's scale (info is 20, error 40). Every logger
 * that has huelog's levels gains its method, also those handed out earlier.
 */
export function addLevel(name: string, number: number, style?: StyleSpec): void {
  if (typeof name === 'number')
    throw new ConfigError('name', 'comes first, as in addLevel("audit", 25).');
  const key = String(name).toLowerCase();
  if (!/^[a-z]\w*$/.test(key) || isReserved(key)) {
    throw new ConfigError(
      'name',
      `${quote(String(name))} cannot name a level. Write a word that is no part of a logger, such as "audit".`,
    );
  }
  if (typeof number !== 'number' || !(number > 0 && number < Infinity)) {
    throw new ConfigError(
      'number',
      "must be above 0, on Python's scale: debug is 10, info 20, error 40.",
    );
  }
  const existing = taken(sharedLevels, key);
  if (existing && existing.number !== number) {
    throw new ConfigError(
      'name',
      `${quote(key)} is a level already, at ${existing.number}. Choose another name.`,
    );
  }
  if (style !== undefined)
    setLevelStyle(
      existing?.name ?? key,
      at('style', () => parseStyle(style)),
    );
  if (existing) return;
  const level = createLevel(key, number);
  addSharedLevel(level);
  configuration.epoch++;
  for (const scope of everyLogger.list()) {
    // A logger that was only given `colors` has a set of its own, made from the shared map.
    const levels = levelsOf(scope);
    if (levels.map !== sharedLevels.map) continue;
    if (!taken(levels, key)) levels.insert(level);
    refreshMethods(scope);
  }
}
