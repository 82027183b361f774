import { isPlain } from '../../values/kinds';
import { ConfigError } from '../../validation/config-error';
import { type OptionSet, defineOptions } from '../../validation/options';
import type { Rule, Rules } from '../../validation/rules';
import { soundOptions, useOptions } from './all-errors';
import { isCollecting, refuse, rewording } from './problems';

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

/**
 * Checks an entry, whose keys may be in any spelling, and passes it to `use` in camelCase.
 * Errors, those of `use` too, name the key as it was written. While errors are collected, `use`
 * also gets the keys that were meant to be there, but could not be read.
 */
export function readEntry<T, Result>(
  entry: unknown,
  shape: Shape<T>,
  use: (options: T, lost: ReadonlySet<string>) => Result,
): Result {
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
    if (earlier) refuse(new ConfigError(written, `means the same as ${earlier}. Keep one.`));
    else spellings.set(key, written);
  }
  const options = Object.fromEntries([...spellings].map(([key, written]) => [key, given[written]]));
  const respell = ({ path, problem }: ConfigError): ConfigError =>
    new ConfigError(
      path.replace(/^[^.[]+/, (key) => spellings.get(key) ?? key),
      problem,
    );
  return rewording(respell, () => {
    const lost = new Set<string>();
    const checked = isCollecting() ? soundOptions(options, shape, lost) : shape.parse(options);
    return useOptions(checked as object, (sound) => use(sound as T, lost), lost);
  });
}
