import type { HeldData } from '../transports/list';
import type {
  BasicConfigOptions,
  ConfigWatcher,
  ConfigWith,
  FileConfigOptions,
  HandlerConfig,
  InstallOptions,
} from './types';

export { registerFilter, registerFormat, registerTransport } from './registry';
export type {
  BasicConfigOptions,
  ConfigWatcher,
  DictConfig,
  FileConfigOptions,
  FilterConfig,
  FilterFunction,
  FilterInfo,
  FormatterConfig,
  HandlerConfig,
  InstallOptions,
  LoggerConfig,
} from './types';
export { decreaseVerbosity, increaseVerbosity, isVerbose, setLevel } from './one-line/verbosity';

// The readers are large and most programs use none, so each is loaded by its first call.

/**
 * Configures the named loggers from a dict in Python's schema, in place of any earlier dict or
 * file. A bad one throws a ConfigError that names the key, and changes nothing.
 */
export function dictConfig(config: ConfigWith<HandlerConfig>): void;
/** The same, for a dict in a variable. */
export function dictConfig(config: ConfigWith<HeldData>): void;
export function dictConfig(config: object): void {
  const { configureFromDict } = require('./apply/apply') as typeof import('./apply/apply');
  configureFromDict(config);
}

/**
 * Like `dictConfig`, from a JSON, YAML or Python INI file, which never runs code. A bad file throws
 * a ConfigError that names the line, and changes nothing.
 */
export function fileConfig(path: string | URL, options?: FileConfigOptions): ConfigWatcher {
  const { configureFromFile } = require('./file/configure') as typeof import('./file/configure');
  return configureFromFile(path, options);
}

/** Gives the root logger one handler, on stderr or a file, in place of those that it has. */
export function basicConfig(options?: BasicConfigOptions): void {
  const { configureBasics } =
    require('./one-line/basic-config') as typeof import('./one-line/basic-config');
  configureBasics(options);
}

/** Gives a logger a console on stderr with coloredlogs' look, in place of the one that it has. */
export function install(options?: InstallOptions): void {
  const { installConsole } = require('./one-line/install') as typeof import('./one-line/install');
  installConsole(options);
}
