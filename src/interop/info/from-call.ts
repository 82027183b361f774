import { LEVEL, SPLAT } from 'triple-beam';
import { stripAnsi } from '../../ansi/strip';
import type { Call } from '../../record/call';
import type { Info } from '../../record/record';
import { lendExchange } from '../../values/client-errors';
import { httpData } from '../../values/http';
import { serialized, spreadOf } from '../../values/instances';
import { isCopied, isError, isObject, isPlain } from '../../values/kinds';
import { type Fields, addMissing, assignFields, read } from '../../values/properties';
import { httpPlace } from '../../values/redaction';
import { copyInfo } from './copy';
import type { InfoRules, TracedInfo } from './origin';
import {
  addLoggerName,
  adoptClass,
  boundFields,
  copied,
  defaultFields,
  flatten,
  hiddenParts,
  isWholeRecord,
  joined,
  messageFor,
  metadataOf,
  moveAside,
  withLaterArguments,
} from './parts';

// The adapter through which a logger of `huelog` serves logform's formats and winston's transports.
// Its infos have winston's shape, but lose no argument and show no HTTP client's credentials.

const RULES: InfoRules = { showsMore: true, missingMessage: '' };

const ADDRESSES = new Set<unknown>(['URL', 'URLSearchParams', 'AxiosHeaders']);

function shownMessage(given: unknown, call: Call): unknown {
  const message = messageFor(given, call);
  const isAddress = isObject(message) && ADDRESSES.has(read(message, Symbol.toStringTag));
  return (isAddress && httpData(message, httpPlace(call.secrets))) || message;
}

/** Whether an info that has been through formats, as one piped from another logger, shows this level. */
function showsLevel(info: Fields, name: string): boolean {
  const { level, [LEVEL]: known } = info as Info;
  return known === name && typeof level === 'string' && stripAnsi(level).toLowerCase() === name;
}

/** `info(value)` and `log(entry)`. The keys come in winston's order, which some formats show. */
function fromOne(call: Call, value: unknown): Fields {
  const { name } = call.level;
  const isWhole = isWholeRecord(value, call);
  const bare = call.args.length === 0 ? { level: undefined, message: value } : { message: value };
  const own: Fields = !isWhole ? bare : isPlain(value) ? value : flatten(value, call);
  // Layouts will read an exact copy, so it must not become the info. One that refers to itself is
  // not exact, and does: its loop then leads to the info, as in winston.
  const base = boundFields(call) ?? (own === value && !call.isInexact ? {} : undefined);
  const info = base ? assignFields(base, own) : own;
  if (call.shape === 'arguments') moveAside(info, 'level', name);
  if (!showsLevel(info, name)) info.level = name;
  addMissing(info, defaultFields(call));
  if (isWhole && own !== value) Object.assign(info, hiddenParts(value, call));
  if (isError(value)) adoptClass(info, value);
  return info;
}

function fieldsOfMetadata(source: object, call: Call): Fields {
  const fields = isPlain(source) ? serialized(source) : spreadOf(source);
  return fields === source ? fields : copied(fields, source, call);
}

/** `info(message, ...splat)`. */
function fromMany(call: Call, message: unknown): Fields {
  const splat = call.args.slice(1);
  const metadata = metadataOf(message, splat[0]);
  const own = metadata && fieldsOfMetadata(metadata, call);
  // A child's keys come first, as in winston, but its values beat those of defaultMeta.
  let info = boundFields(call) ?? {};
  if (call.layers[0]?.isDefault) for (const { source } of call.layers) assignFields(info, source);
  if (own) assignFields(info, own);
  if (!metadata || splat.length > 1)
    info = withLaterArguments(info, call, message, splat, metadata);

  moveAside(info, 'level', call.level.name);
  info.level = call.level.name;
  info.message = message;
  if (isError(message)) {
    const all = assignFields(flatten(message, call), info);
    info = Object.assign(all, { message: undefined }, hiddenParts(message, call));
  }
  let more = own?.message;
  if (metadata && own !== metadata) {
    const { message: text, ...parts } = hiddenParts(metadata, call);
    Object.assign(info, parts);
    more = text ?? more;
  }
  if (more) info.message = joined(info.message, isObject(more) ? shownMessage(more, call) : more);
  if (isError(message)) adoptClass(info, message);
  if (isError(metadata)) lendExchange(info, metadata);
  (info as Info)[SPLAT] = splat;
  return info;
}

/** The info of a call whose values are copies. */
function infoFrom(call: Call): Info {
  const message = shownMessage(call.args.length === 0 ? '' : call.args[0], call);
  const info = (call.args.length > 1 ? fromMany : fromOne)(call, message) as Info;
  info[LEVEL] = call.level.name;
  if (isObject(info.message) || (call.shape !== 'arguments' && info.message !== undefined))
    info.message = shownMessage(info.message, call);
  addLoggerName(info, call);
  return info;
}

/** The info for a call, from copies of the caller's values. */
export function infoFromCall(call: Call): TracedInfo {
  const copy = (call.forFormats ?? call).copy(undefined, {
    summarises: true,
    addsToJSON: true,
    http: httpPlace(call.secrets),
  });
  const info = infoFrom(copy);
  // The copy has each getter's value, and shares with the info what a format changes in place.
  const source = copy.isInexact || call.forFormats ? call : copy;
  const isShared =
    source === copy && copy.args.every((value) => !isObject(value) || isCopied(value));
  const made = { ...(isShared ? info : copyInfo(info, call.options.limits)) };
  if (isShared && Array.isArray(made[SPLAT])) made[SPLAT] = made[SPLAT].slice();
  return { info, origin: { call: source, made, rules: RULES } };
}
