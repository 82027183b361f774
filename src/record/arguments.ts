import { asFields, serialized } from '../values/instances';
import { isError } from '../values/kinds';
import { type Fields, assignFields, ownFields } from '../values/properties';
import type { Redaction } from '../values/redaction';
import { isCompound, placeholdersIn, runsOn } from './placeholders';

/** What a call says: its arguments, sorted by what becomes of them. */
export interface Reading {
  /** A string is the message as typed, and may hold placeholders. Anything else is shown as it is. */
  message: unknown;
  /** Filled in, or appended to the message. */
  values: readonly unknown[];
  /** Errors that no placeholder takes. */
  errors: Error[];
  /** Those of the last object, if no placeholder takes it. */
  fields?: Fields;
}

/** Sorts the arguments that follow a message. `source` is the one that gave the fields. */
export function sortArguments(
  message: unknown,
  args: readonly unknown[],
  http?: Redaction,
): Reading & { source?: unknown } {
  const text = typeof message === 'string' ? message : '';
  const places = placeholdersIn(text);
  const values: unknown[] = [];
  const errors: Error[] = [];
  /** The first placeholder that is still open, and the first of those that takes an object. */
  let [open, openToObjects] = [0, 0];
  let isLastClaimed = false;
  for (const value of args) {
    let place = open;
    if (isCompound(value)) {
      place = Math.max(open, openToObjects);
      while (place < places.length && runsOn(text, places[place])) place++;
      openToObjects = place;
    }
    // A number's placeholder claims neither an error nor the fields: it would show only NaN.
    const isClaimed = place < places.length && 'sjoO'.includes(text[places[place] + 1]);
    if (isError(value) && !isClaimed) {
      errors.push(value);
    } else {
      values.push(value);
      [open, isLastClaimed] = [place + 1, isClaimed];
    }
  }
  const fields = isLastClaimed ? undefined : asFields(values.at(-1), http);
  return { message, values, errors, fields, source: fields && values.pop() };
}

/** Reads the arguments of `info(...)`. None vanishes. `http` is the place of a request among them. */
export function readArguments([first, ...rest]: readonly unknown[], http?: Redaction): Reading {
  let message = first;
  let leading = asFields(first, http);
  if (leading) {
    ({ message, ...leading } = ownFields(serialized(leading, http)));
    message ??= undefined;
  }
  const error = isError(message) ? message : undefined;
  // As in pino, the message may follow the fields or the error.
  const isOpen = message === undefined || error || (leading && message === '');
  if (isOpen && (typeof rest[0] === 'string' || rest[0] === undefined))
    message = rest.shift() ?? message;

  const reading = sortArguments(message, rest, http);
  if (error) reading.errors.unshift(error);
  const fields = leading ? assignFields(leading, serialized(reading.fields ?? {})) : reading.fields;
  reading.fields = fields && serialized(fields, http);
  return reading;
}
