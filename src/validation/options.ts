import { ConfigError, joinPath } from './config-error';
import { type Rule, type Rules, rules } from './rules';
import { suggest } from './suggest';
import { type BaseIssue, safeParse } from './valibot';

/** The options that one thing takes. It checks them, and is the source of the JSON Schema. */
export interface OptionSet<T> {
  /** The rule for each option. */
  entries(): Record<keyof T & string, Rule>;
  /** The options that must be given, each with an example value. */
  readonly required: Partial<Record<keyof T & string, string>>;
  /** The options that are sound, without those that are undefined or null, and an error for each other. */
  read(input: object): { options: T; errors: ConfigError[] };
  /**
   * Like `read`, but throws the first error. With `tolerate`, as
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
  /** An entry may be a getter that builds its rule. */
  const used: Record<string, Rule> = {};

  function read(input: object): { options: T; errors: ConfigError[] } {
    const options: Record<string, unknown> = {};
    const errors: ConfigError[] = [];
    for (const [key, value] of Object.entries(input)) {
      // Only here, so that a logger with no options builds no rules.
      const known = entries();
      if (!Object.hasOwn(known, key)) {
        errors.push(new ConfigError(key, `unknown option. ${suggest(key, Object.keys(known))}`));
      } else if (value != null) {
        const result = safeParse((used[key] ??= known[key]), value, { abortEarly: true });
        if (result.success) options[key] = result.output;
        else errors.push(errorFrom(result.issues[0], key));
      }
    }
    // An option that seems to be missing may be one of the bad ones.
    return { options: options as T, errors: errors.length > 0 ? errors : missingFrom(options) };
  }

  function missingFrom(options: object): ConfigError[] {
    return Object.entries(required)
      .filter(([key]) => !Object.hasOwn(options, key))
      .map(
        ([key, example]) =>
          new ConfigError(key, `is missing. Add it, as in ${key}: ${String(example)}.`),
      );
  }

  function parse(input: unknown = {}, tolerate?: (error: ConfigError) => void): T {
    if (typeof input !== 'object' || input === null || Array.isArray(input)) {
      const some = Object.keys(entries()).slice(0, 3).join(', ');
      throw new ConfigError('', `must be an object of options, such as { ${some} }.`);
    }
    const { options, errors } = read(tolerate ? knownOf(withInherited(input, entries)) : input);
    const [fatal] = tolerate ? missingFrom(options) : errors;
    if (fatal) throw fatal;
    for (const error of errors) tolerate?.(error);
    return options;
  }

  function knownOf(input: object): object {
    return Object.fromEntries(
      Object.entries(input).filter(([key]) => Object.hasOwn(entries(), key)),
    );
  }

  return { entries, required, read, parse };
}

/** Without the keys that are undefined, so that spreading it overrides no default. */
export function defined<T extends object>(options: T): Partial<T> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given) as Partial<T>;
}
