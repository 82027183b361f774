import { SPLAT } from 'triple-beam';
import { slotsIn } from '../../record/placeholders';
import type { Info } from '../../record/record';
import { hasOwnSerializer, partsOf } from '../../values/errors';
import { isError, isObject, isPlain } from '../../values/kinds';
import type { Limits } from '../../values/limits';
import { PrintableSnapshot } from '../../values/printable';
import { type Fields, addMissing, assignFields, define, read } from '../../values/properties';
import { NO_SECRETS } from '../../values/secrets/secrets';
import { withErrors } from '../../values/with-errors';

/** The fields of an error that is the record or its message. Its own `toJSON` is obeyed. */
function fieldsOf(error: Error, asData: (value: unknown) => unknown): Fields {
  const data = asData(error);
  if (!isPlain(data)) return { message: data };
  if (hasOwnSerializer(error)) return data;
  const { type, ...fields } = data;
  // A property of that name was moved aside for the class's.
  if (!Object.hasOwn(partsOf(error).properties, 'type')) return fields;
  const { _type, ...others } = fields;
  return { ...others, type: _type };
}

/** `logged` is the Error that became the info. What it had before the call is left to its `toJSON`. */
function plainRecord(info: Info, asData: (value: unknown) => unknown, logged: unknown): Fields {
  if (!isError(info)) return assignFields({}, info);
  const record = fieldsOf(info, asData);
  for (const key of Reflect.ownKeys({ ...(info as object) })) {
    const isAdded = typeof key === 'symbol' || (isError(logged) && !Object.hasOwn(logged, key));
    if (isAdded || key === 'level') addMissing(record, { [key]: read(info, key) });
  }
  return record;
}

/** A new info in which every Error is plain data, also those among the later arguments. */
export function errorsAsData(info: Info, limits: Limits, logged?: unknown): Info {
  const done = new Map<unknown, unknown>();
  // An object with no error in it stays as it is, and one that is in two places stays one.
  function asData(value: unknown): unknown {
    if (isObject(value) && !done.has(value)) {
      const snapshot = new PrintableSnapshot(limits, 'json', NO_SECRETS, 'data');
      const data = snapshot.copy(value);
      done.set(value, snapshot.changes > 0 ? data : value);
    }
    return done.get(value) ?? value;
  }

  let record = plainRecord(info, asData, logged);
  const lead = record.message;
  if (isError(lead)) {
    const { message, ...parts } = fieldsOf(lead, asData);
    addMissing(record, parts);
    record.message = message;
  }
  const listed = (record as Info)[SPLAT];
  const splat: unknown[] = Array.isArray(listed) ? listed : [];
  // A child of winston's spreads an Error among the fields, and so does `log` with its first argument.
  const { stack, message } = record;
  const spread = [logged, splat[0]].filter(isError).find((one) => stack && one.stack === stack);
  if (spread && 'errors' in spread) addMissing(record, { errors: spread.errors });
  record = withErrors(
    record,
    splat.filter(isError).filter((one) => one !== spread),
  );
  // format.splat() prints an argument, or copies its fields again, so it must find the same data there.
  const slots = typeof message === 'string' ? slotsIn(message).length : 0;
  for (const [at, value] of splat.entries()) {
    if (isPlain(value) && asData(value) !== value)
      splat[at] = Object.fromEntries(Object.entries(value).map(([key, is]) => [key, asData(is)]));
    else if (at < slots) splat[at] = asData(value);
  }
  for (const key of Object.keys(record)) define(record, key, asData(record[key]));
  return record as Info;
}
