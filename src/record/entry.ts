import { SPLAT } from 'triple-beam';
import { errorFromStack } from '../values/errors';
import { serialized } from '../values/instances';
import { isError, isObject, isPlain } from '../values/kinds';
import { type Fields, addMissing, define, ownFields, read } from '../values/properties';
import { type Reading, sortArguments } from './arguments';
import { TOKENS, lettersIn } from './placeholders';
import type { Info } from './record';
import { mergedSplats } from './splat';

// An entry is a record as one object, in winston's way: its arguments are in `splat`, and its error
// is spread among its fields. `log({ level, message })` takes one, and formats pass one along.

/** The keys that can be more than a field in an entry. */
export const ENTRY_KEYS = ['level', 'message', 'logger', 'splat', 'stack', 'cause', 'error'];

/** The call that an entry was made from. The fields and errors among its arguments are in the entry already. */
export interface MadeFrom {
  /** Its first argument. */
  message: unknown;
}

/** An entry's fields. One that is an Error has some that are not enumerable. */
export function fieldsOfEntry(entry: object): Info {
  const fields = ownFields(entry);
  for (const key of isError(entry) ? ['message', 'stack', 'cause'] : [])
    if (key in entry) fields[key] = read(entry, key);
  return fields as Info;
}

/** Takes `stack` and `cause` out of the fields, as the error that they came from. */
function takeError(fields: Fields): Error[] {
  const { stack } = fields;
  const error = typeof stack === 'string' ? errorFromStack(stack) : undefined;
  if (!error) return [];
  delete fields.stack;
  if (Object.values(fields).some((value) => isError(value) && value.stack === stack)) return [];
  define(error, 'cause', fields.cause, false);
  delete fields.cause;
  if (Array.isArray(fields.errors) && error.name === 'AggregateError') {
    define(error, 'errors', fields.errors, false);
    delete fields.errors;
  }
  return [error];
}

/** winston also spreads the first argument among the fields. A list reads better in the message, and an object there. */
function withoutSpread(splat: unknown[], fields: Fields): unknown[] {
  const [first] = splat;
  if (!isObject(first) || isError(first)) return splat;
  if (!Array.isArray(first) && !ArrayBuffer.isView(first))
    return Object.keys(ownFields(first)).length > 0 ? splat.slice(1) : splat;
  for (const key of Object.keys(fields)) if (/^\d+$/.test(key) && key in first) delete fields[key];
  return splat;
}

/** The values that no format has filled in. logform's `splat()` leaves no mark, so the placeholders have to tell. */
function unfilled(values: readonly unknown[], text: string, typed: unknown): readonly unknown[] {
  if (typeof typed === 'string') return lettersIn(text) === lettersIn(typed) ? values : [];
  if (lettersIn(text) !== '') return values;
  return values.filter((value) => typeof value === 'object' || !text.includes(String(value)));
}

/** Reads an entry as `readArguments` reads arguments. Its `fields` are a new object. */
export function readEntry(entry: object, madeFrom?: MadeFrom): Required<Reading> {
  const { level, message: given, [SPLAT]: listed, ...fields } = fieldsOfEntry(entry);
  const splat: unknown[] = [listed, fields.splat].find(Array.isArray) ?? [];
  if (Array.isArray(fields.splat)) delete fields.splat;
  const { stack } = fields;
  const errors = takeError(fields);

  let [message, rest] = [given ?? undefined, splat] as [unknown, unknown[]];
  if (isPlain(given)) {
    // As among arguments, an object in the message's place is the fields.
    const { message: inner, ...more } = ownFields(serialized(given));
    addMissing(fields, more);
    message = inner ?? undefined;
    if (message === undefined && typeof splat[0] === 'string') [message, ...rest] = splat;
  }
  if (isError(message)) errors.unshift(message);

  const text = typeof message === 'string' ? message : '';
  const typed = madeFrom?.message;
  const hasTokens = TOKENS.test(typeof typed === 'string' ? typed : text);
  const sorted = sortArguments(
    message,
    hasTokens || rest !== splat ? rest : withoutSpread(splat, fields),
  );
  if (!madeFrom && !mergedSplats.has(splat)) {
    // Plain winston leaves these in the splat alone.
    if (hasTokens) addMissing(fields, ownFields(sorted.fields ?? {}));
    errors.push(...sorted.errors.filter((error) => error.stack !== stack));
  }
  return { message, values: unfilled(sorted.values, text, typed), errors, fields };
}
