import { ConfigError } from '../../validation/config-error';
import { quote } from '../../validation/suggest';

/** `$$` is matched so that it is passed over: in a `$` template it is a dollar sign. */
const VARIABLE = /\$\$|\$\{env:([A-Za-z_]\w*)(?:(?::-((?:[^{}]|\{[^{}]*\})*))?(\}))?/g;
/** A shorter value would be found in any sentence. */
const SHORTEST_SECRET = 4;

interface Expansion {
  path: string;
  written: string;
  text: string;
  /** The variables' values, by name. */
  values: Map<string, string>;
}

/** Where a list stands in place of a table, an error's path has `.0` for `[0]`. */
function isWithin(path: string, outer: string): boolean {
  const dotted = (one: string): string => `${one.replace(/\[(\d+)\]/g, '.$1')}.`;
  return dotted(path).startsWith(dotted(outer));
}

function fill(text: string, path: string, values: Map<string, string>): string {
  return text.replace(VARIABLE, (match, name?: string, fallback?: string, end?: string) => {
    if (name === undefined) return match;
    if (!end) throw new ConfigError(path, `write \${env:${name}} or \${env:${name}:-default}.`);
    const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (!value && fallback !== undefined) return fill(fallback, path, values);
    if (value === undefined) {
      const advice = `Set it, or give a default, as in \${env:${name}:-default}.`;
      throw new ConfigError(path, `the environment variable ${name} is not set. ${advice}`);
    }
    values.set(name, value);
    return value;
  });
}

/** Fills in `${env:NAME}`, and remembers where, so that no message shows what came from there. */
export class Secrets {
  private readonly expansions: Expansion[] = [];

  expand(written: string, path: string): string {
    if (!written.includes('${env:')) return written;
    const values = new Map<string, string>();
    const text = fill(written, path, values);
    if (values.size > 0) this.expansions.push({ path, written, text, values });
    return text;
  }

  /** A value from somewhere below `path`, as the config has it. */
  asWritten(value: string, path: string): string {
    const isIt = (one: Expansion): boolean =>
      isWithin(one.path, path) && one.text.trim() === value.trim();
    return this.expansions.find(isIt)?.written ?? value;
  }

  /** Runs `action`, and takes the environment's values out of a ConfigError that it throws. */
  guard<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof ConfigError ? this.hiddenFrom(error) : error;
    }
  }

  hiddenFrom(error: ConfigError): ConfigError {
    const { path, echo } = error;
    if (echo === undefined) return error;
    let { problem } = error;
    for (const { path: place, written, text, values } of this.expansions) {
      if (!isWithin(place, path) && !isWithin(path, place)) continue;
      if (text.includes(echo)) problem = problem.replaceAll(quote(echo), () => quote(written));
      // The message of a class of the program's is about the whole entry, and may hold any of its values.
      for (const [name, value] of place === path ? [] : values) {
        if (value.length >= SHORTEST_SECRET) problem = problem.split(value).join(`\${env:${name}}`);
      }
    }
    return new ConfigError(path, problem);
  }
}
