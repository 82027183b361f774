// Finds every error in one entry. Transports and formats stop at their first, so the value that
// they refuse is taken out, and they are asked again.
import { ConfigError, firstStep } from '../../validation/config-error';
import { type OptionSet, checkAll, missingOption } from '../../validation/options';
import type { Rule } from '../../validation/rules';
import { nearest, quote, suggest } from '../../validation/suggest';
import { isPlain } from '../../values/kinds';
import { Abandoned, isCollecting, refuse } from './problems';

type Options = Record<string, unknown>;

/** Options that are judged by others. Once one of those is lost, their errors prove nothing. */
const DEPENDENCIES = new Map(
  Object.entries({
    address: ['socktype'],
    atTime: ['when'],
    filename: ['dirname', 'stream'],
    format: ['style', 'secondaryLogColors', 'validate'],
    interval: ['when'],
    maxAge: ['when', 'maxsize', 'maxBytes'],
    maxSize: ['protocol', 'socktype'],
    tls: ['protocol', 'socktype'],
    to: ['toaddrs'],
    utc: ['when'],
  }),
);

/** Without these, a transport does not get as far as its other options. */
const STAND_INS = new Map(Object.entries({ filename: 'app.log', to: 'ops@example.com' }));

/** A rule names only the first unknown key of an object, so it is asked again without that. */
function refuseParts(rule: Rule, value: unknown, key: string, errors: ConfigError[]): void {
  const seen = new Set<string>();
  for (let [rest, fresh] = [value, errors]; fresh.length > 0;) {
    for (const error of fresh) {
      refuse(error);
      seen.add(error.path);
      rest = isPlain(rest) && without(rest, error.path.slice(key.length + 1), error.problem);
    }
    const next = isPlain(rest) ? checkAll(rule, rest, key).errors : [];
    fresh = next.filter(({ path }) => path !== key && !seen.has(path));
  }
}

/** The options that pass their own rules. `lost` gets the others, and those that a typo stands for. */
export function soundOptions(
  given: Options,
  shape: Pick<OptionSet<Options>, 'entries' | 'required'>,
  lost: Set<string>,
): Options {
  const known = shape.entries();
  const options: Options = {};
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(known, key)) {
      refuse(new ConfigError(key, `unknown option. ${suggest(key, Object.keys(known))}`));
      const meant = nearest(key, Object.keys(known));
      if (meant && given[meant] == null) lost.add(meant);
    } else if (value != null) {
      const { output, errors } = checkAll(known[key], value, key);
      refuseParts(known[key], value, key, errors);
      if (errors.length > 0) lost.add(key);
      else options[key] = output;
    }
  }
  for (const [key, example] of Object.entries(shape.required)) {
    if (options[key] !== undefined) continue;
    if (!lost.has(key)) refuse(missingOption(key, example));
    lost.add(key);
  }
  return options;
}

/** A copy of `value` without the part that the error at `path` is about. Undefined if that is all of it. */
function without(value: unknown, path: string, problem: string): unknown {
  if (Array.isArray(value)) {
    // An error in a list of names gives no index, but quotes the name.
    const named = (): number =>
      value.findIndex((item) => typeof item === 'string' && problem.includes(quote(item)));
    const index = Number(/^\[(\d+)\]/.exec(path)?.[1] ?? named());
    return index in value && value.length > 1 ? value.toSpliced(index, 1) : undefined;
  }
  const key = isPlain(value) ? firstStep(Object.keys(value), path) : undefined;
  if (key === undefined) return undefined;
  const { [key]: part, ...others } = value as Options;
  const rest = without(part, path.slice(key.length).replace(/^\./, ''), problem);
  return rest === undefined ? others : { ...(value as Options), [key]: rest };
}

/** Calls `use`. While errors are collected, it does so with ever fewer options, until none is refused. */
export function useOptions<T extends object, Result>(
  given: T,
  use: (options: T) => Result,
  lost = new Set<string>(),
): Result {
  if (!isCollecting()) return use(given);
  /** How many items each list has lost. Its errors come in order, so later indexes are short by that. */
  const removed = new Map<string, number>();
  const asWritten = (path: string): string =>
    path.replace(/^([^[]*)\[(\d+)\]/, (_match, list: string, index: string) => {
      const count = removed.get(list) ?? 0;
      removed.set(list, count + 1);
      return `${list}[${Number(index) + count}]`;
    });
  const standIns = new Set(STAND_INS.keys());
  for (let options = given as Options; ;) {
    try {
      return use(options as T);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      const { path, problem } = error;
      const [key] = path.split(/[.[]/, 1);
      const causes = [key, ...(DEPENDENCIES.get(key) ?? [])];
      if (!causes.some((one) => lost.has(one))) refuse(new ConfigError(asWritten(path), problem));
      if (Object.hasOwn(options, key)) options = without(options, path, problem) as Options;
      else if (standIns.delete(key)) options = { ...options, [key]: STAND_INS.get(key) };
      else throw new Abandoned();
      if (!Object.hasOwn(options, key)) lost.add(key);
    }
  }
}
