import type { Writable } from 'node:stream';
import type { Format } from 'logform';
import type Transport from 'winston-transport';
import type { PipelineRules } from '../pipeline/transport-sink';
import type { Boundary } from '../record/call-site';
import type { Level, LevelSet } from '../record/levels';
import type { Scope } from '../route/scope';
import type { LoggerOptions } from '../setup/options';
import type { Settings } from '../route/settings';

/**
 * All in which `huelog` and `huelog/winston` differ. An entry point gives its dialect to the loggers
 * that it makes, and they to their children. Code asks it what to do, never which one it is.
 */
export interface Dialect extends PipelineRules {
  /** The levels of a logger that is given none. */
  readonly levels: LevelSet;
  /** The format of a logger that is given none. */
  defaultFormat(): Format;
  /** The transports of a logger that is given none and does not propagate. */
  defaultTransports(): Transport[];
  /** Whether a logger with no transport keeps its records for the first one. */
  readonly waitsForTransport: boolean;

  /** Checks the options of `createLogger` and `configure`. */
  readOptions(input: unknown): LoggerOptions;
  /** Checks the second argument of `child`. Undefined means that there is nothing to change. */
  readChildOptions(input: unknown, isNamed: boolean): LoggerOptions | undefined;
  /** Whether a crash goes to stderr when the logger or its transports are silent. */
  readonly printsSilencedCrash: boolean;
  /** Runs a check of the configuration that throws, or passes over it. */
  check(test: () => void): void;
  /** The level to set when `logger.level` is assigned `given`. */
  assignedLevel(given: string | number | undefined, scope: Scope): Settings['level'];
  /** The logger that `add`, `remove`, `configure` and `close` act on. */
  holderOf(logger: object): object;
  /** What `logger.writable` is while the stream is open. */
  writable(logger: object): boolean | ((level?: string) => Writable);

  /**
   * Whether the program's wrappers of `log`, `write` and `isLevelEnabled` see all the calls that they
   * see in winston, also those whose level is off.
   */
  readonly feedsWrappers: boolean;
  /** What a level's method does, unless the level is known to be off. */
  logAtLevel(logger: object, level: Level, args: unknown[], boundary: Boundary): void;
  /** The level that a call gives as a value, as in `log('warn', ...)`. */
  findLevel(given: unknown, levels: LevelSet): Level | undefined;
  /** The level to log at if there is none such, or undefined to drop the record. */
  unknownLevel(name: string | undefined, levels: LevelSet): Level | undefined;
  /** The entry that `log(level, value)` stands for, or undefined if the value is the message. */
  entryOf(value: unknown, level: unknown): object | undefined;
  /** Whether `write(entry)`, and so winston's timers, add `defaultMeta`. */
  readonly writeAddsDefaults: boolean;
}
