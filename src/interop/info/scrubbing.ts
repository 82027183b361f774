import type { Format } from 'logform';
import { LEVEL, MESSAGE, SPLAT } from 'triple-beam';
import { stripAnsi } from '../../ansi/strip';
import { TOKENS } from '../../record/placeholders';
import type { Info } from '../../record/record';
import { HIDDEN_PARTS } from '../../values/errors';
import { isError, isObject, isPlain } from '../../values/kinds';
import type { Limits } from '../../values/limits';
import { type Fields, read } from '../../values/properties';
import { isSame } from '../../values/same';
import { Snapshot, isCopied } from '../../values/snapshot';
import { copyInfo } from './copy';
import {
  type Repairs,
  holdersIn,
  isRepaired,
  shownFields,
  withdraw,
  withdrawErrors,
} from './repairs';

// Finds out whether a program's format has scrubbed an info, and then takes the repairs back.

const stockFormats = new WeakSet<Format>();

/** Notes a format that scrubs nothing, and so need not be watched. */
export function markStock(format: Format): Format {
  stockFormats.add(format);
  return format;
}

/** The stock chains that hold a format of the program's. They watch it themselves. */
export const mixedChains = new WeakSet<Format>();

export function isStock(format: Format): boolean {
  // The second is logform's own `splat()`, which empties the splat to show it.
  return stockFormats.has(format) || format.constructor?.name === 'Splatter';
}

export const mayScrub = (format: Format): boolean => !isStock(format) || mixedChains.has(format);

/** Copies an error only as far as a comparison reads it, which is several times faster. */
class Sketch extends Snapshot {
  protected override copyError(error: Error): Error {
    const { message, stack, cause, errors, toJSON } = error as unknown as Fields;
    const copy = Object.create(Error.prototype) as Fields;
    Object.assign(copy, error, { message, stack, cause, errors, toJSON });
    return this.copyInPlace(this.enter(error, copy)) as unknown as Error;
  }
}

/** An info as it is now, to compare with later. */
function remember(info: Info, { fields }: Repairs, limits: Limits): Info {
  // The fields of an argument are compared whole.
  if (fields) return copyInfo(info, limits);
  const sketch = new Sketch({ depth: limits.depth + 8, size: limits.size * 8 });
  const copy = sketch.copy(shownFields(info)) as Info;
  if (info[SPLAT]) copy[SPLAT] = sketch.copy(info[SPLAT]);
  return copy;
}

const folded = (text: string): string => stripAnsi(text).toLowerCase();

/** Whether `text` still says all that `original` does. It may be decorated, and filled in. */
export function says(text: unknown, original: string): boolean {
  if (typeof text !== 'string') return false;
  if (text.includes(original)) return true;
  const whole = folded(text);
  return folded(original)
    .split(TOKENS)
    .every((piece) => whole.includes(piece.trim()));
}

/** Calls `visit` with each value in `before`, and with what is in its place in `after`. */
function eachPair(
  before: unknown,
  after: unknown,
  visit: (before: unknown, after: unknown) => void,
  seen = new Set<unknown>(),
): void {
  visit(before, after);
  if (!isCopied(before) || seen.has(before)) return;
  // What has become one text is in that text, if anywhere.
  const isMerged = !isObject(after);
  if (isMerged && (after === undefined || isError(before))) return;
  seen.add(before);
  const hidden = isError(before) ? HIDDEN_PARTS : [];
  for (const key of [...Object.keys(before), ...hidden])
    eachPair(read(before, key), isMerged ? after : read(after, key), visit, seen);
}

/** The message, or the fields that it may have moved to. */
function messagesOf(info: Info): unknown[] {
  const { message, stack, ...fields } = info;
  if (message === undefined) return Object.values(fields);
  return [isObject(message) ? read(message, 'message') : message];
}

/** Whether a format has taken text out of the message, the splat or a field. */
function isScrubbed(before: Info, after: Info, repairs: Repairs): boolean {
  const [original] = messagesOf(before);
  const hasMessage = before.message !== undefined && typeof original === 'string';
  let isFound = hasMessage && !messagesOf(after).some((text) => says(text, original));
  const { level, timestamp, ...fields } = before;
  const { stack } = before;
  if (typeof stack === 'string' && after.stack === undefined)
    isFound ||= !holdersIn(after).some((one) => Object.values(one).some((is) => says(is, stack)));
  const visit = (was: unknown, is: unknown): void => {
    if (typeof was === 'string') isFound ||= is !== undefined && !isObject(is) && !says(is, was);
    else if (typeof was === 'number') isFound ||= typeof is === 'string' && !says(is, String(was));
    else if (isRepaired(was) && isError(is))
      isFound ||= was.stack !== undefined && is.stack === undefined;
    else if (isRepaired(was) && isPlain(is) && 'type' in is && is.stack === was.stack)
      repairs.spelledOut = [...(repairs.spelledOut ?? []), was.stack];
  };
  eachPair(fields, after, visit);
  eachPair(before[SPLAT], after[SPLAT], visit);
  return isFound;
}

const listOf = (splat: unknown): unknown[] => (Array.isArray(splat) ? splat : []);

/** Takes back each field that the argument which it came from no longer has. */
function followArgument({ fields }: Repairs, before: Info, after: Info, isNewSplat: boolean): void {
  if (!fields) return;
  const { keys, replaced, at } = fields;
  const [was, is] = [before, after].map((info) => Object(listOf(info[SPLAT])[at]) as Fields);
  const earlier = holdersIn(before);
  for (const key of keys) {
    // One that is not in the splat was never seen by a format that scrubs there.
    if (at < 0 ? !isNewSplat : isSame(was[key], read(is, key))) continue;
    const source = earlier.find((one) => Object.hasOwn(one, key));
    const holder = holdersIn(after).find((one) => Object.hasOwn(one, key));
    if (!source || !holder) continue;
    const value = read(holder, key);
    if (!isSame(value, source[key]) || isSame(value, read(is, key))) continue;
    if (Object.hasOwn(replaced, key)) Reflect.set(holder, key, replaced[key]);
    else Reflect.deleteProperty(holder, key);
  }
}

/** Runs `change`, which is the program's. Whatever that scrubs, no repair shows. */
export function obeying<Result>(
  repairs: Repairs,
  info: Info,
  limits: Limits,
  change: () => Result,
): Result {
  const [before, splat, text] = [remember(info, repairs, limits), info[SPLAT], info[MESSAGE]];
  const result = change();
  if (!isObject(result)) return result;
  const after = result as object as Info;
  const { yieldsToScrubbing } = repairs;
  // A new object with no symbols was built from the fields, with no thought of the splat.
  const isRebuilt = after !== info && !(SPLAT in after) && !(yieldsToScrubbing && LEVEL in after);
  // A chain of logform's own has filled the arguments in, and printed them.
  const isFilled =
    after[SPLAT] === splat &&
    after[MESSAGE] !== text &&
    listOf(splat).length < listOf(before[SPLAT]).length;
  let hasLostError = false;
  if (!isRebuilt && !isFilled) {
    followArgument(repairs, before, after, after[SPLAT] !== splat);
    const left = listOf(after[SPLAT]).filter(isError);
    hasLostError = listOf(before[SPLAT]).some(
      (one) =>
        isError(one) &&
        !left.some(({ message, stack }) => message === one.message && stack === one.stack),
    );
  }
  if (yieldsToScrubbing) {
    if (isScrubbed(before, after, repairs) || hasLostError) withdrawErrors(after, repairs);
  } else if (hasLostError && after[SPLAT] !== splat) withdraw(after, repairs.errors);
  return result;
}
