import { isPlain } from '../../values/kinds';
import { ConfigError } from '../../validation/config-error';
import { type OptionSet, defineOptions } from '../../validation/options';
import type { Rule, Rules } from '../../validation/rules';
import { type Problems, orThrow } from './problems';

/** One object of a config, with its keys not yet checked. */
export type Entry = Record<string, unknown>;

/** The keys that one kind of entry takes. It checks them, and is the source of the JSON Schema. */
export interface Shape<T = Entry> extends OptionSet<T> {
  /** Other names for keys, as `fmt` is for `format`. */
  readonly aliases: Readonly<Record<string, string>>;
  /** Keys that mean nothing, here as in Python. */
  readonly passedOver: readonly string[];
}

/** JSON has no comments, so configs for Python hold their notes in keys that it does not read. */
export const NOTES = ['description', 'comment', '_comment', '__comment', '__comment__'];

export function defineShape<T extends object = Entry>(
  build: (rules: Rules) => Record<keyof T & string, Rule>,
  {
    required,
    aliases = {},
    passedOver = [],
  }: Partial<Pick<Shape<T>, 'required' | 'aliases' | 'passedOver'>> = {},
): Shape<T> {
  return { ...defineOptions<T>(build, required), aliases, passedOver };
}

/** What `maxBytes`, `max_bytes` and an INI file's `maxbytes` have in common. */
export function fold(key: string): string {
  return key.replace(/[-_]/g, '').toLowerCase();
}

export function requireEntry(value: unknown): Entry {
  if (!isPlain(value)) throw new ConfigError('', 'must be an object of options.');
  return value;
}

/** An entry's keys in camelCase, after each has been checked by itself. */
interface Checked<T> {
  /** Without the bad ones. */
  options: T;
  isSound: boolean;
  /** For further errors in the entry. It names each key as it was written. */
  problems: Problems;
}

/** Checks an entry, whose keys may be in any spelling. */
export function checkEntry<T>(entry: unknown, shape: Shape<T>, outer: Problems): Checked<T> {
  const known = new Map([
    ...Object.keys(shape.entries()).map((key) => [fold(key), key] as const),
    ...Object.entries(shape.aliases).map(([alias, key]) => [fold(alias), key] as const),
  ]);
  const given = requireEntry(entry);
  const spellings = new Map<string, string>();
  for (const written of Object.keys(given)) {
    if (given[written] === undefined || shape.passedOver.includes(written)) continue;
    const key = known.get(fold(written)) ?? written;
    const earlier = spellings.get(key);
    if (earlier) outer.add(new ConfigError(written, `means the same as ${earlier}. Keep one.`));
    else spellings.set(key, written);
  }
  const problems = outer.mapped((path) =>
    path.replace(/^[^.[]+/, (key) => spellings.get(key) ?? key),
  );
  const { options, errors } = shape.read(
    Object.fromEntries([...spellings].map(([key, written]) => [key, given[written]])),
  );
  for (const error of errors) problems.add(error);
  return { options, isSound: errors.length === 0, problems };
}

/** Passes an entry's options to `use`, if all are sound. */
export function readEntry<T, Result>(
  entry: unknown,
  shape: Shape<T>,
  outer: Problems,
  use: (options: T) => Result,
): Result | undefined {
  const { options, isSound, problems } = checkEntry(entry, shape, outer);
  return isSound ? problems.at('', () => use(options)) : undefined;
}

/** Passes a function's options to `use`, or throws the first error. */
export function useOptions<T, Result>(
  input: unknown,
  shape: Shape<T>,
  use: (options: T) => Result,
): Result {
  return orThrow((problems) => readEntry(input ?? {}, shape, problems, use));
}
