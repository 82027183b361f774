import { LEVEL, SPLAT } from 'triple-beam';
import { errorsAsData } from '../interop/info/errors-as-data';
import { AS_WINSTON, type InfoRules, type Origin, type TracedInfo } from '../interop/info/origin';
import {
  addLoggerName,
  adoptClass,
  boundFields,
  copied,
  defaultFields,
  fillInValues,
  flatten,
  hiddenParts,
  isWholeRecord,
  joined,
  messageFor,
  metadataOf,
  unchosenKeys,
  unlistHidden,
  withLaterArguments,
} from '../interop/info/parts';
import type { Call } from '../record/call';
import { placeholdersIn, runsOn } from '../record/placeholders';
import { recordOf } from '../record/read';
import type { Info } from '../record/record';
import { mergedSplats } from '../record/splat';
import type { Scope } from '../route/scope';
import { hasOwnSerializer, showsMessage } from '../values/errors';
import { choosesFields, spreadOf } from '../values/instances';
import { isCopied, isError, isObject, isPlain } from '../values/kinds';
import {
  type Fields,
  addMissing,
  assignFields,
  define,
  isListed,
  ownFields,
  read,
} from '../values/properties';
import { type ErrorRules, Snapshot } from '../values/snapshot';
import { WinstonLogger } from './base';

// winston's own `log` makes the info, from copies of the caller's values. Three repairs are made in
// every case, and are marked below. If `showsMore`, no code of the program's will see the info, and
// it also gets what winston leaves out: the parts of errors, and the later arguments.

const SHOWING_MORE: InfoRules = { ...AS_WINSTON, showsMore: true };

const SUMMARIES: ErrorRules = { summarises: true };

const winstonLog = WinstonLogger.prototype.log as (...args: unknown[]) => unknown;

/** Stands in for the logger, and catches the info that `log` writes to it. */
class Catcher {
  info!: Info;

  constructor(readonly defaultMeta: Fields | undefined) {}

  /** Repair: the call's fields win over `defaultMeta`. */
  _addDefaultMeta(info: Info): void {
    if (this.defaultMeta) addMissing(info, this.defaultMeta);
  }

  write(info: Info): void {
    this.info = info;
  }
}

/** Repair: the fields of a child or a context win over `defaultMeta`. */
function defaultsUnder(bound: Fields | undefined, call: Call): Fields | undefined {
  const defaults = defaultFields(call);
  if (!bound || !defaults) return defaults;
  const shared = Object.keys(bound).filter((key) => Object.hasOwn(defaults, key));
  if (shared.length === 0) return defaults;
  return assignFields({ ...defaults }, Object.fromEntries(shared.map((key) => [key, bound[key]])));
}

/** What winston is to take for the whole record. It writes to that, so an instance is copied too. */
function recordFrom(value: object, call: Call, isFlattened: boolean): Info {
  if (isFlattened) return flatten(value, call) as Info;
  return (isCopied(value) ? value : new Snapshot(call.options.limits).copyRecord(value)) as Info;
}

/** The parts of an error or an instance that are no fields. An error's own `toJSON` has chosen among them already. */
function partsBeside(source: object, call: Call): Fields {
  return isError(source) && hasOwnSerializer(source) ? {} : hiddenParts(source, call);
}

/** `info()`. */
function fromNone({ level }: Call, catcher: Catcher): Info {
  winstonLog.call(catcher, level.name, '');
  return catcher.info;
}

/** `info(value)`, `log(entry)` and `write(entry)`. */
function fromOne(call: Call, catcher: Catcher, showsMore: boolean): Info {
  const [value] = call.args;
  // winston takes an Error with no message for the message.
  const isRecord =
    isWholeRecord(value, call) &&
    (showsMore || call.shape !== 'arguments' || read(value, 'message'));
  const isFlattened = showsMore && isRecord && !isPlain(value);
  const info = isRecord
    ? recordFrom(value, call, Boolean(isFlattened))
    : ({ message: value } as Info);
  // A printer that asks for its `toJSON` gets the same either way.
  if (isRecord && !isFlattened)
    for (const key of unchosenKeys(value)) define(info, key, info[key], false);
  if (call.shape === 'written') info[LEVEL] = call.level.name;
  else winstonLog.call(catcher, call.level.name, info);
  if (isFlattened) adoptClass(Object.assign(info, partsBeside(value, call)), value);
  const { message } = info;
  const shown = messageFor(message, call);
  if (!Object.is(shown, message)) info.message = shown;
  return info;
}

/** Repair: an Error's text is the message. Most formats would miss it, as it is not enumerable. */
function listMessage(info: Info & Error): void {
  const { message } = info;
  if (!message || isListed(info, 'message') || !showsMessage(info)) return;
  // It goes last, where `format.errors()` puts it.
  Reflect.deleteProperty(info, 'message');
  define(info, 'message', message);
}

/** Whether a message has a `%` that winston takes for a placeholder, and none that takes an object. */
function hasOnlyStrayPercents(message: unknown): boolean {
  return typeof message === 'string' && placeholdersIn(message).every((at) => runsOn(message, at));
}

/** An instance after the message is spread among the fields, so formats must not get the caller's. */
function spreadable(value: unknown, { options }: Call): unknown {
  if (!isObject(value) || isCopied(value) || ArrayBuffer.isView(value) || choosesFields(value))
    return value;
  const hasObjects = Object.values(ownFields(value)).some(isObject);
  return hasObjects ? new Snapshot(options.limits).copyRecord(value) : value;
}

const isBytes = ArrayBuffer.isView;

