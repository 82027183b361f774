import * as logform from 'logform';
import { LEVEL, MESSAGE, configs } from 'triple-beam';
import { type StyleSpec, paint, parseStyle } from '../ansi/style';
import { formatting } from '../record/call';
import { setLevelStyle, styleOf } from '../record/level-styles';
import { levelNamed } from '../record/levels';
import type { Info } from '../record/record';
import { at } from '../validation/config-error';
import { INDENT } from './text/escape';

// The stock formats that need a repair, each wrapped around logform's own.

interface Colorizer extends logform.Format {
  colorize(lookup: string, level: string, message?: string): string;
}

interface Padder extends logform.Format {
  paddings: Record<string, string>;
}

/** logform throws for a level without a colour, and for a style that only huelog reads. */
function colorAnyLevel(colorizer: Colorizer): void {
  const stock = colorizer.colorize.bind(colorizer);
  colorizer.colorize = (lookup, level, message) => {
    try {
      return stock(lookup, level, message);
    } catch {
      const { call } = formatting;
      const known = call?.level.name === lookup ? call.level : levelNamed(String(lookup));
      return paint(String(message ?? level), styleOf(known), 3);
    }
  };
}

/** logform pads a level that it does not know with "undefined". */
function padAnyLevel(padder: Padder, filler = ' '): void {
  const { paddings } = padder;
  const column = Math.max(
    ...Object.entries(paddings).map(([level, padding]) => level.length + padding.length),
  );
  const stock = padder.transform.bind(padder);
  padder.transform = (info, options) => {
    const level = String(info[LEVEL]);
    paddings[level] ??= ''.padEnd(Math.max(1, column - level.length), filler);
    return stock(info, options);
  };
}

/** Keeps a newline in a message from starting what looks like another record. */
function indentFurtherLines(format: logform.Format): logform.Format {
  const stock = format.transform.bind(format);
  format.transform = (info, options) => {
    const result = stock(info, options) as Info;
    result[MESSAGE] = String(result[MESSAGE]).replaceAll('\n', `\n${INDENT}`);
    return result;
  };
  return format;
}

export function colorize(options?: logform.ColorizeOptions): logform.Colorizer {
  const colorizer = logform.format.colorize(options);
  colorAnyLevel(colorizer);
  return colorizer;
}

export function padLevels(
  options?: logform.PadLevelsOptions & { filler?: string },
): logform.Format {
  const levels = options?.levels ?? configs.npm.levels;
  const padder = logform.format.padLevels({ ...options, levels }) as Padder;
  padAnyLevel(padder, options?.filler);
  return padder;
}

export function cli(options?: logform.CliOptions & { filler?: string }): logform.Format {
  const format = logform.format.cli({ ...options }) as logform.Format & {
    colorizer: Colorizer;
    padder: Padder;
  };
  colorAnyLevel(format.colorizer);
  padAnyLevel(format.padder, options?.filler);
  return indentFurtherLines(format);
}

export function simple(): logform.Format {
  return indentFurtherLines(logform.format.simple());
}

/** Sets the colours of levels, for `format.colorize()` and for templates. Takes `{ colors }` too. */
export function addColors<T extends object>(colors: T): T {
  const styles = ('colors' in colors ? colors.colors : colors) as Record<string, StyleSpec>;
  for (const [name, spec] of Object.entries(styles)) {
    // @colors/colors has a few effects, such as rainbow, that only logform can show.
    if (/\b(rainbow|zebra|america|trap|random|zalgo)\b/.test(String(spec))) continue;
    setLevelStyle(
      name,
      at(name, () => parseStyle(spec)),
    );
  }
  logform.levels(styles);
  return colors;
}
