import { ConfigError, at, joinPath } from './config-error';
import { type Rule, type Rules, rules } from './rules';
import { suggest } from './suggest';
import { type BaseIssue, safeParse } from './valibot';

/** The options that one thing takes. It checks them, and is the source of the JSON Schema. */
export interface OptionSet<T> {
  /** The rule for each option. */
  entries(): Record<keyof T & string, Rule>;
  /** The options that must be given, each with an example value. */
  readonly required: Partial<Record<keyof T & string, string>>;
  /**
   * Returns a checked copy, without the options that are undefined or null. With `tolerate`, as
   * winston's programs need, unknown keys are passed over and a bad value goes to that function.
   */
  parse(input: unknown, tolerate?: (error: ConfigError) => void): T;
}

function errorFrom({ path, message }: BaseIssue<unknown>, outer = ''): ConfigError {
  const steps = (path ?? []).map(({ key }) => (typeof key === 'number' ? `[${key}]` : String(key)));
  return new ConfigError(steps.reduce(joinPath, outer), message);
}

/** Returns `value` as `rule` reads it, or throws a ConfigError. */
export function check(rule: Rule, value: unknown): unknown {
  const result = safeParse(rule, value, { abortEarly: true });
  if (result.success) return result.output;
  throw errorFrom(result.issues[0]);
}

/** Like `check`, but returns an error for each bad part of the value at `path`. */
export function checkAll(
  rule: Rule,
  value: unknown,
  path: string,
): { output: unknown; errors: ConfigError[] } {
  const { output, issues = [] } = safeParse(rule, value, { abortPipeEarly: true });
  return { output, errors: issues.map((issue) => errorFrom(issue, path)) };
}

export function missingOption(key: string, example: unknown): ConfigError {
  return new ConfigError(key, `is missing. Add it, as in ${key}: ${String(example)}.`);
}

/** A plain copy of options, with those that they inherit, as from a class's getters. winston reads these too. */
export function withInherited(input: object, entries: () => object): Record<string, unknown> {
  const options: Record<string, unknown> = { ...input };
  // A literal inherits none, and then the rules need not be built.
  const isLiteral = !Object.getPrototypeOf(Object.getPrototypeOf(input) ?? Object.prototype);
  if (!isLiteral)
    for (const key of Object.keys(entries()))
      if (!Object.hasOwn(options, key)) options[key] = Reflect.get(input, key);
  return options;
}

export function defineOptions<T extends object>(
  build: (rules: Rules) => Record<keyof T & string, Rule>,
  required: OptionSet<T>['required'] = {},
): OptionSet<T> {
  let built: Record<string, Rule> | undefined;
  const entries = (): Record<string, Rule> => (built ??= build(rules()));

  function parse(input: unknown = {}, tolerate?: (error: ConfigError) => void): T {
    if (typeof input !== 'object' || input === null || Array.isArray(input)) {
      const some = Object.keys(entries()).slice(0, 3).join(', ');
      throw new ConfigError('', `must be an object of options, such as { ${some} }.`);
    }
    const options: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(tolerate ? withInherited(input, entries) : input)) {
      // Only here, so that a logger with no options builds no rules.
      const known = entries();
      if (!Object.hasOwn(known, key)) {
        if (tolerate) continue;
        throw new ConfigError(key, `unknown option. ${suggest(key, Object.keys(known))}`);
      }
      try {
        if (value != null) options[key] = at(key, () => check(known[key], value));
      } catch (error) {
        if (!tolerate || !(error instanceof ConfigError)) throw error;
        tolerate(error);
      }
    }
    for (const [key, example] of Object.entries(required)) {
      if (options[key] === undefined) throw missingOption(key, example);
    }
    return options as T;
  }

  return { entries, required, parse };
}

/** Without the keys that are undefined, so that spreading it overrides no default. */
export function defined<T extends object>(options: T): Partial<T> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given) as Partial<T>;
}