/** For where winston's `log` would drop the fields, show what a `toJSON` hides, throw, or take minutes over a Buffer. */
function logApart(catcher: Catcher, call: Call, message: unknown, splat: unknown[]): void {
  const [metadata] = splat as [object];
  const isChosen = choosesFields(metadata) && !isError(metadata);
  const own = isChosen ? spreadOf(metadata) : ownFields(metadata);
  const source = isChosen ? { ...own } : metadata;
  const fields = isPlain(metadata) ? own : copied(own, metadata, call);
  if (fields.message) fields.message = '';
  winstonLog.call(catcher, call.level.name, '', fields);
  const more = read(source, 'message');
  const { info } = catcher;
  info.message = more ? joined(message, isObject(more) ? messageFor(more, call) : more) : message;
  for (const key of ['stack', 'cause']) if (read(source, key)) info[key] = read(source, key);
  info[SPLAT] = splat;
}

/** The line has what an instance's `toJSON` gives. A format of the program's can still read the rest. */
function lendHidden(info: Info, source: object, call: Call): void {
  const own = copied(ownFields(source), source, call);
  for (const key of Object.keys(own)) if (!(key in info)) define(info, key, own[key], false);
}

/** `info(message, ...splat)`. */
function fromMany(call: Call, catcher: Catcher, showsMore: boolean): Info {
  const { args, level } = call;
  const lead = showsMore && isError(args[0]) && showsMessage(args[0]) ? args[0] : undefined;
  const message = lead ? lead.message : messageFor(args[0], call);
  const first = showsMore ? args[1] : spreadable(args[1], call);
  let metadata = metadataOf(lead ?? message, first);
  // Repair: a stray `%` does not drop the call's fields.
  const isStray = !metadata && isPlain(first) && hasOnlyStrayPercents(message);
  if (isStray) metadata = first;

  const splat = [first, ...args.slice(2)];
  try {
    const isApart =
      metadata &&
      (isStray ||
        lead ||
        (metadata === args[1] && !isCopied(metadata)) ||
        isBytes((metadata as Fields).message));
    if (isApart) logApart(catcher, call, message, splat);
    else winstonLog.call(catcher, level.name, message, ...splat);
  } catch {
    // One of the two messages cannot be made a string.
    logApart(catcher, call, message, splat);
  }
  let { info } = catcher;
  if (isStray) mergedSplats.add(splat);
  if (isError(metadata)) unlistHidden(info, metadata);
  else if (metadata && !showsMore && choosesFields(metadata)) lendHidden(info, metadata, call);
  if (!showsMore) return info;

  if (isError(metadata) && 'errors' in metadata && !hasOwnSerializer(metadata))
    addMissing(info, { errors: metadata.errors });
  if (lead) addMissing(info, Object.assign(flatten(lead, call), partsBeside(lead, call)));
  if (metadata && !isStray && splat.length === 1) return info;
  const head = { level: info.level, message: info.message };
  info = withLaterArguments(
    info,
    call,
    lead ?? message,
    info[SPLAT] as unknown[],
    metadata,
  ) as Info;
  return Object.assign(info, head);
}

/** The info with the fields of children and contexts under its own. */
function withBound(info: Info, bound: Fields, call: Call, showsMore: boolean): Info {
  const isChild = (call.scope as Scope).layers.length > 0;
  if (!isPlain(info) && (showsMore || !isChild)) {
    addMissing(info, bound);
    return info;
  }
  // What a child of winston's does: the record loses its class, and an Error's parts become fields.
  const all = assignFields(bound, info) as Info;
  if (info instanceof Error) for (const key of ['stack', 'message', 'cause']) all[key] = info[key];
  return all;
}

/** The info of a call whose values are copies. */
function infoFrom(call: Call, showsMore: boolean): Info {
  const { args } = call;
  const bound = boundFields(call);
  const catcher = new Catcher(defaultsUnder(bound, call));
  const from = args.length === 0 ? fromNone : args.length === 1 ? fromOne : fromMany;
  let info = from(call, catcher, showsMore);
  if (bound) info = withBound(info, bound, call, showsMore);
  if (isError(info) && !showsMore) listMessage(info);
  addLoggerName(info, call);
  return info;
}

/** The origin of an info that only stock formats see. They change nothing of the call's own values. */
class StockOrigin implements Origin {
  readonly rules = SHOWING_MORE;
  private remade: Info | undefined = undefined;

  constructor(readonly call: Call) {}

  /** Made again when it is asked for, as only a layout behind formats needs it. */
  get made(): Info {
    return (this.remade ??= infoFrom(copyOf(this.call, true), true));
  }
}

function copyOf(call: Call, showsMore: boolean): Call {
  return (call.forFormats ?? call).copy(
    undefined,
    showsMore && call.secrets.reach > 0 ? SUMMARIES : undefined,
  );
}

/** A framework's call has no line of winston's to keep to. As data, its errors pass any scrubber. */
function relayedInfo(call: Call): Info {
  const info = infoFrom(copyOf(call, true), true);
  fillInValues(info, recordOf(call));
  return errorsAsData(info, call.options.limits, call.args[0]);
}

export function makeInfo(call: Call, isStock: boolean): TracedInfo {
  if (isStock && !call.isIntercepted)
    return { info: infoFrom(copyOf(call, true), true), origin: new StockOrigin(call) };
  const info = call.isRelayed ? relayedInfo(call) : infoFrom(copyOf(call, false), false);
  return { info, origin: { call, made: undefined, rules: AS_WINSTON } };
}
