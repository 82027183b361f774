import type * as winston from 'winston';
import { calledThrough } from '../record/call-site';

// The functions of an entry point that stand for the methods of its default logger.

type Source = () => object;

/** A function that calls a method of the default logger. */
export function forwarder<T>(source: Source, name: string): T {
  return function forward(...args: unknown[]): unknown {
    const logger = source();
    const method = Reflect.get(logger, name) as () => unknown;
    return calledThrough(forward, () => Reflect.apply(method, logger, args) as unknown);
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
