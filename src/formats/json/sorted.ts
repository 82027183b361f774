import { isBare } from '../../values/instances';
import { isPlain } from '../../values/kinds';
import type { Limits } from '../../values/limits';
import type { Fields } from '../../values/properties';
import { collect } from '../layout';
import { Chunk, type LineBuffer } from '../line-buffer';
import { COMMA, enclose } from './brackets';
import { appendUnescaped } from './string';

// The text of logform's `json()`, for plain data: JSON with its keys sorted. Anything else is left
// to logform, which has ways of its own with errors, instances and loops.

const MOST_SHAPES = 2000;
const MOST_KEYS = 64;
const MOST_DEPTH = 16;

/** One list of keys. Those that begin alike share the steps that lead to them. */
interface Shape {
  readonly key: string;
  readonly longer: Map<string, Shape>;
  /** The one of `longer` that was found last. */
  likely: Shape | undefined;
  sorted: { place: number; label: Chunk }[] | undefined;
}

const shapeEndingIn = (key: string): Shape => ({
  key,
  longer: new Map(),
  likely: undefined,
  sorted: undefined,
});

let empty = shapeEndingIn('');
let shapes = 0;

/** The places of an object's keys in sorted order, each with its bytes. Undefined if they are not worth keeping. */
function sortedKeys(fields: Fields): Shape['sorted'] {
  const keys = Object.keys(fields);
  if (keys.length > MOST_KEYS) return undefined;
  let shape = empty;
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    let next = shape.likely?.key === key ? shape.likely : shape.longer.get(key);
    if (!next) {
      // Keys can be data, such as ids. Starting afresh now and then lets the lasting ones back in.
      if (++shapes > MOST_SHAPES * 20) [empty, shapes] = [shapeEndingIn(''), 0];
      if (shapes > MOST_SHAPES || key.length > MOST_KEYS) return undefined;
      shape.longer.set(key, (next = shapeEndingIn(key)));
    }
    shape = shape.likely = next;
  }
  return (shape.sorted ??= keys.toSorted().map((key) => ({
    place: keys.indexOf(key),
    label: new Chunk(`,${JSON.stringify(key)}:`),
  })));
}

function appendMembers(out: LineBuffer, fields: Fields, depth: number, end: number): boolean {
  const sorted = sortedKeys(fields);
  if (!sorted) return false;
  const values = Object.values(fields);
  // A getter may have removed a key.
  if (values.length !== sorted.length) return false;
  for (let at = 0; at < sorted.length; at++) {
    const { place, label } = sorted[at];
    const value = values[place];
    if (value === undefined) continue;
    out.chunk(label);
    if (!append(out, value, depth, end)) return false;
  }
  return true;
}

function appendItems(out: LineBuffer, items: unknown[], depth: number, end: number): boolean {
  for (let at = 0; at < items.length; at++) {
    out.byte(COMMA);
    if (!append(out, items[at] ?? null, depth, end)) return false;
  }
  return true;
}

/** Returns false, with the buffer in any state, if the value is not plain or passes a limit. */
function append(out: LineBuffer, value: unknown, depth: number, end: number): boolean {
  if (typeof value === 'string')
    return out.length + value.length < end && appendUnescaped(out, value);
  if (typeof value === 'number' && Number.isFinite(value)) out.number(value);
  else if (typeof value === 'boolean' || value === null) out.text(String(value));
  else {
    const isList = Array.isArray(value);
    if (depth === 0 || !(isList || isPlain(value)) || !isBare(value as Fields)) return false;
    const start = out.length;
    const isWhole = isList
      ? appendItems(out, value, depth - 1, end)
      : appendMembers(out, value as Fields, depth - 1, end);
    if (!isWhole) return false;
    enclose(out, start, isList);
  }
  return out.length < end;
}

/** Plain data as JSON with sorted keys. Undefined for any other value, or one beyond the limits. */
export function sortedJson(value: unknown, { depth, size }: Limits): string | undefined {
  let isWhole = false;
  const text = collect((out) => {
    isWhole = append(out, value, Math.min(depth, MOST_DEPTH), size);
  });
  return isWhole ? text : undefined;
}
