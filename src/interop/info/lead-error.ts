import { SPLAT } from 'triple-beam';
import type { Info } from '../../record/record';
import { isError, isObject } from '../../values/kinds';
import type { Limits } from '../../values/limits';
import { copyInfo } from './copy';
import { type Repairs, withdrawErrors } from './repairs';
import { says } from './scrubbing';

// After `error(err, fields)` formats get the Error's text as the message, which is what most can
// scrub. One that looks for winston's Error there would pass the text by, and so gets the Error.

/** Whether a function of the program's is to get this Error in place of its text. */
export type WantsError = (error: Error, info: Info) => boolean;

const ASKS_FOR_ERROR = /\bmessage\s+instanceof\s+Error\b/;

/** Only a format's source tells. A wider search would take the text from formats that scrub it. */
export const testsMessage = (transform: object): boolean => ASKS_FOR_ERROR.test(String(transform));

type Replacer = (key: string, value: unknown) => unknown;

/** For a replacer of JSON, which can be asked: whether it would hide the Error's text. */
export function hiddenBy(replacer: Replacer): WantsError {
  return (error, info) => {
    const shown = replacer.call(info, 'message', error);
    if (shown === error || says(shown, error.message)) return false;
    return !isObject(shown) || !Object.values(shown).some((part) => says(part, error.message));
  };
}

/**
 * The info of `error(err, fields)` is an Error, where winston's is plain. A replacer that picks an
 * Error's parts would drop its level and fields. For such a one, this gives winston's info.
 */
export function unlessReplaced(
  info: Info,
  replacer: Replacer,
  repairs: Repairs,
  limits: Limits,
): Info {
  if (!repairs.yieldsToScrubbing || !isError(info) || !(SPLAT in info)) return info;
  // With an Error as its message, it is none that a replacer could expect.
  const isLed = isError(info.message);
  if (!isLed && 'level' in Object(replacer.call({ '': info }, '', info))) return info;
  const plain: Info = { ...copyInfo(info, limits) };
  withdrawErrors(plain, repairs.copy());
  const { error } = repairs.lead ?? {};
  if (!error) return plain;
  if (isLed || error.message === plain.message) plain.message = error;
  // A format has put the Error's text where the replacer would not find it.
  const isExposed = Object.values(plain).some((value) => says(value, error.message));
  return isExposed && !isLed ? info : plain;
}

/** Runs a function of the program's on the info, with the Error as the message if it `wants` that. */
export function withLeadError(
  repairs: Repairs,
  info: Info,
  wants: WantsError,
  run: () => Info | boolean,
): Info | boolean {
  const error = repairs.yieldsToScrubbing ? repairs.lead?.error : undefined;
  if (!error || error.message !== info.message || !wants(error, info)) return run();
  info.message = error;
  const result = run();
  if (isObject(result) && result.message === error) result.message = error.message;
  return result;
}
