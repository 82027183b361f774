import { ConfigError } from '../../validation/config-error';
import { defineOptions } from '../../validation/options';
import { suggest } from '../../validation/suggest';

/** The options of `format.ndjson`. */
export interface NdjsonOptions {
  /** Other names for the four keys that a line begins with, as in `{ level: 'severity' }`. */
  keys?: { timestamp?: string; level?: string; logger?: string; message?: string };
  /** What to write for a level, from its name and its number (`warn` is 30). With undefined, the name. */
  level?: (name: string, number: number) => string | number | undefined;
}

export type KeyNames = Required<NonNullable<NdjsonOptions['keys']>>;

const USUAL: KeyNames = {
  timestamp: 'timestamp',
  level: 'level',
  logger: 'logger',
  message: 'message',
};

/** @internal */
export const ndjsonOptions = defineOptions<NdjsonOptions>(({ v, name, callable }) => {
  const usual = Object.keys(USUAL);
  const mustBeKeys = 'must be an object of new names, such as { level: "severity" }.';
  return {
    keys: v.strictObject(Object.fromEntries(usual.map((key) => [key, v.nullish(name)])), (issue) =>
      issue.expected === 'never'
        ? `is no key of the line. ${suggest(String(issue.input), usual)}`
        : mustBeKeys,
    ),
    level: callable,
  };
});

/** The name of each key, or a ConfigError if a line could then hold one twice. */
export function keyNames(keys: NdjsonOptions['keys'] = {}): KeyNames {
  const names = { ...USUAL };
  const all = Object.keys(USUAL) as (keyof KeyNames)[];
  for (const key of all) names[key] = keys[key] ?? key;
  const owners = new Map<string, keyof KeyNames>();
  for (const key of all) {
    // Fields of these names get underscores in front, so `x` and `_x` could end up alike.
    const stem = names[key].replace(/^_+/, '');
    const earlier = owners.get(stem);
    if (earlier) {
      const [renamed, other] = names[key] === key ? [earlier, key] : [key, earlier];
      throw new ConfigError(
        `keys.${renamed}`,
        `clashes with the key of the ${other}. Give one of them another name.`,
      );
    }
    owners.set(stem, key);
  }
  return names;
}
