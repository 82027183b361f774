import { prepareDefaultFormat } from '../interop/formats/default-format';
import { type LevelMap, sharedLevels } from '../record/levels';
import { ConfigError } from '../validation/config-error';
import { addLevelMethods } from './calls/methods';
import type { Dialect } from './dialect';
import { huelogDialect } from './huelog-dialect';
import {
  type FlushOptions,
  type FlushResult,
  flushEverything,
  timeoutOf,
} from '../lifecycle/flush';
import { CoreLogger, namedLogger } from './logger';
import { type Scope, scopeOf } from '../route/scope';
import { tree } from '../route/reach';
import { change, equipped } from '../route/apply';
import { closeScope, configure, withInjected } from '../setup/configure';
import type { LoggerOptions } from '../setup/options';
import type { DefaultLevel, LevelsIn, Logger } from './types';
import { namedChild } from './tree/children';

/** @internal */
export function rootScope(): Scope {
  if (!tree.root) {
    const logger = new CoreLogger({ dialect: huelogDialect });
    prepareDefaultFormat();
    addLevelMethods(logger, sharedLevels);
    const scope = (tree.root = scopeOf(logger));
    const attachments = withInjected(scope, scope.settings);
    if (attachments.length > 0) change(scope, { attachments });
  }
  return tree.root;
}

/**
 * The logger of a dotted name, or the root. It is the same object for the life of the process, and
 * follows all later configuration, so a module can get its logger at import time.
 */
export function getLogger<Level extends string = DefaultLevel>(name?: string): Logger<Level>;
export function getLogger(name = '', options?: unknown): object {
  if (typeof options === 'object') {
    throw new ConfigError(
      '',
      'getLogger takes only a name. Write createLogger({ name, ...options }).',
    );
  }
  if (typeof name !== 'string')
    throw new ConfigError('name', 'must be a string, such as "shop.db".');
  const root = rootScope();
  return name === '' || name === 'root' ? root.owner : namedChild(root, name, namedLogger);
}

/**
 * The class behind `new Logger(options)`, which makes an independent logger.
 * @internal
 */
export class IndependentLogger extends CoreLogger {
  static readonly dialect: Dialect = huelogDialect;

  constructor(options?: LoggerOptions) {
    const { dialect } = new.target;
    super({ dialect });
    if (dialect.feedsWrappers) this.configure(options);
    else configure(this, dialect.readOptions(options), false);
  }

  /** Named loggers and children are Loggers too, though this class did not make them. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // An entry point's class names its dialect. A program's subclass does not.
    const isExported = Object.hasOwn(this, 'dialect');
    return Object.prototype.isPrototypeOf.call(
      (isExported ? CoreLogger : this).prototype,
      value as object,
    );
  }
}

/** The levels that a `levels` option gives a logger. */
export type LevelsOf<Levels> = [LevelsIn<Levels>] extends [never] ? DefaultLevel : LevelsIn<Levels>;

/**
 * With a `name`, configures the logger that `getLogger(name)` gives, again if need be. Without one,
 * makes an independent logger. Bad options throw a ConfigError, and change nothing.
 */
export function createLogger<Levels extends LevelMap = LevelMap>(
  options?: LoggerOptions<Levels>,
): Logger<LevelsOf<Levels>> {
  const checked = huelogDialect.readOptions(options);
  if (checked.name === undefined) return new IndependentLogger(checked) as never;
  const logger = getLogger(checked.name);
  configure(logger, checked, false);
  return logger as never;
}

/** Flushes and closes the transports of every logger. Resolves with what could not be written in time. */
export async function shutdown(options?: FlushOptions): Promise<FlushResult> {
  const timeout = timeoutOf(options);
  for (const scope of equipped.list()) closeScope(scope);
  return flushEverything(timeout);
}
