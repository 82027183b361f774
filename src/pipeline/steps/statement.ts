import { LEVEL, SPLAT } from 'triple-beam';
import { raw } from '../../ansi/verbatim';
import { secretArguments } from '../../interop/info/hide';
import { type Reading, readArguments } from '../../record/arguments';
import type { Call } from '../../record/call';
import { composeMessage } from '../../record/message';
import { TOKENS, placeholdersIn } from '../../record/placeholders';
import { filledSplats } from '../../record/splat';
import { escapeQuoted } from '../../record/sql';
import { isPlain } from '../../values/kinds';
import { type Fields, assignFields, freeKey, ownFields, read } from '../../values/properties';
import { REDACTED } from '../../values/secrets/secrets';
import { withErrors } from '../../values/with-errors';

/** The call as one object, in whose message nothing is ever filled in. */
function asOneArgument(call: Call, { message, values, errors, fields = {} }: Reading): Call {
  const own: Fields = assignFields({ message }, withErrors(fields, errors));
  if (Object.hasOwn(fields, 'message')) own[freeKey(own, 'message')] = fields.message;
  if (values.length > 0) own[freeKey(own, 'params')] = values;
  return call.with({ args: [Object.assign(own, { message })] });
}

/** `format.splat()` knows no SQL, so formats get the finished statement, and the other values as a field. */
function forFormats(call: Call): Call {
  const reading = readArguments(call.args);
  const { message, values } = reading;
  if (typeof message !== 'string') return asOneArgument(call, reading);
  const { markup } = call.options;
  const taken = values.slice(0, placeholdersIn(message).length);
  const statement =
    taken.length > 0
      ? raw(composeMessage(message, taken, call, { markup }))
      : message.replaceAll('%%', '%');
  return asOneArgument(call, {
    ...reading,
    message: statement,
    values: values.slice(taken.length),
  });
}

function withMessage([first, ...rest]: unknown[], typed: string, message: string): unknown[] {
  if (first === typed) return [message, ...rest];
  if (!isPlain(first) || read(first, 'message') !== typed)
    return [first, message, ...rest.slice(1)];
  return [assignFields(assignFields({}, first), { message }), ...rest];
}

/** `log({ message, splat, ...fields })` as `query({ message, ...fields }, ...splat)`. */
function asArguments(call: Call): Call {
  const [entry] = call.args;
  if (!isPlain(entry)) return call;
  const [message, splat] = [read(entry, 'message'), read(entry, SPLAT) ?? read(entry, 'splat')];
  if (typeof message !== 'string' || !TOKENS.test(message)) return call;
  if (!Array.isArray(splat) || filledSplats.has(splat)) return call;
  const fields = ownFields(entry);
  for (const key of ['level', LEVEL, SPLAT]) Reflect.deleteProperty(fields, key);
  if (Array.isArray(fields.splat)) delete fields.splat;
  return call.with({ shape: 'arguments', args: [fields, ...(splat as unknown[])] });
}

/**
 * Runs a route's steps on a call at the level `query`, so that no `%` in its quotes or comments is
 * taken for a placeholder, as that of `LIKE '%smith%'` would be.
 */
export function prepareStatement(given: Call, prepare = (same: Call): Call => same): Call {
  const call = given.shape === 'arguments' ? given : asArguments(given);
  if (call.args.length < 2) return prepare(given);
  const typed = readArguments(call.args).message;
  if (typeof typed !== 'string' || !typed.includes('%')) return prepare(given);
  const escaped = escapeQuoted(typed);
  if (escaped === typed) return prepare(given);

  // The value for `password='%s'` is appended, where nothing would show it to be a secret.
  const secret = secretArguments(call);
  const args = withMessage(call.args, typed, escaped).map((value) =>
    secret.includes(value) ? REDACTED : value,
  );
  const reading = readArguments(args);
  // With no value to fill in, `%%` would stay doubled.
  if (reading.values.length === 0)
    return prepare(asOneArgument(call, { ...reading, message: typed }));
  const prepared = prepare(call.with({ args }));
  prepared.forFormats = forFormats(prepared);
  return prepared;
}
