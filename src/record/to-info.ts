import { LEVEL, SPLAT } from 'triple-beam';
import { type Call, copyFields } from './call';
import { adoptClass, hasOwnSerializer } from './errors';
import { sortArguments } from './interpolate';
import type { Fields, Info } from './record';
import { Snapshot } from './snapshot';
import { define, freeKey, isError, isPlain, isVerbatim, ownFields, read } from './values';
import { withErrors } from './with-errors';

/** What winston takes for a placeholder. */
const TOKENS = /%[scdjifoO%]/g;

/** An object's fields, with those of an error that a spread would miss. */
function flatten(source: object): Fields {
  const fields = ownFields(source);
  if (isPlain(source)) return fields;
  for (const key of isError(source) ? ['message', 'stack', 'cause'] : ['message']) {
    const value = read(source, key);
    if (value !== undefined) fields[key] = value;
  }
  return fields;
}

/** Keeps a field that the record's own `key` is about to replace. */
function moveAside(info: Fields, key: string, own: unknown): void {
  if (info[key] !== undefined && info[key] !== own) info[freeKey(info, key)] = info[key];
}

/** `info(value)` and `log(entry)`. The keys come in winston's order, which some formats show. */
function fromOne(call: Call, value: unknown, bound?: Fields, defaults?: Fields): Fields {
  const isObject = typeof value === 'object' && value !== null;
  const isInfo = isObject && (call.isEntry || isError(value) || Boolean(read(value, 'message')));
  const own = !isInfo ? { message: value } : isPlain(value) ? value : flatten(value);
  const info = bound ? { ...bound, ...own } : own;
  if (!call.options.likeWinston && !call.isEntry) moveAside(info, 'level', call.level.name);
  info.level = call.level.name;
  for (const key in defaults) if (!Object.hasOwn(info, key)) define(info, key, defaults[key]);
  // Formats test `info instanceof Error`.
  if (isError(value) && !hasOwnSerializer(value)) adoptClass(info, value);
  return info;
}

/** `info(message, ...splat)`. */
function fromMany(
  call: Call,
  [message, ...splat]: unknown[],
  bound?: Fields,
  defaults?: Fields,
): Fields {
  const tokens = typeof message === 'string' ? message.match(TOKENS) : null;
  const [first] = splat;
  const merged = !tokens && typeof first === 'object' && first !== null ? first : undefined;
  const lead = merged && (isPlain(merged) ? merged : flatten(merged));
  let info: Fields = bound
    ? { ...bound, ...defaults, ...bound, ...lead }
    : { ...defaults, ...lead };

  if (!merged || splat.length > 1) {
    // winston would drop these.
    const { meta, errors } = sortArguments(typeof message === 'string' ? message : '', splat);
    if (meta && meta !== merged) info = { ...info, ...meta };
    info =
      withErrors(
        info,
        errors.filter((error) => error !== merged),
      ) ?? info;
    // Left in, format.splat() would feed it to the "%c" or "%d" of a URL.
    const slots = tokens?.filter((token) => token !== '%%').length ?? 0;
    if (meta && splat.indexOf(meta) < slots) splat.splice(splat.indexOf(meta), 1);
  }
  if (!call.options.likeWinston) moveAside(info, 'level', call.level.name);
  info.level = call.level.name;
  info.message = message;
  if (isError(message)) info = { ...flatten(message), ...info, message: read(message, 'message') };
  if (lead?.message) info.message = `${asText(info.message)} ${asText(lead.message)}`;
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

/** The info that winston would make of a call, from copies of the caller's values. */
export function infoFromCall(call: Call): Info {
  const { limits, markup, name } = call.options;
  const snapshot = new Snapshot(limits);
  const args = call.args.length === 0 ? [''] : call.args.map((value) => snapshot.copy(value));
  const isFinal = isVerbatim(call.args[0]);
  if (isFinal) args[0] = String(args[0]);
  else if (markup && typeof args[0] === 'string') args[0] = markup.parse(args[0]);

  const bound = call.bound && copyFields(call.bound, limits);
  const defaults = call.defaults && copyFields(call.defaults, limits);
  const info = (
    args.length === 1
      ? fromOne(call, args[0], bound, defaults)
      : fromMany(call, args, bound, defaults)
  ) as Info;
  info[LEVEL] = call.level.name;
  if (call.isEntry) {
    if (info[SPLAT]) info[SPLAT] = snapshot.copy(info[SPLAT]);
    if (markup && typeof info.message === 'string') info.message = markup.parse(info.message);
  }
  if (name !== '') {
    moveAside(info, 'logger', name);
    info.logger = name;
  }
  return info;
}
