import { types } from 'node:util';
import { LEVEL, SPLAT } from 'triple-beam';
import { stripAnsi } from '../../ansi/strip';
import { sortArguments } from '../../record/arguments';
import type { Call } from '../../record/call';
import { textOf } from '../../record/message';
import { TOKENS, slotsIn } from '../../record/placeholders';
import type { Info } from '../../record/record';
import { mergedSplats, withNotesOf } from '../../record/splat';
import { lendExchange } from '../../values/client-errors';
import { HIDDEN_PARTS, adoptClass, hasOwnSerializer } from '../../values/errors';
import { httpData } from '../../values/http';
import { dataOf, spreadOf } from '../../values/instances';
import { isError, isObject, isPlain, isVerbatim } from '../../values/kinds';
import {
  type Fields,
  assignFields,
  define,
  freeKey,
  ownFields,
  read,
} from '../../values/properties';
import { Snapshot, copyFields, isCopied } from '../../values/snapshot';
import { withErrors } from '../../values/with-errors';
import { copyInfo } from './copy';
import type { TracedInfo } from './origin';
import { Repairs } from './repairs';

/** Where the dialects differ in the info that they make of a call. */
export interface InfoRules {
  /** The fields of a plain object after the message. */
  fieldsOf(metadata: Fields): Fields;
  /** Deals with a field named `level`, before the record's level takes that key. */
  keepLevelField(info: Fields, level: string): void;
  /** Whether HTTP objects and clients' errors keep their credentials, where winston would show them. */
  readonly showsCredentials: boolean;
  /** Whether errors show no more than in winston, once a format has scrubbed the record. */
  readonly yieldsToScrubbing: boolean;
  /** What a stock format that adds to the message takes for a missing one. */
  readonly missingMessage: string | undefined;
}

/** What a spread of an error would miss. Other objects can have them on their class. */
function hiddenParts(source: object, call: Call): Fields {
  const parts: Fields = {};
  for (const key of HIDDEN_PARTS) {
    const value = key !== 'errors' || isError(source) ? read(source, key) : undefined;
    if (value !== undefined) parts[key] = value;
  }
  return copied(parts, source, call);
}

/** A snapshot passes a class instance by reference, so what is taken out of one is not yet a copy. */
function copied(fields: Fields, source: object, call: Call): Fields {
  return isError(source) && isCopied(source) ? fields : copyFields(fields, call.options.limits);
}

/** The fields of an error or a class instance that is the record. Its `toJSON` may be hiding secrets. */
function flatten(source: object, call: Call): Fields {
  let data: unknown = source;
  try {
    const serializes = isError(source) ? hasOwnSerializer(source) : 'toJSON' in source;
    if (serializes) data = dataOf(source, call.options.limits.size);
  } catch {
    // Its own properties are still worth having.
  }
  const fields = data === source || isPlain(data) ? ownFields(data as object) : { message: data };
  return copied(fields, source, call);
}

/** Formats test `info instanceof Error`. */
function adoptErrorClass(info: Fields, value: unknown): void {
  if (!isError(value) || !isCopied(value)) return;
  adoptClass(info, value);
  // The class's own would put back what a summary leaves out.
  if ('toJSON' in info && !Object.hasOwn(info, 'toJSON')) define(info, 'toJSON', undefined, false);
  lendExchange(info, value);
}

/** Whether an info that has been through formats, as one piped from another logger, shows this level. */
function showsLevel(info: Fields, name: string): boolean {
  const { level, [LEVEL]: known } = info as Info;
  return known === name && typeof level === 'string' && stripAnsi(level).toLowerCase() === name;
}

/** Keeps a field that the record's own `key` is about to replace. */
export function moveAside(info: Fields, key: string, own: unknown): void {
  if (info[key] !== undefined && info[key] !== own) info[freeKey(info, key)] = info[key];
}

/** The fields of the context and of children, in their order. */
function boundFields({ layers }: Call): Fields {
  const fields: Fields = {};
  for (const { source, isDefault } of layers) if (!isDefault) assignFields(fields, source);
  return fields;
}

