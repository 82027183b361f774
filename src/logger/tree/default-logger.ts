import type * as winston from 'winston';
import { levelNamed } from '../../record/levels';
import { isLogReplaced } from '../calls/binding';
import { logAt } from '../calls/by-name';
import { isSearch } from '../calls/methods';
import { scopeOf } from '../../route/scope';
import { routeOf } from '../../route/route';

// The functions of an entry point that stand for the methods of its default logger.

type Source = () => object;

/** A function that calls a method of the default logger. */
export function forwarder<T>(source: Source, name: string): T {
  return ((...args: unknown[]) => {
    const logger = source();
    return Reflect.apply(Reflect.get(logger, name) as () => unknown, logger, args) as unknown;
  }) as T;
}

/** A function that logs at one level. It does not call the method, so that the call site stays the user's. */
export function levelFunction<T>(source: Source, name: string): T {
  return function logAtLevel(...args: unknown[]): object {
    const logger = source();
    const { levels } = routeOf(scopeOf(logger));
    if (name === 'query' && isSearch(args))
      return forwarder<typeof logAtLevel>(source, name)(...args);
    scopeOf(logger).dialect.logAtLevel(
      logger,
      levels.find(name) ?? levelNamed(name),
      args,
      logAtLevel,
    );
    return logger;
  } as T;
}

export function logFunction<T>(source: Source): T {
  return function logByName(levelOrEntry: unknown, ...args: unknown[]): object {
    const logger = source();
    if (scopeOf(logger).dialect.feedsWrappers && isLogReplaced(logger, scopeOf(logger)))
      return forwarder<typeof logByName>(source, 'log')(levelOrEntry, ...args);
    logAt(logger, levelOrEntry, args, logByName);
    return logger;
  } as T;
}

/**
 * Turns an entry point's `level`, `exitOnError`, `exceptions` and `rejections` into views of its
 * default logger. Done from here, as a getter in the entry point would hide the name from `import`.
 */
export function exposeProperties(entryPoint: object, source: Source): void {
  for (const key of [
    'level',
    'exitOnError',
    'exceptions',
    'rejections',
  ] satisfies (keyof winston.Logger)[]) {
    Object.defineProperty(entryPoint, key, {
      enumerable: true,
      get: (): unknown => Reflect.get(source(), key),
      set: (value: unknown) => void Reflect.set(source(), key, value),
    });
  }
}
