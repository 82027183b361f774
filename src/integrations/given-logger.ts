import { type Scope, scopeOf } from '../route/scope';
import { rootScope } from '../logger/tree';
import { ConfigError } from '../validation/config-error';
import { isObject } from '../values/kinds';

/** The logger that an integration was given, or the root. */
export function givenLogger(logger: unknown): { logger: object; scope: Scope } {
  if (logger === undefined) return { logger: rootScope().owner, scope: rootScope() };
  if (isObject(logger) && scopeOf(logger)) return { logger, scope: scopeOf(logger) };
  throw new ConfigError('logger', 'must be a logger of huelog, such as getLogger("web").');
}
