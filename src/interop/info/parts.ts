import { types } from 'node:util';
import { SPLAT } from 'triple-beam';
import { stripAnsi } from '../../ansi/strip';
import { sortArguments } from '../../record/arguments';
import type { Call } from '../../record/call';
import { textOf } from '../../record/message';
import { TOKENS, slotsIn } from '../../record/placeholders';
import type { Info, LogRecord } from '../../record/record';
import { mergedSplats } from '../../record/splat';
import { isClientError } from '../../values/client-errors';
import { giveClass } from '../../values/copy-class';
import { HIDDEN_PARTS } from '../../values/error-parts';
import { SUPPRESSED_KEYS, hasOwnSerializer, removeToJSON } from '../../values/errors';
import { choosesFields, dataOf, spreadOf } from '../../values/instances';
import { isError, isObject, isPlain, isVerbatim } from '../../values/kinds';
import {
  type Fields,
  assignFields,
  define,
  freeKey,
  isListed,
  ownFields,
  read,
} from '../../values/properties';
import { copyFields } from '../../values/snapshot';
import { withErrors } from '../../values/with-errors';

// What goes into an info beyond what winston puts there. Each takes a call whose values are copies.

/** A snapshot passes a class instance by reference, so what is taken out of one is not yet a copy. */
export function copied(fields: Fields, source: object, call: Call): Fields {
  return isError(source) ? fields : copyFields(fields, call.options.limits);
}

/** What a spread of an error would miss. Other objects can have them on their class, and a `toJSON` may hide them. */
export function hiddenParts(source: object, call: Call): Fields {
  const parts: Fields = {};
  if (!isError(source) && choosesFields(source)) return parts;
  const isSuppressed = isError(source) && read(source, 'name') === 'SuppressedError';
  for (const key of isSuppressed ? [...HIDDEN_PARTS, ...SUPPRESSED_KEYS] : HIDDEN_PARTS) {
    const value = key !== 'errors' || isError(source) ? read(source, key) : undefined;
    if (value !== undefined) parts[key] = value;
  }
  return copied(parts, source, call);
}

/** The fields of an error or a class instance that is the record. Its `toJSON` may be hiding secrets. */
export function flatten(source: object, call: Call): Fields {
  if (Array.isArray(source)) return { message: source };
  let data: unknown = source;
  try {
    const serializes = isError(source) ? hasOwnSerializer(source) : 'toJSON' in source;
    if (serializes) data = dataOf(source, call.options.limits.size);
  } catch {
    // Its own properties are still worth having.
  }
  if (data === source) return copied(assignFields({}, source), source, call);
  return copyFields(isPlain(data) ? ownFields(data) : { message: data }, call.options.limits);
}

/** Makes the info of an error an instance of its class, as formats and transports test for that. */
export function adoptClass(info: Fields, source: object): void {
  for (const key of Object.getOwnPropertyNames(source))
    if (!Object.hasOwn(info, key) && !isListed(source, key) && key !== 'toJSON')
      define(info, key, read(source, key), false);
  giveClass(info, source);
  // The class's own would leave out the level, and put back what a summary leaves out.
  if ('toJSON' in info) removeToJSON(info);
}

/** What a logger or a timer adds to an object that is a record. */
const RECORD_KEYS = ['level', 'durationMs'];

/** What an instance's or an error's `toJSON` gives, if it has one. A client's error has a summary in its place. */
function chosenFields(source: object): Fields | undefined {
  return choosesFields(source) && !(isError(source) && isClientError(source))
    ? spreadOf(source)
    : undefined;
}

/** The fields of an instance or an error that its `toJSON` leaves out, but for those that a record needs. */
export function unchosenKeys(source: object): string[] {
  const chosen = chosenFields(source);
  if (!chosen) return [];
  return Object.keys(source).filter(
    (key) => !(key in chosen) && ![...RECORD_KEYS, ...HIDDEN_PARTS].includes(key),
  );
}

