import type * as winston from 'winston';
import type { Scope } from '../route/scope';
import { transportsOf } from '../setup/transports';

// Searching and following the logs is left to winston's own code, which needs only the transports.

const winstonLogger = (): winston.Logger =>
  (require('winston/lib/winston/logger') as typeof winston.Logger).prototype;

/** Whether the arguments are those of `query(options, callback)`. A lone function with no parameter is a lazy message. */
export function isSearch([first, second]: unknown[]): boolean {
  return typeof first === 'function'
    ? first.length > 0
    : typeof second === 'function' && typeof first !== 'string';
}

export function search(scope: Scope, args: unknown[]): unknown {
  return Reflect.apply(winstonLogger().query, { transports: transportsOf(scope) }, args);
}

export function follow(scope: Scope, options: unknown): NodeJS.ReadableStream {
  return winstonLogger().stream.call({ transports: transportsOf(scope) }, options);
}
