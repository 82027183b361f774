import { KeptForPrinting, KeptSnapshot, hasPrinter } from '../values/kept-snapshot';
import type { Fields } from '../values/properties';
import { httpPlace } from '../values/redaction';
import type { Call } from './call';
import { callSites } from './call-site';
import { Layer } from './layer';

/** Longer texts are left to the snapshot, which holds a record to its size limit. */
const LONGEST_FLAT = 1024;

const isFlat = (value: unknown): boolean =>
  typeof value === 'string'
    ? value.length <= LONGEST_FLAT
    : typeof value !== 'object' || value === null;

/** A copy of an object literal that holds nothing which could change, or else undefined. */
function flatCopy(object: object): Fields | undefined {
  if (Object.getPrototypeOf(object) !== Object.prototype || hasPrinter(object)) return undefined;
  const copy: Fields = { ...object };
  for (const key in copy) if (!isFlat(copy[key])) return undefined;
  return copy;
}

/** Most calls have only flat values, and copying those takes a fraction of a snapshot's time. */
function flatContents(call: Call): Pick<Call, 'args' | 'layers'> | undefined {
  const args = call.args.slice();
  for (let at = 0; at < args.length; at++) {
    const value = args[at];
    if (isFlat(value)) continue;
    if (typeof value !== 'object' || !(args[at] = flatCopy(value as object))) return undefined;
  }
  const layers = call.layers.slice();
  for (let at = 0; at < layers.length; at++) {
    const source = flatCopy(layers[at].source);
    if (!source) return undefined;
    layers[at] = new Layer(source, layers[at].isDefault);
  }
  return { args, layers };
}

/**
 * A copy of a call to write much later, or never. Unlike `freeze`, it copies instances too, and
 * spares the stack trace unless a template shows the call site.
 */
export function keep(call: Call): Call {
  const { isStock } = call.options;
  let flat: Pick<Call, 'args' | 'layers'> | undefined;
  try {
    if (isStock && call.shape === 'arguments') flat = flatContents(call);
  } catch {
    // The snapshot puts a marker in place of what cannot be read.
  }
  const Copier = isStock ? KeptForPrinting : KeptSnapshot;
  const kept = flat
    ? call.with(flat)
    : call.copy(undefined, { http: httpPlace(call.secrets) }, Copier);
  if (callSites.areShown) kept.callSite();
  else kept.forgetSite();
  return kept;
}
