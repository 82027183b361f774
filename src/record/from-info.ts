import { LEVEL, SPLAT } from 'triple-beam';
import { stripAnsi } from '../ansi/strip';
import { type Call, formatting } from './call';
import { composeMessage } from './decoration';
import { errorFromStack, partsOf } from './errors';
import { formatValue, placeholders, sortArguments } from './interpolate';
import { type Level, type LevelSet, levelNamed } from './levels';
import { DEFAULT_LIMITS, type Fields, type Info, type LogRecord } from './record';
import { define, isError, isPlain, isVerbatim, ownFields, read } from './values';
import { withErrors } from './with-errors';

/** winston keeps an error as `stack` and `cause` among the fields. This puts it together again. */
function takeError(info: Info, fields: Fields): Error[] {
  const stack = read(info, 'stack');
  const error = typeof stack === 'string' ? errorFromStack(stack) : undefined;
  if (!error) return [];
  delete fields.stack;
  if (Object.values(fields).some((value) => isError(value) && value.stack === stack)) return [];
  define(error, 'cause', read(info, 'cause'), false);
  delete fields.cause;
  if (Array.isArray(fields.errors) && error.name === 'AggregateError') {
    define(error, 'errors', fields.errors, false);
    delete fields.errors;
  }
  return [error];
}

/** The arguments that `format.splat()` has not filled in already. */
function pendingValues(text: string, values: unknown[], call: Call | undefined): unknown[] {
  const typed = call?.args[0];
  if (typeof typed === 'string' && !call?.options.markup) return text.includes(typed) ? values : [];
  if (placeholders(text) !== '') return values;
  return values.filter((value) => typeof value !== 'object' && !text.includes(String(value)));
}

/** Whether the program logged a `timestamp` of its own, as opposed to a format adding one. */
function loggedTimestamp(info: Info, call: Call | undefined): boolean {
  const sources = call ? [call.defaults, call.bound, ...call.args] : [info[SPLAT]].flat();
  return sources.some((source) => isPlain(source) && source.timestamp === info.timestamp);
}

function levelOf(info: Info, levels: LevelSet | undefined, call: Call | undefined): Level {
  const name = String(info[LEVEL] ?? call?.level.name ?? stripAnsi(String(info.level)));
  return call?.level.name === name ? call.level : levelNamed(name, levels);
}

function nameOf({ logger }: Fields, call: Call | undefined): string {
  return call?.options.name || (typeof logger === 'string' ? logger : '');
}

/** The time, level and name of an info, which is all that most destinations read beside its text. */
export function headOfInfo(info: Info, levels?: LevelSet): LogRecord {
  const { call } = formatting;
  return {
    time: call?.time ?? Date.now(),
    level: levelOf(info, levels, call),
    name: nameOf(info, call),
    message: '',
    fields: {},
    limits: DEFAULT_LIMITS,
  };
}

/** Reads an info, from plain winston or from a chain of formats, as the built-in layouts show it. */
export function recordFromInfo(info: Info, levels?: LevelSet, call = formatting.call): LogRecord {
  const { level, message, ...fields } = ownFields(info);
  const limits = call?.options.limits ?? DEFAULT_LIMITS;
  const name = nameOf(fields, call);
  if (fields.logger === name) delete fields.logger;
  if (fields.timestamp !== undefined && !loggedTimestamp(info, call)) {
    // The layout prints the time itself, but a template may still name this one.
    define(fields, 'timestamp', fields.timestamp, false);
  }
  const splat = info[SPLAT] ?? fields.splat;
  if (Array.isArray(fields.splat)) delete fields.splat;

  const errors = takeError(info, fields);
  let subject = isError(info) ? read(info, 'message') : message;
  if (isError(subject)) {
    errors.unshift(subject);
    subject = partsOf(subject).message;
  }
  const literal = typeof subject === 'string' ? subject : undefined;
  const text = isVerbatim(subject)
    ? String(subject)
    : formatValue(subject ?? '', undefined, limits);
  const sorted = sortArguments(text, Array.isArray(splat) ? splat : []);
  const values = pendingValues(text, sorted.values, call);
  // Plain winston drops the metadata of a message that has placeholders.
  const dropped = (!call || call.isEntry) && /%[scdjifoO%]/.test(text) ? sorted.meta : undefined;
  for (const [key, value] of Object.entries(ownFields(dropped ?? {}))) {
    if (!Object.hasOwn(fields, key)) define(fields, key, value);
  }
  if (!call) errors.push(...sorted.errors.filter(({ stack }) => stack !== info.stack));

  // In a chain of formats, the logger's markup has been applied to the info's message already.
  const isRaw = literal !== undefined && call !== undefined && call !== formatting.call;
  return {
    time: call?.time ?? Date.now(),
    level: levelOf(info, levels, call),
    name,
    message: composeMessage(
      text,
      values,
      limits,
      isRaw ? call.options : { highlights: call?.options.highlights },
    ),
    fields: withErrors(fields, errors) ?? fields,
    limits,
    literal: isRaw || !call?.options.markup ? literal : undefined,
    values,
    call,
  };
}