function defaultFields({ layers }: Call): Fields | undefined {
  const sources = layers.filter(({ isDefault }) => isDefault).map(({ source }) => source);
  return sources.length > 1 ? sources.reduce(assignFields, {}) : sources[0];
}

/** Whether `info(value)` takes the value for the whole record, and not for its message. */
function isWholeRecord(value: unknown, { shape }: Call): value is object {
  return (
    isObject(value) && (shape !== 'arguments' || isError(value) || Boolean(read(value, 'message')))
  );
}

/** `info(value)` and `log(entry)`. The keys come in winston's order, which some formats show. */
function fromOne(call: Call, value: unknown, rules: InfoRules, repairs: Repairs): Fields {
  const isWhole = isWholeRecord(value, call);
  const bare = call.args.length === 0 ? { level: undefined, message: value } : { message: value };
  const own: Fields = !isWhole ? bare : isPlain(value) ? value : flatten(value, call);
  let info = own;
  if (call.layers.some(({ isDefault }) => !isDefault)) info = assignFields(boundFields(call), own);
  // Layouts will read an exact copy, so it must not become the info. One that refers to itself is
  // not exact, and does: its loop then leads to the info, as in winston.
  else if (own === value && !call.isInexact)
    info = assignFields(Object.getPrototypeOf(own) ? {} : (Object.create(null) as Fields), own);
  if (call.shape === 'arguments') rules.keepLevelField(info, call.level.name);
  if (!showsLevel(info, call.level.name)) info.level = call.level.name;
  const defaults = defaultFields(call);
  for (const key of defaults ? Reflect.ownKeys({ ...defaults }) : [])
    if (!Object.hasOwn(info, key)) define(info, key, read(defaults as Fields, key));
  if (isWhole && own !== value)
    Object.assign(info, repairs.noteParts(hiddenParts(value, call), own));
  adoptErrorClass(info, value);
  return info;
}

/** The argument after the message, if winston would spread it among the fields. */
function metadataOf(message: unknown, first: unknown): object | undefined {
  const hasTokens = typeof message === 'string' && message.includes('%') && TOKENS.test(message);
  return isObject(first) && !hasTokens ? first : undefined;
}

function fieldsOfMetadata(source: object, call: Call, rules: InfoRules): Fields {
  if (!isPlain(source))
    return copied(rules.showsCredentials ? ownFields(source) : spreadOf(source), source, call);
  const fields = rules.fieldsOf(source);
  return fields === source ? source : copied(fields, source, call);
}

/** Adds the fields and errors that winston would leave in the splat alone. */
function withOtherArguments(
  info: Fields,
  message: unknown,
  splat: unknown[],
  metadata: object | undefined,
  repairs: Repairs,
): Fields {
  const { fields, errors } = sortArguments(message, splat);
  if (fields || errors.length > 0) mergedSplats.add(splat);
  // Left in, format.splat() would feed the fields to the "%c" or "%d" of a URL.
  const slots = typeof message === 'string' ? slotsIn(message).length : 0;
  if (fields && splat.indexOf(fields) < slots) splat.splice(splat.indexOf(fields), 1);
  if (fields && fields !== metadata) {
    repairs.noteFields(fields, info, splat.indexOf(fields));
    assignFields(info, fields);
  }
  const all = withErrors(
    info,
    errors.filter((error) => error !== metadata),
  );
  if (all !== info) repairs.noteErrors(all, info);
  return all;
}

