import { isObject, isVerbatim } from '../values/kinds';

const LETTERS = 'sdifjoO';
/** A letter, a digit, or a percent sign that begins neither a placeholder nor `%%`. */
const RUN_ON = String.raw`[\p{L}\p{N}]|%(?![sdifjoO%])`;
/** Made on first use: V8 looks up a literal's Unicode classes as it reads the file, which is slow. */
let runOn: RegExp | undefined;

/** What winston takes for a placeholder. */
export const TOKENS = /%[scdjifoO%]/;

const ALL_TOKENS = new RegExp(TOKENS, 'g');

/** The letters of those that logform's `splat()` gives an argument. */
export function slotsIn(text: string): string[] {
  return (text.match(ALL_TOKENS) ?? []).map((token) => token[1]).filter((letter) => letter !== '%');
}

/** Where each placeholder of a message begins. */
export function placeholdersIn(text: string): number[] {
  const places: number[] = [];
  for (let at = text.indexOf('%'); at >= 0 && at + 1 < text.length; at = text.indexOf('%', at + 2))
    if (LETTERS.includes(text[at + 1])) places.push(at);
  return places;
}

/** The letters of a message's placeholders, in order. */
export function lettersIn(text: string): string {
  return placeholdersIn(text)
    .map((at) => text[at + 1])
    .join('');
}

/** Whether the text runs straight on from the placeholder at `at`, as in `LIKE '%smith%'` or `%dms`. */
export function runsOn(text: string, at: number): boolean {
  runOn ??= new RegExp(RUN_ON, 'uy');
  runOn.lastIndex = at + 2;
  return runOn.test(text);
}

/** Whether a value is more than a number or a text. The result of `raw()` is text. */
export function isCompound(value: unknown): boolean {
  return typeof value === 'function' || (isObject(value) && !isVerbatim(value));
}

/** Whether the `%` at `at` takes this value. One that the text runs on from takes only a primitive. */
export function takes(text: string, at: number, value: unknown): boolean {
  return LETTERS.includes(text[at + 1]) && !(isCompound(value) && runsOn(text, at));
}
