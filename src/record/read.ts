import { SPLAT } from 'triple-beam';
import { choosesFields, serialized, spreadOf } from '../values/instances';
import { isError, isObject, isPlain } from '../values/kinds';
import { type Fields, read } from '../values/properties';
import { httpPlace } from '../values/redaction';
import { withErrors } from '../values/with-errors';
import { type Reading, readArguments } from './arguments';
import type { Call } from './call';
import type { Decoration } from './decoration';
import { ENTRY_KEYS, fieldsOfEntry, readEntry } from './entry';
import { allFields, needsNoMerge } from './fields';
import { NO_LAYERS } from './layer';
import { composeMessage, textOf } from './message';
import type { LogRecord } from './record';

/** Looking a method up on a string is slow where V8 meets its many kinds of string. */
const { includes } = String.prototype;

const NO_FIELDS: Fields = Object.freeze({});
const NO_VALUES: readonly unknown[] = [];

/** A call as the built-in layouts show it. It is read once, however many transports ask. */
export function recordOf(call: Call): LogRecord {
  return (call.record ??= readCall(call)) as LogRecord;
}

/** Reads a call anew. */
export function readCall(call: Call): LogRecord {
  const { args, layers, options } = call;
  const first = args[0];
  const isPlainText = typeof first === 'string' && !options.markup;
  // A child that is made for one line is not worth reading into a layer.
  if (isPlainText && args.length === 1 && layers.length === 1 && layers[0].takeFirstUse())
    return build(call, first, first, NO_VALUES, layers[0].source, NO_LAYERS);
  for (let at = 0; at < layers.length; at++) layers[at].refresh();
  // The shapes that nearly every call has need no sorting.
  if (isPlainText) {
    if (args.length === 1) return build(call, first, first, NO_VALUES, NO_FIELDS);
    if (args.length === 2 && isPlain(args[1]) && !includes.call(first, '%'))
      return build(call, first, first, NO_VALUES, serialized(args[1], httpPlace(call.secrets)));
    if (!args.some(isObject)) {
      const values = args.slice(1);
      const message = composeMessage(first, values, call, options);
      return build(call, message, first, values, NO_FIELDS);
    }
  }
  return call.shape === 'arguments'
    ? recordFrom(call, readArguments(args, httpPlace(call.secrets)))
    : recordOfEntry(call);
}

/** What an entry's `toJSON` gives. A plain one may be an info, and keeps the message of its call. */
function chosenEntry(entry: object): object {
  if (!isPlain(entry)) return choosesFields(entry) ? spreadOf(entry) : entry;
  return { message: read(entry, 'message'), [SPLAT]: read(entry, SPLAT), ...serialized(entry) };
}

function recordOfEntry(call: Call): LogRecord {
  const { args, layers, options } = call;
  // As in winston, a layer can give an entry a part that it lacks, such as its message.
  const isMerged = layers.some((layer) => ENTRY_KEYS.some((key) => layer.has(key)));
  const given = args[0] as object;
  const entry = isError(given) || !('toJSON' in given) ? given : chosenEntry(given);
  const reading = readEntry(isMerged ? allFields({ layers, fields: fieldsOfEntry(entry) }) : entry);
  if (reading.fields.logger === options.name) delete reading.fields.logger;
  return recordFrom(isMerged ? call.with({ layers: NO_LAYERS }) : call, reading);
}

/** The record of a call that reads as `reading`. Its layers must be refreshed. */
export function recordFrom(
  call: Call,
  reading: Reading,
  decoration: Decoration = call.options,
): LogRecord {
  const { message, values, errors, fields = NO_FIELDS } = reading;
  const own = withErrors(fields, errors);
  if (typeof message === 'string')
    return build(call, composeMessage(message, values, call, decoration), message, values, own);
  // Only what was typed is a template, or markup.
  const text = textOf(message, call);
  const escaped = values.length > 0 ? text.replaceAll('%', '%%') : text;
  const shown = composeMessage(escaped, values, call, { highlights: decoration.highlights });
  // Each value has a space in front.
  return build(call, message === undefined ? shown.slice(1) : shown, undefined, values, own);
}

function build(
  call: Call,
  message: string,
  literal: string | undefined,
  values: readonly unknown[],
  own: Fields,
  layers = call.layers,
): LogRecord {
  const { time, level, options, secrets } = call;
  const isLayered = layers.length === 0 || needsNoMerge(layers, own);
  return {
    time,
    level,
    name: options.name,
    message,
    layers: isLayered ? layers : NO_LAYERS,
    fields: isLayered ? own : allFields({ layers, fields: own }),
    limits: options.limits,
    secrets,
    literal,
    values,
    call,
  };
}
