import type { ErrorParts } from '../../values/error-parts';
import { SUPPRESSED_KEYS, partsOf } from '../../values/errors';
import { isError } from '../../values/kinds';
import { TOO_LARGE } from '../../values/limits';
import { read } from '../../values/properties';
import { httpPlace } from '../../values/redaction';
import type { Secrets } from '../../values/secrets/secrets';
import { TONES } from './tones';

/** What prints an error's texts and values, and keeps the entry within its limits. */
interface Printer {
  readonly isFull: boolean;
  readonly secrets: Secrets;
  paint(text: string, tone: string): string;
  text(text: string, tone: string, indent: string): string;
  searched(text: string): string;
  pair(key: string, value: unknown, holder: object, indent: string): string;
  value(value: unknown, indent: string): string;
  inside(object: object, indent: string, print: () => string): string;
}

const FOREIGN_FRAME =
  /[\\/]node_modules[\\/]|[( ]node:|\(<anonymous>\)$|\(native\)$|\(index \d+\)$/;

/** The lines of a stack other than its head, which repeats the type and the message. */
function framesOf({ stack = '', message }: ErrorParts, printer: Printer): string[] {
  const head = message === '' ? -1 : stack.indexOf(`: ${message}`);
  // A syntax error's stack begins with the source line.
  const before = head < 0 ? '' : stack.slice(0, stack.lastIndexOf('\n', head) + 1);
  const after =
    head < 0
      ? stack.slice(Math.max(0, stack.search(/\n|$/)))
      : stack.slice(head + message.length + 2);
  return printer
    .searched(before + after)
    .split('\n')
    .map((line) => line.replace(/^ {4}(?=at )/, ''))
    .filter((line) => line.trim() !== '');
}

/** Where a run of frames that the parent error has shown begins, and how long it is. */
function sharedRun(frames: string[], shown: string[]): [start: number, length: number] {
  const places = new Map(shown.map((frame, index) => [frame, index] as const).reverse());
  for (let start = 1; start < frames.length; start++) {
    const place = places.get(frames[start]) ?? shown.length;
    let length = 0;
    while (place + length < shown.length && frames[start + length] === shown[place + length])
      length++;
    if (length > 1) return [start, length];
  }
  return [frames.length, 0];
}

/** An error on several lines: type, message and properties, its frames, its members, its cause. */
export function errorText(
  printer: Printer,
  error: Error,
  indent: string,
  parentFrames: string[] = [],
): string {
  const parts = partsOf(error, httpPlace(printer.secrets));
  const inner = `${indent}  `;
  const newLine = (start: string): string => printer.paint(`\n${start}`, '');
  const frames = framesOf(parts, printer);
  const related = (value: unknown, start: string): string =>
    isError(value)
      ? printer.inside(value, start, () => errorText(printer, value, start, frames))
      : printer.value(value, start);

  let text = printer.text(parts.type, TONES.error, inner);
  if (parts.message !== '') text += printer.text(`: ${printer.searched(parts.message)}`, '', inner);
  const own = Object.keys(parts.properties);
  const below = own.filter(
    (key) => parts.type === 'SuppressedError' && SUPPRESSED_KEYS.includes(key),
  );
  for (const key of own.filter((one) => !below.includes(one))) {
    if (printer.isFull) return `${text} ${TOO_LARGE}`;
    text += ` ${printer.pair(key, parts.properties[key], parts.properties, inner)}`;
  }
  const [start, length] = sharedRun(frames, parentFrames);
  const lines =
    length === 0 ? frames : frames.toSpliced(start, length, `... ${length} frames as above`);
  for (const [index, line] of lines.entries()) {
    if (printer.isFull) return `${text} ${TOO_LARGE}`;
    const isFaint = index === start || FOREIGN_FRAME.test(line);
    text += newLine(`${inner}  `) + printer.text(line, isFaint ? TONES.faint : '', inner);
  }
  for (let index = 0; parts.errors && index < parts.errors.length; index++) {
    if (printer.isFull) return `${text} ${TOO_LARGE}`;
    text += newLine(`${inner}[${index}] `) + related(read(parts.errors, index), inner);
  }
  for (const key of below)
    text += newLine(`${inner}${key}=`) + related(parts.properties[key], inner);
  if (parts.cause !== undefined)
    text += newLine(`${indent}Caused by: `) + related(parts.cause, indent);
  return text;
}
