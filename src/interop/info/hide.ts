import { inspect, types } from 'node:util';
import { MESSAGE, SPLAT } from 'triple-beam';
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
import { renderings } from './notes';
import { searchedLine } from './text';

// Nothing is known of what a third-party transport prints, so no secret may be within its reach.
// A value that holds none stays the very value that winston would pass.

/** Deeper data is left to the snapshot, which knows loops. */
const MOST_DEPTH = 5;

/** Whether an object shows nothing but the values of `names`, and these are safe to read. */
function isJustFields(object: object, names: string[]): boolean {
  if (isPlain(object)) return isBare(object);
  if (isError(object)) return !hasOwnSerializer(object);
  const isSpecial = 'toJSON' in object || inspect.custom in object || tagOf(object) !== undefined;
  return !isSpecial && names.length === Object.keys(object).length && !httpData(object);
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
  const names = ArrayBuffer.isView(value) ? [] : Object.getOwnPropertyNames(value);
  if (!isJustFields(value, names)) return types.isDate(value) ? value : UNKNOWN;
  if (Object.getOwnPropertySymbols(value).length > 0) return UNKNOWN;
  let copy: Fields | undefined;
  for (const name of names) {
    const inner = (value as Fields)[name];
    const shown = shownData(secrets.field(name, inner, value), name, secrets, depth + 1);
    if (Object.is(shown, inner)) continue;
    if (shown === UNKNOWN || !isPlain(value) || !isListed(value, name)) return UNKNOWN;
    define((copy ??= { ...value }), name, shown);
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
  // Wider than the record's limits, as its values were cut once.
  const snapshot = new RedactedSnapshot({ depth: limits.depth + 8, size: limits.size * 4 });
  const copy = snapshot.copyFields({ [key]: value }, Redaction.of(secrets))[key];
  return snapshot.found > 0 ? copy : value;
}

/** In `info('password=%s', word)`, only the message that is filled in shows the argument to be a secret. */
function secretArguments(call: Call): unknown[] {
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

function shownArguments(splat: unknown[], bounds: Bounds): unknown[] {
  const secret = bounds instanceof Call && !splat.every(isObject) ? secretArguments(bounds) : [];
  const shown = splat.map((value) =>
    secret.includes(value) ? REDACTED : withoutSecrets(value, bounds),
  );
  if (shown.every((value, at) => Object.is(value, splat[at]))) return splat;
  withNotesOf(splat, shown);
  return shown;
}

/** Hides the secrets in an info that no one else has. What it holds is replaced, and never changed. */
export function hideSecrets(info: Info, bounds: Call | Bounds): void {
  const { secrets } = bounds;
  if (secrets.reach === 0) return;
  for (const key of Reflect.ownKeys(info)) {
    const value = read(info, key);
    let shown: unknown;
    if (key === MESSAGE && typeof value === 'string') {
      shown = renderings.get(info)?.text === value ? value : searchedLine(value, bounds);
    } else if ((key === SPLAT || key === 'splat') && Array.isArray(value)) {
      shown = shownArguments(value, bounds);
    } else {
      const name = nameOf(key);
      shown = withoutSecrets(secrets.field(name, value, info), bounds, name);
    }
    if (!Object.is(shown, value)) define(info, key, shown, isListed(info, key));
  }
}