/** `info(message, ...splat)`. */
function fromMany(call: Call, message: unknown, rules: InfoRules, repairs: Repairs): Fields {
  const splat = call.args.slice(1);
  const metadata = metadataOf(message, splat[0]);
  const own = metadata && fieldsOfMetadata(metadata, call, rules);
  // A child's keys come first, as in winston, but its values beat those of defaultMeta.
  let info = boundFields(call);
  if (call.layers[0]?.isDefault) for (const { source } of call.layers) assignFields(info, source);
  if (own) assignFields(info, own);
  if (!metadata || splat.length > 1)
    info = withOtherArguments(info, message, splat, metadata, repairs);

  rules.keepLevelField(info, call.level.name);
  info.level = call.level.name;
  info.message = message;
  if (isError(message)) {
    const hidden = repairs.noteParts(hiddenParts(message, call), {});
    const flat = flatten(message, call);
    repairs.noteLead(message, flat, info);
    info = Object.assign(assignFields(flat, info), { message: undefined }, hidden);
  }
  let more = own?.message;
  if (metadata && own !== metadata) {
    const { message: text, ...parts } = hiddenParts(metadata, call);
    if (parts.errors) repairs.noteParts({ errors: parts.errors }, own ?? {});
    Object.assign(info, parts);
    more = text;
  }
  if (isObject(more)) more = messageFor(more, call, rules);
  if (more)
    info.message = `${info.message === undefined ? '' : `${asText(info.message)} `}${asText(more)}`;
  adoptErrorClass(info, message);
  if (isError(metadata) && !rules.showsCredentials) lendExchange(info, metadata);
  (info as Info)[SPLAT] = splat;
  return info;
}

function asText(value: unknown): string {
  try {
    return String(value);
  } catch {
    return '[object Object]';
  }
}

/** A message as formats get it. Many of them turn it into a string, whatever it is. */
function messageFor(message: unknown, { options }: Call, rules: InfoRules): unknown {
  const { markup, limits } = options;
  if (typeof message === 'string') return markup ? markup.parse(message) : message;
  if (isVerbatim(message)) return String(message);
  if (!isObject(message)) return message;
  if (types.isTypedArray(message) && message.length > limits.size) return textOf(message, limits);
  const isAddress = ['URL', 'URLSearchParams', 'AxiosHeaders'].includes(
    read(message, Symbol.toStringTag) as string,
  );
  return (isAddress && !rules.showsCredentials && httpData(message)) || message;
}

/** The info that winston would make of a call whose values are copies. */
function infoFrom(call: Call, rules: InfoRules, repairs: Repairs): Info {
  const { limits, name } = call.options;
  const message = messageFor(call.args.length === 0 ? '' : call.args[0], call, rules);

  const info = (call.args.length > 1 ? fromMany : fromOne)(call, message, rules, repairs) as Info;
  info[LEVEL] = call.level.name;
  if (call.shape !== 'arguments') {
    if (info[SPLAT]) info[SPLAT] = withNotesOf(info[SPLAT], new Snapshot(limits).copy(info[SPLAT]));
  }
  if (isObject(info.message) || (call.shape !== 'arguments' && info.message !== undefined))
    info.message = messageFor(info.message, call, rules);
  if (name !== '') {
    moveAside(info, 'logger', name);
    info.logger = name;
  }
  return info;
}

/** The arguments whose own properties become fields of the info, such as an error or an instance. */
export function spreadArguments(call: Call): unknown[] {
  const { args } = call;
  const isSpread = args.length > 1 ? isError(args[0]) : isWholeRecord(args[0], call);
  return [isSpread ? args[0] : undefined, metadataOf(args[0], args[1])];
}

/** Whether winston itself prints an error's properties: it spreads it, or finds its `toJSON`. */
function winstonShows(error: Error, { args }: Call): boolean {
  return error === args[1] || (hasOwnSerializer(error) && args.indexOf(error) < 2);
}

/** The info for a call, from copies of the caller's values. */
export function infoFromCall(call: Call, rules: InfoRules): TracedInfo {
  const { showsCredentials } = rules;
  const repairs = new Repairs(rules.yieldsToScrubbing);
  const summarises = (error: Error): boolean => {
    repairs.hasErrors = true;
    return !showsCredentials || !winstonShows(error, call);
  };
  const copy = (call.forFormats ?? call).copy(undefined, summarises);
  const info = infoFrom(copy, rules, repairs);
  // The copy has each getter's value, and shares with the info what a format changes in place.
  const source = copy.isInexact || call.forFormats ? call : copy;
  const isShared =
    source === copy && copy.args.every((value) => !isObject(value) || isCopied(value));
  const made = { ...(isShared ? info : copyInfo(info, call.options.limits)) };
  if (isShared && Array.isArray(made[SPLAT])) made[SPLAT] = made[SPLAT].slice();
  return { info, origin: { call: source, made, rules, repairs: repairs.ifAny() } };
}
