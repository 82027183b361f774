import { MESSAGE, SPLAT } from 'triple-beam';
import type { Info } from '../../record/record';
import { HIDDEN_PARTS } from '../../values/errors';
import { isError, isObject } from '../../values/kinds';
import type { Limits } from '../../values/limits';
import { read } from '../../values/properties';
import { isCopied } from '../../values/snapshot';
import { copyInfo } from './copy';
import { renderings } from './notes';
import { type Repairs, errorsIn, withdrawErrors } from './repairs';
import { says } from './scrubbing';
import { withoutSpelledColors } from './text';

// A program can also scrub as it prints, or scrub the finished line. That may pass over what the
// repairs have put there, so the line is then made again without them.

type Print<Result> = (info: Info) => Result;

const spelled = (text: string): string => JSON.stringify(text).slice(1, -1);

/** Whether errors are printed as data, and the message nowhere but within them. */
function hidesMessage(info: Info, line: string, repairs: Repairs): boolean {
  const { message } = info;
  // As data, a stack has its newlines escaped.
  if (!line.includes('\\n') || typeof message !== 'string') return false;
  let rest = line;
  for (const error of [repairs.parts ?? {}, ...errorsIn({ ...info }, repairs)]) {
    if (typeof error.stack !== 'string') continue;
    const head = `${spelled(error.stack.split('\n    at ')[0])}\\n`;
    if (!rest.includes(head)) continue;
    rest = rest.replace(head, '');
    if (typeof error.message === 'string') rest = rest.replace(`"${spelled(error.message)}"`, '');
  }
  return rest !== line && !says(rest, message) && !says(rest, spelled(message));
}

/** Whether the line has the message only within a stack or an error that winston would not give it. */
function quotesRepair(info: Info, line: string, { parts, errors = {} }: Repairs): boolean {
  const added = Object.values(errors).flat().filter(isError);
  // Without a splat the info is the Error, whose stack a format can read in winston too.
  const texts = [
    SPLAT in info && parts?.stack,
    ...added.flatMap((one) => [one.stack, one.message]),
  ];
  const rest = texts.reduce<string>(
    (left, text) => (typeof text === 'string' ? left.replace(text, '') : left),
    line,
  );
  return rest !== line && typeof info.message === 'string' && !says(rest, info.message);
}

/** The texts within a value, as JSON spells them, by their keys. */
function textsIn(value: unknown, texts: Map<string, string[]>, seen: Set<unknown>): void {
  if (!isCopied(value) || seen.has(value)) return;
  seen.add(value);
  const hidden = isError(value) ? HIDDEN_PARTS : [];
  for (const key of new Set([...Object.keys(value), ...hidden])) {
    const inner = read(value, key);
    if (typeof inner !== 'string') textsIn(inner, texts, seen);
    else if (!texts.get(key)?.push(spelled(inner))) texts.set(key, [spelled(inner)]);
  }
}

const PRINTED_TEXT = /"([\w$.@-]+)": ?"([^"\\]*(?:\\.[^"\\]*)*)"/g;

/** Whether a text of the info is missing from the line's JSON, and another stands under its key. */
function altersText({ level, timestamp, ...fields }: Info, line: string): boolean {
  const missing = new Map<string, string[]>();
  textsIn(fields, missing, new Set());
  const strangers: [key: string, text: string][] = [];
  for (const [, key, text] of line.matchAll(PRINTED_TEXT)) {
    const texts = missing.get(key) ?? [];
    const at = texts.indexOf(text);
    if (at >= 0) texts.splice(at, 1);
    else if (texts.length > 0) strangers.push([key, text]);
  }
  return strangers.some(([key, text]) => {
    const texts = missing.get(key) as string[];
    return (
      texts.length > 0 &&
      !texts.some((original) => says(withoutSpelledColors(text), withoutSpelledColors(original)))
    );
  });
}

/** The line that `print` makes of the info when its errors are as in winston. */
function unrepairedLine(
  info: Info,
  repairs: Repairs,
  limits: Limits,
  print: Print<unknown>,
): unknown {
  const kept = { ...repairs };
  try {
    const copy = copyInfo(info, limits);
    withdrawErrors(copy, repairs);
    const result = print(copy);
    return isObject(result) ? read(result, MESSAGE) : copy[MESSAGE];
  } finally {
    Object.assign(repairs, kept);
  }
}

const isAtRisk = (repairs: Repairs): boolean =>
  repairs.yieldsToScrubbing && repairs.hasErrors && !repairs.isWithdrawn;

/** Runs a stock format that prints, and notes how its line can be made again. */
export function notingLine<Result>(
  repairs: Repairs,
  info: Info,
  limits: Limits,
  print: Print<Result>,
): Result {
  if (!isAtRisk(repairs)) return print(info);
  const fields = Object.setPrototypeOf({ ...info }, Object.getPrototypeOf(info) as object) as Info;
  const { printed } = repairs;
  const result = print(info);
  repairs.printed = {
    text: String(info[MESSAGE]),
    unrepaired: (later) =>
      String(unrepairedLine(fields, Object.assign(later, { printed }), limits, print)),
  };
  return result;
}

/** Runs the program's `print`, and runs it again without the repairs if its line shows a scrub. */
export function obeyingLine<Result>(
  repairs: Repairs,
  info: Info,
  limits: Limits,
  print: Print<Result>,
): Result {
  const earlier = info[MESSAGE];
  const result = print(info);
  if (!isObject(result) || !isAtRisk(repairs)) return result;
  const after = result as object as Info;
  const line = after[MESSAGE];
  if (typeof line !== 'string' || line === earlier || renderings.get(after)?.text === line)
    return result;
  const isScrubbed = hidesMessage(after, line, repairs) || altersText(after, line);
  if (!isScrubbed && !quotesRepair(after, line, repairs)) return result;
  Reflect.set(after, MESSAGE, earlier);
  const unrepaired = unrepairedLine(after, repairs, limits, print);
  // `stack || message` scrubs nothing, which shows once there is no stack.
  const isHarmless = !isScrubbed && says(unrepaired, after.message as string);
  Reflect.set(after, MESSAGE, isHarmless ? line : unrepaired);
  return result;
}
