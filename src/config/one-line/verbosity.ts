import { levelsOf } from '../../route/inherit';
import { routeOf } from '../../route/route';
import { getLogger, rootScope } from '../../logger/tree';
import { INFO } from '../../record/levels';
import { installedConsole } from './installed';
import type { LevelName } from '../../record/level-name';

/** The least level number that the root shows. `install` may have put a level on its console. */
function threshold(): number {
  const root = rootScope();
  const { level, levels } = routeOf(root);
  const shown = installedConsole(root)?.transport.level ?? level;
  return Math.max(levels.threshold(level) ?? INFO, levels.threshold(shown) ?? INFO);
}

/** Sets the root logger's level, by name or by Python's number. `HUELOG_LEVEL` beats it. */
export function setLevel(level: LevelName | number): void {
  getLogger().setLevel(level);
  const screen = installedConsole(rootScope())?.transport;
  if (screen) screen.level = undefined;
}

/** Lowers the root logger's level by one step, as a `-v` flag would. */
export function increaseVerbosity(): void {
  const least = threshold();
  const next = levelsOf(rootScope()).all.find(({ number }) => number < least);
  if (next) setLevel(next.name);
}

/** Raises the root logger's level by one step, as a `-q` flag would. */
export function decreaseVerbosity(): void {
  const least = threshold();
  const next = levelsOf(rootScope()).all.findLast(({ number }) => number > least);
  if (next) setLevel(next.name);
}

/** Whether the root logger's level is below `info`. */
export function isVerbose(): boolean {
  return threshold() < INFO;
}
