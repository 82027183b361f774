import { ConfigError } from '../../validation/config-error';
import { quote } from '../../validation/suggest';

/** `$$` is matched so that it is passed over: in a `$` template it is a dollar sign. */
const VARIABLE = /\$\$|\$\{env:([A-Za-z_]\w*)(?:(?::-((?:[^{}]|\{[^{}]*\})*))?(\}))?/g;
const QUOTED = /"(?:[^"\\]|\\.)*"/;
/** A shorter value would be found in any sentence. */
const SHORTEST_SECRET = 4;

interface Expansion {
  path: string;
  written: string;
  text: string;
  /** The variables' values, by name. */
  values: Map<string, string>;
}

function isWithin(path: string, outer: string): boolean {
  return path === outer || path.startsWith(`${outer}.`) || path.startsWith(`${outer}[`);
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
    const { path, problem } = error;
    // A rule's own message never repeats the value.
    if (problem.startsWith('must ')) return error;
    let shown = problem;
    for (const { path: place, written, text, values } of this.expansions) {
      if (!isWithin(place, path) && !isWithin(path, place)) continue;
      // huelog quotes the user's text first, perhaps only a part of it.
      shown = shown.replace(QUOTED, (quoted) => {
        const part = quoted.slice(1, -1).replace(/…$/, '').toLowerCase();
        return JSON.stringify(text).toLowerCase().includes(part) ? quote(written) : quoted;
      });
      if (place === path) continue;
      // The program's own classes say what they like.
      for (const [name, value] of values) {
        if (value.length >= SHORTEST_SECRET) shown = shown.split(value).join(`\${env:${name}}`);
      }
    }
    return new ConfigError(path, shown);
  }
}
