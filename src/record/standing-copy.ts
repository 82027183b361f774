import type { Limits } from '../values/limits';
import type { Redaction } from '../values/redaction';
import type { Layer } from './layer';
import { isCompound } from './placeholders';

// Redaction and formats take a copy of each layer for each call. Most layers hold a few texts,
// and never change. One copy then serves all their calls, and a layout can reuse its bytes.

/** After this many copies of a layer, it is looked at for one that can stand. */
const COPIES_BETWEEN_LOOKS = 16;

function isAsCopied({ source }: Layer, { keys, values }: Layer): boolean {
  let count = 0;
  for (const key in source)
    if (key !== keys[count] || !Object.is(source[key], values[count++])) return false;
  return count === keys.length && Object.getOwnPropertySymbols(source).length === 0;
}

/** An earlier copy of the layer that is still right. */
export function standingCopy(
  layer: Layer,
  rules: Redaction | undefined,
  bounds: Limits,
): Layer | undefined {
  if (!layer.standing) return undefined;
  const { redaction, limits, copy } = layer.standing;
  try {
    if (redaction === rules && limits === bounds && isAsCopied(layer, copy)) return copy;
  } catch {
    // The new copy will show what cannot be read.
  }
  layer.standing = undefined;
  return undefined;
}

/** Takes note of a copy in which nothing was hidden or cut. */
export function offerCopy(
  layer: Layer,
  redaction: Redaction | undefined,
  limits: Limits,
  copy: Layer,
): void {
  if (++layer.copies % COPIES_BETWEEN_LOOKS !== 0) return;
  // A getter would be read twice for a call that finds it changed.
  const properties = Object.values(Object.getOwnPropertyDescriptors(layer.source));
  if (properties.some(({ get }) => get) || Object.values(copy.source).some(isCompound)) return;
  copy.refresh();
  layer.standing = { redaction, limits, copy };
}
