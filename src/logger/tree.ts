import { prepareDefaultFormat } from '../interop/formats/default-format';
import type { LevelMap } from '../record/levels';
import { tree } from '../route/reach';
import { SCOPE, type Scope, scopeOf } from '../route/scope';
import type { LoggerOptions } from '../setup/options';
import { ConfigError } from '../validation/config-error';
import { readOptions } from './configure';
import { Logger as LoggerClass, Place, namedChild, reconfigure } from './logger';
import type { DefaultLevel, LevelsIn, Logger } from './types';

/** @internal */
export function rootScope(): Scope {
  if (!tree.root) prepareDefaultFormat();
  return (tree.root ??= new LoggerClass(new Place(undefined, ''))[SCOPE]);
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
  return name === '' || name === 'root' ? root.owner : namedChild(root, name);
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
  if (options?.name == null) return new LoggerClass(options) as never;
  const checked = readOptions(options);
  const logger = getLogger(checked.name);
  reconfigure(scopeOf(logger), checked);
  return logger as never;
}
