import path from 'node:path';
import { ConfigError } from '../../validation/config-error';
import { Abandoned, UNREAD, collectProblems, rewording } from '../read/problems';
import { parseIniConfig } from './ini-layout';
import { parseJson } from './json';
import { LineError, lineOf } from './places';
import { readText } from './text';
import { parseYaml } from './yaml';

type Syntax = 'json' | 'yaml' | 'ini';

/** `logging.conf` may hold any of the three, so the first line that says something decides. */
function syntaxOf(file: string, text: string): Syntax {
  const extension = path.extname(file).toLowerCase();
  if (/^\.([cm]?[jt]s|py|toml)$/.test(extension)) {
    const advice = 'Write JSON, YAML or INI, or load it yourself and call dictConfig().';
    throw new ConfigError('', `a ${extension} file is not read. ${advice}`);
  }
  if (/^\.jsonc?$/.test(extension)) return 'json';
  if (/^\.ya?ml$/.test(extension)) return 'yaml';
  const first = text
    .split('\n')
    .find((line) => /^\s*[^\s#;]/.test(line))
    ?.trim()[0];
  if (extension === '.ini' || first === '[') return 'ini';
  return first === '{' || first === '/' ? 'json' : 'yaml';
}

/** A config file. Its errors begin with its name and the line, as a compiler's do. */
export class ConfigFile {
  /** Absolute, since the working directory may change while the file is watched. */
  readonly path: string;
  private readonly lines = new WeakMap<ConfigError, number>();

  constructor(
    private readonly name: string,
    private readonly defaults: Record<string, string | number> = {},
  ) {
    this.path = path.resolve(name);
  }

  read(): string {
    return this.placeErrors(undefined, () => readText(this.path));
  }

  /** Parses the file's text, and passes on the dict that it stands for. */
  use<T>(text: string, action: (config: unknown) => T): T {
    const config = this.placeErrors(undefined, () => this.parse(text));
    return this.placeErrors(config, () => action(config));
  }

  /** Like `use`, but reads on after an error. Returns a message for each, from the top of the file down. */
  errorsIn(text: string, action: (config: unknown) => unknown): string[] {
    const { errors, isCut } = collectProblems(() => this.use(text, action));
    const lineAt = (error: ConfigError): number => this.lines.get(error) ?? 0;
    const sorted = errors.sort((one, other) => lineAt(one) - lineAt(other));
    // One slip in the syntax can look like several.
    const isEcho = (error: ConfigError, index: number): boolean =>
      index > 0 &&
      [error, sorted[index - 1]].every(
        (one) => lineAt(one) === lineAt(error) && one.problem.startsWith('is not valid'),
      );
    const messages = [
      ...new Set(
        sorted.filter((error, index) => !isEcho(error, index)).map(({ message }) => message),
      ),
    ];
    return isCut ? [...messages, `${this.name}: has more errors. Fix these first.`] : messages;
  }

  private parse(text: string): unknown {
    const syntax = syntaxOf(this.path, text);
    let config: unknown;
    if (syntax === 'json') config = parseJson(text);
    else if (syntax === 'yaml') config = parseYaml(text);
    else if (text.trim() !== '') {
      const defaults = { here: path.dirname(this.path), __file__: this.path, ...this.defaults };
      config = parseIniConfig(text, defaults);
    }
    if (config === UNREAD) throw new Abandoned();
    if (config == null) throw new ConfigError('', 'is empty.');
    return config;
  }

  private placeErrors<T>(config: unknown, action: () => T): T {
    const place = (error: ConfigError): ConfigError => {
      const line = error instanceof LineError ? error.line : lineOf(config, error.path);
      const placed = new ConfigError(error.path, error.problem);
      placed.message = `${this.name}${line ? `:${line}` : ''}: ${placed.message}`;
      // The stack, which is what Node prints, begins with the message as it was.
      Error.captureStackTrace(placed, place);
      this.lines.set(placed, line ?? 0);
      return placed;
    };
    return rewording(place, action);
  }
}