/** For an info over which winston has spread `source`. What its `toJSON` hides can still be read, but nothing lists it. */
export function unlistHidden(info: Fields, source: object): void {
  const chosen = chosenFields(source);
  if (!chosen) return;
  for (const key of Object.keys(source)) {
    if (key === 'level' || HIDDEN_PARTS.includes(key) || !Object.hasOwn(info, key)) continue;
    if (Object.hasOwn(chosen, key)) info[key] = chosen[key];
    else define(info, key, info[key], false);
  }
}

/** Keeps a field that the record's own `key` is about to replace. */
export function moveAside(info: Fields, key: string, own: unknown): void {
  if (info[key] !== undefined && info[key] !== own) info[freeKey(info, key)] = info[key];
}

export function addLoggerName(info: Info, { options: { name } }: Call): void {
  if (name === '') return;
  moveAside(info, 'logger', name);
  info.logger = name;
}

/** The fields of the context and of children, in their order. Undefined if there are neither. */
export function boundFields({ layers }: Call): Fields | undefined {
  let fields: Fields | undefined;
  for (const { source, isDefault } of layers)
    if (!isDefault) fields = assignFields(fields ?? {}, source);
  return fields;
}

export function defaultFields({ layers }: Call): Fields | undefined {
  if (!layers[1]?.isDefault) return layers[0]?.isDefault ? layers[0].source : undefined;
  const defaults = layers.filter(({ isDefault }) => isDefault);
  return defaults.reduce((all, { source }) => assignFields(all, source), {});
}

/** Whether `info(value)` takes the value for the whole record, and not for its message. */
export function isWholeRecord(value: unknown, { shape }: Call): value is object {
  return (
    isObject(value) && (shape !== 'arguments' || isError(value) || Boolean(read(value, 'message')))
  );
}

/** The argument after the message, if winston would spread it among the fields. */
export function metadataOf(message: unknown, first: unknown): object | undefined {
  const hasTokens = typeof message === 'string' && message.includes('%') && TOKENS.test(message);
  return isObject(first) && !hasTokens ? first : undefined;
}

/** Adds the fields and errors that winston would leave in the splat alone. */
export function withLaterArguments(
  info: Fields,
  call: Call,
  message: unknown,
  splat: unknown[],
  metadata: object | undefined,
): Fields {
  const { fields, source, errors } = sortArguments(message, splat);
  if (fields || errors.length > 0) mergedSplats.add(splat);
  // Left in, format.splat() would feed the fields to the "%c" or "%d" of a URL.
  const slots = typeof message === 'string' ? slotsIn(message).length : 0;
  if (fields && splat.indexOf(source) < slots) splat.splice(splat.indexOf(source), 1);
  if (fields && source !== metadata)
    assignFields(info, fields === source ? fields : copied(fields, source as object, call));
  return withErrors(
    info,
    errors.filter((error) => error !== metadata),
  );
}

/** A message as formats get it. Many of them turn it into a string, whatever it is. */
export function messageFor(message: unknown, call: Call): unknown {
  const { markup, limits } = call.options;
  if (typeof message === 'string') return markup ? markup.parse(message) : message;
  if (!isObject(message)) return message;
  if (isVerbatim(message)) return String(message);
  const isHuge = types.isTypedArray(message) && message.length > limits.size;
  return isHuge ? textOf(message, call) : message;
}

/** For where no format will fill a call's arguments in. */
export function fillInValues(info: Info, record: LogRecord): void {
  if (!record.values?.length) return;
  info.message = stripAnsi(record.message);
  // Left in, they would be filled in twice, or taken by OpenTelemetry for an exception.
  delete info[SPLAT];
}

/** The message with that of the metadata behind it, as winston joins them. */
export function joined(message: unknown, more: unknown): string {
  return message === undefined ? asText(more) : `${asText(message)} ${asText(more)}`;
}

function asText(value: unknown): string {
  try {
    return String(value);
  } catch {
    return '[object Object]';
  }
}
