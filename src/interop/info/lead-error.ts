import type { Info } from '../../record/record';
import { isObject } from '../../values/kinds';
import type { Repairs } from './repairs';
import { says } from './scrubbing';

// After `error(err, fields)` formats get the Error's text as the message, which is what most can
// scrub. One that looks for winston's Error there would pass the text by, and so gets the Error.

/** Whether a function of the program's is to get this Error in place of its text. */
export type WantsError = (error: Error, info: Info) => boolean;

/** The names that a function gives the message, as in `m = info.message` and `{ message: m }`. */
const ALIAS = /(?<![\w$])([\w$]+)\s*=\s*[\w$]+\??\.message\b|\bmessage\s*:\s*([\w$]+)\s*[,}=]/g;
/** What it tests for an Error, as in `m instanceof DbError` and `isError(info.message)`. */
const TESTED =
  /(?<![\w$])([\w$]+)\s+instanceof\s+[\w$.]*Error\b|\bis\w*Err\w*\)?\((?:[\w$]+\??\.)?([\w$]+)\)/g;

const namesIn = (source: string, pattern: RegExp): string[] =>
  [...source.matchAll(pattern)].map(([, first, second]) => first ?? second);

const known = new WeakMap<object, boolean>();

/** Whether a function tests the message for an Error. Only its source tells: a trial run could have effects. */
export function testsMessage(program: object): boolean {
  let isTested = known.get(program);
  if (isTested === undefined) {
    const source = Function.prototype.toString.call(program);
    const names = ['message', ...namesIn(source, ALIAS)];
    known.set(program, (isTested = namesIn(source, TESTED).some((name) => names.includes(name))));
  }
  return isTested;
}

/** For a replacer of JSON, which can be asked: whether it would hide the Error's text. */
export function hiddenBy(replacer: (key: string, value: unknown) => unknown): WantsError {
  return (error, info) => {
    const shown = replacer.call(info, 'message', error);
    if (shown === error || says(shown, error.message)) return false;
    return !isObject(shown) || !Object.values(shown).some((part) => says(part, error.message));
  };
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
