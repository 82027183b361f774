/**
 * Finds stand-ins for colours that a terminal lacks. The package color-convert is not used: it takes
 * the colour cube for evenly spaced, and turns navy and dark grey into black, which hides text.
 */

export type Rgb = readonly [red: number, green: number, blue: number];

/** The eight basic colours, in the order of their codes. Adding 8 to an index gives the bright one. */
export const COLOR_NAMES = [
  'black',
  'red',
  'green',
  'yellow',
  'blue',
  'magenta',
  'cyan',
  'white',
] as const;

export const BRIGHT = 8;

const CUBE_START = 16;
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
const GREYS_START = 232;

/** The colour of an index from 16 to 255. Those below depend on the user's theme. */
export function rgbOfIndex(index: number): Rgb {
  if (index >= GREYS_START) {
    const grey = 8 + 10 * (index - GREYS_START);
    return [grey, grey, grey];
  }
  const level = (weight: number): number =>
    CUBE_LEVELS[Math.floor((index - CUBE_START) / weight) % 6];
  return [level(36), level(6), level(1)];
}

/** The nearest of the 256 colours. */
export function nearestOf256(rgb: Rgb): number {
  const [red, green, blue] = rgb;
  const step = (value: number): number =>
    value < 48 ? 0 : Math.max(1, Math.floor((value - 35) / 40));
  const inCube = CUBE_START + 36 * step(red) + 6 * step(green) + step(blue);
  const greyStep = Math.round(((red + green + blue) / 3 - 8) / 10);
  const grey = GREYS_START + Math.min(23, Math.max(0, greyStep));
  const distance = (index: number): number =>
    rgbOfIndex(index).reduce((sum, value, channel) => sum + (value - rgb[channel]) ** 2, 0);
  return distance(grey) < distance(inCube) ? grey : inCube;
}

/** The one of the 16 colours that keeps the hue, or the nearest grey if there is hardly any. */
export function nearestOf16(rgb: Rgb): number {
  const [least, most] = [Math.min(...rgb), Math.max(...rgb)];
  const middle = (least + most) / 2;
  if (most - least < 40) {
    if (middle < 160) return middle < 48 ? 0 : BRIGHT;
    return middle < 232 ? 7 : 7 + BRIGHT;
  }
  const hue = rgb.reduce((bits, value, channel) => bits | (Number(value > middle) << channel), 0);
  return most > 215 ? hue + BRIGHT : hue;
}

/** The code for one of the 16 colours, on the text or behind it. */
export function basicCode(index: number, background: boolean): string {
  return String((index < BRIGHT ? 30 + index : 90 + index - BRIGHT) + (background ? 10 : 0));
}

/** The code for one of the 256 colours or a 24-bit one, on the text or behind it. */
export function extendedCode(color: number | Rgb, background: boolean): string {
  const value = typeof color === 'number' ? `5;${color}` : `2;${color.join(';')}`;
  return `${background ? 48 : 38};${value}`;
}
