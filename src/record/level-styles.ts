import { type Style, parseStyle } from '../ansi/style';
import { type BuiltInLevel, type Level, colors, sharedLevels } from './levels';

const added = new Map<string, Style>();

/** Counts changes of colour, so that compiled templates know when they are out of date. */
export const palette = { version: 0 };

export function setLevelStyle(name: string, style: Style): void {
  added.set(name.toLowerCase(), style);
  palette.version++;
}

/** A level's own style, the one added for its name, or that of the nearest level below it. */
export function styleOf(level: Level): Style {
  const given = level.style ?? added.get(level.name.toLowerCase());
  if (given) return given;
  const builtIn = sharedLevels.all.filter(({ name }) => Object.hasOwn(colors, name));
  const like = builtIn.find(({ number }) => number <= level.number)?.name ?? 'silly';
  return parseStyle(colors[like as BuiltInLevel]);
}
