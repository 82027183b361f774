import { type StyleSpec, parseStyle } from '../../ansi/style';
import { warn } from '../../process/stderr';
import { setLevelStyle } from '../../record/level-styles';
import { ConfigError, at } from '../../validation/config-error';
import { loadLogform } from './load';

function setColors<T extends object>(colors: T, refuse: (error: ConfigError) => void): T {
  const styles = ('colors' in colors ? colors.colors : colors) as Record<string, StyleSpec>;
  for (const [name, spec] of Object.entries(styles)) {
    // @colors/colors has a few effects, such as rainbow, that only logform can show.
    if (/\b(rainbow|zebra|america|trap|random|zalgo)\b/.test(String(spec))) continue;
    try {
      setLevelStyle(
        name,
        at(name, () => parseStyle(spec)),
      );
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      refuse(error);
    }
  }
  loadLogform().addLogformColors(styles);
  return colors;
}

/** Sets the colours of levels, for `format.colorize()` and for templates. Takes `{ colors }` too. */
export function addColors<T extends object>(colors: T): T {
  return setColors(colors, (error) => {
    throw error;
  });
}

/** Sets the colours of levels. As in winston, one that does not exist is no reason to throw. */
export function addColorsLeniently<T extends object>(colors: T): T {
  return setColors(colors, (error) => warn(`ignored colour ${error.message}`));
}
