import { warn } from '../process/stderr';
import type { LevelSet } from '../record/levels';
import type { ConfigError } from '../validation/config-error';

let parsed = { text: '', rules: new Map<string, string>(), warned: new Set<string>() };

/** `HUELOG_LEVEL=info,shop.db=debug` as a map from logger to level. The empty name is every logger. */
function rules(): typeof parsed {
  const text = process.env.HUELOG_LEVEL ?? '';
  if (text === parsed.text) return parsed;
  const entries = text.split(/[,;]/).filter((entry) => entry.trim() !== '');
  const pairs = entries.map((entry): [string, string] => {
    const at = entry.lastIndexOf('=');
    const name = entry.slice(0, Math.max(at, 0)).trim().replace(/\.\*$/, '');
    return [name === 'root' || name === '*' ? '' : name, entry.slice(at + 1).trim()];
  });
  return (parsed = { text, rules: new Map(pairs), warned: new Set() });
}

/** The level that the environment gives a logger: by its very name or, if `inherits`, by an ancestor's. */
export function levelFromEnvironment(
  name: string,
  levels: LevelSet,
  inherits: boolean,
): string | undefined {
  const { rules: byName, warned } = rules();
  if (byName.size === 0) return undefined;
  for (let key = name; ; key = key.slice(0, Math.max(0, key.lastIndexOf('.')))) {
    const level = byName.get(key);
    try {
      if (level !== undefined && (key !== '' || inherits)) {
        levels.require(level);
        return level;
      }
    } catch (error) {
      if (!warned.has(key)) warn(`ignored HUELOG_LEVEL: ${(error as ConfigError).problem}`);
      warned.add(key);
    }
    if (!inherits || key === '') return undefined;
  }
}
