import { ConfigError } from '../validation/config-error';
import { suggest } from '../validation/suggest';
import { type Rgb, extendedCode } from './palette';
import { Style, parseStyle } from './style';

/** The options of `gradient`. */
export interface GradientOptions {
  /** The value that is green. Default: 0. It may be above `max`, where more is better. */
  min?: number;
  /** The value that is red. Default: 100. */
  max?: number;
  /** `'hsv'` passes through bright yellow, `'rgb'` through olive. Default: `'hsv'`. */
  mode?: 'hsv' | 'rgb';
}

export type Gradient = (value: number) => Style;

const KEYS = ['min', 'max', 'mode'];
// As many as 24-bit colour tells apart on the longer way, through yellow.
const STEPS = 510;

const styles: Record<'hsv' | 'rgb', (Style | undefined)[]> = { hsv: [], rgb: [] };

/** With `hsv`, red rises to its full strength before green falls. With `rgb`, both move at once. */
function colorAt(step: number, mode: 'hsv' | 'rgb'): Rgb {
  const level = (steps: number): number =>
    mode === 'hsv' ? Math.min(steps, 255) : Math.round(steps / 2);
  return [level(step), level(STEPS - step), 0];
}

/** Checks the options, and returns what gives each value its style. */
export function gradientOf(options: GradientOptions = {}): Gradient {
  // By hand, not by a schema: a program may call `gradient` for every line.
  const { min = 0, max = 100, mode = 'hsv' } = options;
  for (const key in options) {
    if (!KEYS.includes(key)) throw new ConfigError(key, `unknown option. ${suggest(key, KEYS)}`);
  }
  if (!Number.isFinite(min)) throw new ConfigError('min', 'must be a finite number.');
  if (!Number.isFinite(max)) throw new ConfigError('max', 'must be a finite number.');
  if (mode !== 'hsv' && mode !== 'rgb') throw new ConfigError('mode', 'must be "hsv" or "rgb".');

  return (value) => {
    if (Number.isNaN(value)) return parseStyle('');
    const share = min === max ? Number(value >= max) : (value - min) / (max - min);
    const step = share > 0 ? Math.round(Math.min(share, 1) * STEPS) : 0;
    return (styles[mode][step] ??= new Style({ color: extendedCode(colorAt(step, mode), false) }));
  };
}
