/** Dotted paths into parsed data. A key may hold dots itself, as ECS's `log.level` does. */
import { isPlain } from '../../values/kinds';
import { type Fields, define } from '../../values/properties';

/** `items[0].sku` as `items.0.sku`. */
export const dotted = (key: string): string => key.replace(/\[(\d+)\]/g, '.$1');

const isHolder = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

export function valueAt(holder: unknown, path: string): unknown {
  if (!isHolder(holder)) return undefined;
  if (Object.hasOwn(holder, path)) return holder[path];
  for (let dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
    const key = path.slice(0, dot);
    const found = Object.hasOwn(holder, key)
      ? valueAt(holder[key], path.slice(dot + 1))
      : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** `holder`, or a copy that lacks the value at `path` and any object that this leaves empty. */
export function without(holder: Fields, path: string): Fields {
  if (valueAt(holder, path) === undefined) return holder;
  const rest: Fields = {};
  for (const [key, value] of Object.entries(holder)) {
    if (key === path) continue;
    const isParent = path.startsWith(`${key}.`) && isHolder(value) && !Object.hasOwn(holder, path);
    const kept = isParent ? without(value, path.slice(key.length + 1)) : value;
    if (kept === value) define(rest, key, value);
    else if (!isPlain(value)) define(rest, key, Object.values(kept as Fields));
    else if (Object.keys(kept as Fields).length > 0) define(rest, key, kept);
  }
  return rest;
}
