import { inspect, types } from 'node:util';
import { LEVEL, MESSAGE, SPLAT } from 'triple-beam';
import { Call } from '../../record/call';
import { composeMessage } from '../../record/message';
import { readArguments } from '../../record/arguments';
import { readEntry } from '../../record/entry';
import type { Info } from '../../record/record';
import { withNotesOf } from '../../record/splat';
import { hasOwnSerializer } from '../../values/errors';
import { httpData } from '../../values/http';
import { isBare } from '../../values/instances';
import { isError, isObject, isPlain, tagOf } from '../../values/kinds';
import { type Fields, define, isListed, nameOf, read } from '../../values/properties';
import { RedactedSnapshot } from '../../values/redacted-snapshot';
import { Redaction } from '../../values/redaction';
import { type Bounds, REDACTED, type Secrets } from '../../values/secrets/secrets';
import { limitsOfCopy } from './copy';
import { printed, renderings } from './notes';
import { searchedLine } from './text';

// Nothing is known of what a third-party transport prints, so no secret may be within its reach.
// A value that holds none stays the very value that winston would pass.

/** Deeper data is left to the snapshot, which knows loops. */
const MOST_DEPTH = 5;

/** Whether an object that is not plain shows nothing but its own properties, and these are safe to read. */
function isJustFields(object: object): boolean {
  if (isError(object)) return !hasOwnSerializer(object);
  if ('toJSON' in object || inspect.custom in object || tagOf(object) !== undefined) return false;
  return (
    Object.getOwnPropertyNames(object).length === Object.keys(object).length && !httpData(object)
  );
}

const UNKNOWN = Symbol('unknown');

/** Plain data without its secrets. Only what has some is copied. Nearly all values are such data. */
function shownData(value: unknown, key: string | number, secrets: Secrets, depth: number): unknown {
  if (typeof value === 'string') return secrets.text(value, Infinity);
  if (!isObject(value)) return typeof value === 'function' ? UNKNOWN : value;
  if (depth === MOST_DEPTH) return UNKNOWN;
  if (Array.isArray(value)) {
    let items = secrets.items(value, key);
    for (let at = 0; at < items.length; at++) {
      const shown = shownData(items[at], at, secrets, depth + 1);
      if (shown === UNKNOWN) return UNKNOWN;
      if (!Object.is(shown, items[at]))
        (items = items === value ? items.slice() : items)[at] = shown;
    }
    return items;
  }
  const isLiteral = isPlain(value);
  if (!(isLiteral ? isBare(value) : isJustFields(value)))
    return types.isDate(value) ? value : UNKNOWN;
  if (Object.getOwnPropertySymbols(value).length > 0) return UNKNOWN;
  let copy: Fields | undefined;
  // An error shows properties that are not enumerable.
  for (const name of isLiteral ? Object.keys(value) : Object.getOwnPropertyNames(value)) {
    const inner = (value as Fields)[name];
    const shown = shownData(secrets.field(name, inner, value), name, secrets, depth + 1);
    if (Object.is(shown, inner)) continue;
    if (shown === UNKNOWN || !isLiteral) return UNKNOWN;
    (copy ??= { ...value })[name] = shown;
  }
  return copy ?? value;
}

/** The value, or a copy without its secrets if it has any. */
function withoutSecrets(value: unknown, { limits, secrets }: Bounds, key = ''): unknown {
  try {
    const shown = shownData(value, key, secrets, 0);
    if (shown !== UNKNOWN) return shown;
  } catch {
    // The snapshot puts a marker in place of what cannot be read.
  }
  const snapshot = new RedactedSnapshot(limitsOfCopy(limits));
  const copy = snapshot.copyFields({ [key]: value }, Redaction.of(secrets))[key];
  return snapshot.found > 0 ? copy : value;
}

/** In `info('password=%s', word)`, only the message that is filled in shows the argument to be a secret. */
export function secretArguments(call: Call): unknown[] {
  const { shape, args, secrets } = call;
  const { message, values } =
    shape === 'arguments' ? readArguments(args) : readEntry(args[0] as object);
  if (typeof message !== 'string' || values.length === 0) return [];
  const filled = composeMessage(message, values, call, {});
  const shown = secrets.text(filled, Infinity);
  const count = (text: string, value: unknown): number => text.split(String(value)).length;
  return shown === filled
    ? []
    : values.filter((value) => !isObject(value) && count(shown, value) < count(filled, value));
}

/** Whether an argument is fields that winston has spread over the info, and that are still as they were. */
function isSpreadOver(info: Info, value: unknown): value is Fields {
  if (!isPlain(value)) return false;
  for (const key in value) if (!Object.is(value[key], info[key])) return false;
  return Object.getOwnPropertySymbols(value).length === 0;
}

function shownArguments(splat: unknown[], bounds: Bounds): unknown[] {
  const secret = bounds instanceof Call && !splat.every(isObject) ? secretArguments(bounds) : [];
  const shown = splat.map((value) =>
    secret.includes(value) ? REDACTED : withoutSecrets(value, bounds),
  );
  return shown.every((value, at) => Object.is(value, splat[at])) ? splat : shown;
}

/** Hides the secrets in an info that no one else has. What it holds is replaced, and never changed. */
export function hideSecrets(info: Info, bounds: Call | Bounds): void {
  const { secrets } = bounds;
  if (secrets.reach === 0) return;
  const { [MESSAGE]: line, [SPLAT]: splat } = info;
  const [first] = Array.isArray(splat) ? (splat as unknown[]) : [];
  // Most calls have one argument after the message, which then needs no search of its own.
  const spread =
    (splat as unknown[] | undefined)?.length === 1 && isSpreadOver(info, first) ? first : undefined;
  let isChanged = false;
  function hide(key: string | symbol, value: unknown): void {
    const name = nameOf(key);
    const isSplat = name === 'splat' && Array.isArray(value);
    const shown = isSplat
      ? shownArguments(value, bounds)
      : withoutSecrets(secrets.field(name, value, info), bounds, name);
    if (Object.is(shown, value)) return;
    if (isSplat) withNotesOf(value, shown);
    if (!Reflect.set(info, key, shown)) define(info, key, shown, isListed(info, key));
    isChanged = true;
  }

  // An error or an instance leaves properties on an info that are not enumerable.
  if (isPlain(info) && (!isObject(first) || isPlain(first)))
    for (const key in info) hide(key, info[key]);
  else for (const key of Object.getOwnPropertyNames(info)) hide(key, read(info, key));
  if (spread && isChanged)
    info[SPLAT] = [Object.fromEntries(Object.keys(spread).map((key) => [key, info[key]]))];
  for (const key of Object.getOwnPropertySymbols(info))
    if (key !== LEVEL && key !== MESSAGE && !(spread && key === SPLAT)) hide(key, read(info, key));
  if (typeof line === 'string' && line !== printed.last && renderings.get(info)?.text !== line)
    info[MESSAGE] = searchedLine(line, bounds);
}
