import { ConfigError, firstStep } from '../../validation/config-error';
import { quote } from '../../validation/suggest';
import { define } from '../../values/properties';
import { refuse } from '../read/problems';

/** A fault in a file's text, found before there are keys to name. */
export class LineError extends ConfigError {
  constructor(
    readonly line: number,
    problem: string,
  ) {
    super('', problem);
  }
}

/** Where each key of a parsed object or list stands in its file. */
const places = new WeakMap<object, Map<string, number>>();

/** Sets a key, `__proto__` like any other, and remembers its line. */
export function put(holder: object, key: string | number, value: unknown, line: number): void {
  const lines = places.get(holder) ?? new Map<string, number>();
  places.set(holder, lines.set(String(key), line));
  define(holder, key, value);
}

export function refuseRepeat(key: string, line: number): void {
  refuse(new LineError(line, `${quote(key)} is there twice. Keep one.`));
}

/** The line of the deepest key that exists on the way to `path`. */
export function lineOf(holder: unknown, path: string): number | undefined {
  const lines = places.get(holder as object) ?? new Map<string, number>();
  const stepOf = (key: string): string => (Array.isArray(holder) ? `[${key}]` : key);
  const keys = new Map([...lines.keys()].map((one) => [stepOf(one), one]));
  const step = firstStep([...keys.keys()], path);
  const key = step === undefined ? undefined : keys.get(step);
  if (key === undefined) return lines.has('') ? lineOf(Object(holder)[''], path) : undefined;
  const rest = path.slice(stepOf(key).length).replace(/^\./, '');
  return (rest === '' ? undefined : lineOf(Object(holder)[key], rest)) ?? lines.get(key);
}

export function countLines(text: string): number {
  return text.split('\n').length;
}

export function keyLine(holder: object, key: string): number {
  return places.get(holder)?.get(key) ?? 1;
}
