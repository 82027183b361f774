/** Ready-made escape sequences, under colorama's names. */
import { RESET } from './codes';
import { BRIGHT, COLOR_NAMES, basicCode } from './palette';

type ColorName = Uppercase<(typeof COLOR_NAMES)[number]>;
type Colors = Readonly<Record<ColorName | `LIGHT${ColorName}_EX` | 'RESET', string>>;

function colors(background: boolean): Colors {
  const table: Record<string, string> = {};
  COLOR_NAMES.forEach((name, index) => {
    table[name.toUpperCase()] = `\x1b[${basicCode(index, background)}m`;
    table[`LIGHT${name.toUpperCase()}_EX`] = `\x1b[${basicCode(index + BRIGHT, background)}m`;
  });
  table.RESET = background ? '\x1b[49m' : '\x1b[39m';
  return Object.freeze(table) as Colors;
}

/** Colours for text, such as `Fore.RED` and `Fore.LIGHTRED_EX`. `Fore.RESET` ends them. */
export const Fore: Colors = colors(false);

/** Colours behind text, such as `Back.RED` and `Back.LIGHTRED_EX`. `Back.RESET` ends them. */
export const Back: Colors = colors(true);

/** The weight of text. `Style.RESET_ALL` also ends both colours. */
export const Style: Readonly<Record<'BRIGHT' | 'DIM' | 'NORMAL' | 'RESET_ALL', string>> =
  Object.freeze({ BRIGHT: '\x1b[1m', DIM: '\x1b[2m', NORMAL: '\x1b[22m', RESET_ALL: RESET });

/** Sequences that move the cursor. */
export const Cursor = Object.freeze({
  /** Up by some rows. */
  UP: (rows = 1): string => `\x1b[${rows}A`,
  /** Down by some rows. */
  DOWN: (rows = 1): string => `\x1b[${rows}B`,
  /** Right by some columns. */
  FORWARD: (columns = 1): string => `\x1b[${columns}C`,
  /** Left by some columns. */
  BACK: (columns = 1): string => `\x1b[${columns}D`,
  /** To column `x` of row `y`, both counted from 1. */
  POS: (x = 1, y = 1): string => `\x1b[${y};${x}H`,
});

/** The sequence that clears the screen: 0 from the cursor, 1 up to it, 2 all, 3 the scrollback. */
export function clearScreen(mode: 0 | 1 | 2 | 3 = 2): string {
  return `\x1b[${mode}J`;
}

/** The sequence that clears the cursor's line: 0 from the cursor, 1 up to it, 2 all. */
export function clearLine(mode: 0 | 1 | 2 = 2): string {
  return `\x1b[${mode}K`;
}

/** The sequence that sets the terminal's title. Control characters in `title` are left out. */
export function setTitle(title: string): string {
  return `\x1b]2;${title.replace(/[\x00-\x1f\x7f-\x9f]/g, '')}\x07`;
}
