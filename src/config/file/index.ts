import path from 'node:path';
import { ConfigError } from '../../validation/config-error';
import { parseIniConfig } from './ini-layout';
import { parseJson } from './json';
import { LineError, lineOf } from './places';
import { readText } from './text';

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

  constructor(
    private readonly name: string,
    private readonly defaults: Record<string, string | number> = {},
  ) {
    this.path = path.resolve(name);
  }

  read(): string {
    return this.placingErrors(undefined, () => readText(this.path));
  }

  /** Parses the file's text, and passes on the dict that it stands for. */
  use<T>(text: string, action: (config: unknown) => T): T {
    const config = this.placingErrors(undefined, () => this.parse(text));
    return this.placingErrors(config, () => action(config));
  }

  /** The message for an error in `config`, which is this file's. */
  messageOf(error: ConfigError, config: unknown): string {
    const line = error instanceof LineError ? error.line : lineOf(config, error.path);
    return `${this.name}${line ? `:${line}` : ''}: ${error.message}`;
  }

  private parse(text: string): unknown {
    const syntax = syntaxOf(this.path, text);
    let config: unknown;
    if (syntax === 'json') config = parseJson(text);
    else if (syntax === 'yaml') {
      // Its library is large, and most programs have no YAML file.
      config = (require('./yaml') as typeof import('./yaml')).parseYaml(text);
    } else if (text.trim() !== '') {
      const defaults = { here: path.dirname(this.path), __file__: this.path, ...this.defaults };
      config = parseIniConfig(text, defaults);
    }
    if (config == null) throw new ConfigError('', 'is empty.');
    return config;
  }

  private placingErrors<T>(config: unknown, action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      const placed = new ConfigError(error.path, error.problem);
      placed.message = this.messageOf(error, config);
      // The stack, which is what Node prints, begins with the message as it was.
      Error.captureStackTrace(placed);
      throw placed;
    }
  }
}
