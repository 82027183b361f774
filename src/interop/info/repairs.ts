import { MESSAGE, SPLAT } from 'triple-beam';
import { fieldsOfEntry } from '../../record/entry';
import type { Info } from '../../record/record';
import { HIDDEN_PARTS, errorToJSON, isUnrepaired, markUnrepaired } from '../../values/errors';
import { isError, isObject, isPlain } from '../../values/kinds';
import { type Fields, read } from '../../values/properties';
import { isSame } from '../../values/same';
import { Snapshot, isCopied } from '../../values/snapshot';

// An info shows more than winston's: an error's hidden parts, and what winston leaves in the splat.
// A format that was written for winston knows nothing of these, so they can be taken back.

/** What one info has that winston's would not. */
export class Repairs {
  /** Whether an error is anywhere among the values. */
  hasErrors = false;
  /** The keys of the last argument, the values that they replaced, and its place in the splat, or -1. */
  fields: { keys: string[]; replaced: Fields; at: number } | undefined = undefined;
  /** The errors from the splat, by their keys in the info. */
  errors: Fields | undefined = undefined;
  /** The `stack`, `cause` and `errors` of an error that is the record. */
  parts: Fields | undefined = undefined;
  /** In `error(err, fields)`: the Error, which in winston is the message, and its properties among the fields. */
  lead: { error: Error; fields: Fields } | undefined = undefined;
  /** The stacks of the errors that a format has turned into plain objects, by way of their `toJSON`. */
  spelledOut: readonly unknown[] | undefined = undefined;
  /** The last line that a stock format has printed, and how to make it with errors as in winston. */
  printed: { text: string; unrepaired(repairs: Repairs): string } | undefined = undefined;
  /** Set once a format has scrubbed the info. */
  isWithdrawn = false;

  constructor(readonly yieldsToScrubbing: boolean) {}

  noteFields(fields: Fields, info: Fields, at: number): void {
    const keys = Object.keys(fields).filter((key) => key !== 'level' && key !== 'message');
    const replaced = keys.filter((key) => Object.hasOwn(info, key)).map((key) => [key, info[key]]);
    this.fields = { keys, replaced: Object.fromEntries(replaced) as Fields, at };
  }

  noteErrors(info: Fields, without: Fields): void {
    this.errors = newIn(info, without);
  }

  noteLead(error: Error, own: Fields, info: Fields): void {
    this.lead = { error, fields: newIn(own, info) };
  }

  /** Returns `parts`. Those among the error's `own` fields show in winston too. */
  noteParts(parts: Fields, own: Fields): Fields {
    this.parts = { ...this.parts, ...newIn(parts, { ...own, message: true }) };
    return parts;
  }

  /** Notes that the program has asked for a part. */
  grant(key: string): void {
    this.parts &&= newIn(this.parts, { [key]: true });
  }

  ifAny(): this | undefined {
    return this.fields || this.errors || (this.hasErrors && this.yieldsToScrubbing)
      ? this
      : undefined;
  }

  /** For one transport, whose format must not affect another's. */
  copy(): Repairs {
    return Object.assign(new Repairs(this.yieldsToScrubbing), this);
  }
}

function newIn(fields: Fields, others: Fields): Fields {
  const added: Fields = {};
  for (const key of Object.keys(fields)) if (!Object.hasOwn(others, key)) added[key] = fields[key];
  return added;
}

/** The infos that are errors, and whose parts are hidden again. */
const hiding = new WeakSet<object>();

/** An info's fields, with the parts of one that is an error unless they were taken back. */
export function shownFields(info: Info): Info {
  return hiding.has(info) ? { ...info } : fieldsOfEntry(info);
}

/** The info, and the objects into which a format such as `metadata()` may have moved its fields. */
export function holdersIn(info: Info): Fields[] {
  return [info, ...Object.values(info).filter(isPlain)];
}

/** Whether JSON shows an error whole only because it is huelog's copy. */
export function isRepaired(value: unknown): value is Error {
  return isError(value) && read(value, 'toJSON') === errorToJSON;
}

/** The errors within a value that show more than in winston, also as the objects that they gave. */
export function errorsIn(value: unknown, repairs: Repairs, seen = new Set<unknown>()): Fields[] {
  if (!isCopied(value) || seen.has(value)) return [];
  seen.add(value);
  const fields = value as Fields;
  const isOne =
    isRepaired(value) || ('type' in value && repairs.spelledOut?.includes(read(value, 'stack')));
  const inner = Object.keys(value).map((key) => read(value, key));
  if (isOne) inner.push(fields.cause, fields.errors);
  return [...(isOne ? [fields] : []), ...inner.flatMap((one) => errorsIn(one, repairs, seen))];
}

const stacksOf = (value: unknown): unknown[] =>
  [value].flat().map((one) => (isObject(one) ? read(one, 'stack') : one));

/** Removes the `added` fields that are still as they were. */
export function withdraw(info: Info, added: Fields = {}): void {
  for (const [key, original] of Object.entries(added)) {
    for (const holder of holdersIn(info)) {
      const value = read(holder, key);
      const isSameError =
        [original].flat().some(isError) && isSame(stacksOf(value), stacksOf(original));
      if (!Object.hasOwn(holder, key) || !(isSameError || isSame(value, original))) continue;
      // A format can read an error's own stack in winston too.
      if (holder === info && isError(info) && !(SPLAT in info) && key !== 'error') {
        Reflect.defineProperty(info, key, { enumerable: false });
        hiding.add(info);
      } else Reflect.deleteProperty(holder, key);
    }
  }
}

/** Leaves of an info's errors what winston shows. A stock format's line is made again, and any other is censored. */
export function withdrawErrors(info: Info, repairs: Repairs): void {
  const { printed } = repairs;
  const made = info[MESSAGE];
  const line =
    printed && typeof made === 'string' && made.includes(printed.text)
      ? made.replace(printed.text, () => printed.unrepaired(repairs))
      : undefined;
  repairs.printed = undefined;
  const errors = errorsIn([{ ...info }, info[SPLAT]], repairs);
  const texts = [repairs.parts?.stack, ...errors.flatMap(({ message, stack }) => [message, stack])];
  repairs.isWithdrawn = true;
  withdraw(info, repairs.errors);
  withdraw(info, repairs.parts);
  withdraw(info, repairs.lead?.fields);
  for (const error of errors) {
    if (isError(error)) markUnrepaired(error);
    else for (const key of ['type', ...HIDDEN_PARTS]) Reflect.deleteProperty(error, key);
  }
  if (typeof made !== 'string') return;
  const kept = Object.values(info);
  const censor = (censored: string, text: unknown): string =>
    typeof text === 'string' && text && !kept.includes(text)
      ? censored.replaceAll(JSON.stringify(text), '"[REDACTED]"')
      : censored;
  Reflect.set(info, MESSAGE, line ?? texts.reduce(censor, made));
}

/** For a layout, which shows any Error whole: a copy in which those that were taken back are plain objects. */
export class UnrepairedSnapshot extends Snapshot {
  protected override copyObject(object: object): unknown {
    const isPlainNow = isError(object) && isUnrepaired(object);
    return isPlainNow ? this.copyPlain(object as never) : super.copyObject(object);
  }
}
