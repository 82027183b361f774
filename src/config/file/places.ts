import { ConfigError } from '../../validation/config-error';
import { quote } from '../../validation/suggest';
import { define } from '../../values/properties';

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

export function noteLine(holder: object, key: string | number, line: number): void {
  places.set(holder, (places.get(holder) ?? new Map<string, number>()).set(String(key), line));
}

/** Sets a key, `__proto__` like any other, and remembers its line. */
export function put(holder: object, key: string | number, value: unknown, line: number): void {
  noteLine(holder, key, line);
  define(holder, key, value);
}

export function repeated(key: string, line: number): LineError {
  return new LineError(line, `${quote(key)} is there twice. Keep one.`);
}

/** The one of `steps` that `path` begins with. The longest, because a logger's name has dots in it. */
function firstStep(steps: readonly string[], path: string): string | undefined {
  return steps
    .filter((step) => path.startsWith(step) && '.['.includes(path.charAt(step.length)))
    .sort((one, other) => other.length - one.length)[0];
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
