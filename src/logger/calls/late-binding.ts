import { sharedLevels } from '../../record/levels';
import { type Scope, everyLogger, scopeOf } from '../../route/scope';
import {
  type Action,
  METHOD_NAMES,
  type Method,
  actionOf,
  bindAction,
  mark,
  receiver,
} from './binding';
import { COMMON_ACTIONS } from './common-methods';
import { listing } from './light-child';
import { levelActionsOf } from './methods';

// A program may have thousands of named loggers, and bound methods would be most of their memory.
// So a named logger inherits from a proxy, which binds each method when it is first read. Getters
// would not do, because sinon and node:test refuse to mock one.

/** Each call reads through the proxy, which is slow. After so many reads, a logger leaves it. */
const MOST_READS = 1000;

/**
 * What a mocking tool finds on the proxy, which is not told for which logger. The tool puts it, or a
 * mock of it, on that logger, and so it can be found when the method is called alone.
 */
function methodForMocks(key: PropertyKey, action: Action): Method {
  return mark(function method(...args) {
    const loggers = everyLogger.list().map(({ owner }) => owner);
    const own = loggers.map(
      (logger): unknown => Reflect.getOwnPropertyDescriptor(logger, key)?.value,
    );
    const at = own.includes(method)
      ? own.indexOf(method)
      : own.findLastIndex((one) => one && !actionOf(one));
    return action.run(receiver(this, loggers[Math.max(at, 0)], method), args, method);
  }, action);
}

function binderFor(prototype: object): object {
  function actionNamed(key: PropertyKey): Action | undefined {
    if (typeof key !== 'string' || !METHOD_NAMES.has(key)) return undefined;
    const present: unknown = Reflect.get(prototype, key);
    // A wrapper on the prototype stays in force.
    const common = actionOf(present) && COMMON_ACTIONS.get(key);
    return levelActionsOf(sharedLevels).get(key) ?? common;
  }

  function complete(scope: Scope): void {
    for (const name of METHOD_NAMES) Reflect.get(scope.owner, name);
    if (Reflect.setPrototypeOf(scope.owner, prototype)) scope.lateReads = undefined;
  }

  return new Proxy(Object.create(prototype) as object, {
    ...listing(prototype, (key) => {
      const action = actionNamed(key);
      return action && { value: methodForMocks(key, action), writable: true };
    }),
    has: (_target, key) => key in prototype || actionNamed(key) !== undefined,
    get(_target, key, logger: object): unknown {
      const action = actionNamed(key);
      const scope = typeof key === 'string' ? scopeOf(logger) : undefined;
      if (scope?.lateReads !== undefined && ++scope.lateReads === MOST_READS) complete(scope);
      if (!action || !scope) return Reflect.get(prototype, key, logger);
      // A copy of the logger comes here too.
      const { owner } = scope;
      if (Object.hasOwn(owner, key)) return Reflect.get(owner, key);
      const value = mark(bindAction(owner, action), action);
      Reflect.defineProperty(owner, key, { value, writable: true, configurable: true });
      return value;
    },
  });
}

/** Has the loggers of a subclass, which have huelog's own levels, get each method when it is first read. */
export function bindLate({ prototype }: { prototype: object }): void {
  Object.setPrototypeOf(prototype, binderFor(Object.getPrototypeOf(prototype) as object));
}
