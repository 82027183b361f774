import { isWrapped } from '../../pipeline/wrappers/wrapped-write';
import type { Boundary } from '../../record/call-site';
import { configuration } from '../../transports/epoch';
import { define } from '../../values/properties';
import { type Holder, type Scope, SCOPE, scopeOf } from '../../route/scope';

// A logger's methods know their logger, so that `promise.catch(log.error)` and
// `const { info } = log.child({ id })` work.

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** What a method does, on whichever logger. */
export interface Action {
  /** The level at which it logs. Infinity if it must run whatever the logger's level is. */
  readonly level: number;
  /** `boundary` is the function that the program called, from which the call site is found. */
  run(logger: object, args: unknown[], boundary: Boundary): unknown;
}

// Not a WeakMap, which slows the garbage collector down once there are thousands of loggers.
const ACTION = Symbol('huelog.action');
const ITSELF = Symbol('huelog.method');
type Marked = Method & { [ACTION]?: Action; [ITSELF]?: Method };

/** Marks a method as huelog's own. */
export function mark(method: Marked, action: Action): Method {
  method[ACTION] = action;
  // A program's wrapper may have copied the method's properties.
  return (method[ITSELF] = method);
}

/** The action of a method of huelog's own. Undefined for one that a program has put in its place. */
export function actionOf(value: unknown): Action | undefined {
  const method = value as Marked;
  return typeof value === 'function' && method[ITSELF] === method ? method[ACTION] : undefined;
}

/** Whether the program has put its own `log` on the logger, or on what that inherits from. */
export function isLogReplaced(logger: object, scope: Scope): boolean {
  const { owner } = scope;
  // To read a light child's method is slow.
  const isOwners =
    logger === owner || (scope.logger === logger && !scope.base && !Object.hasOwn(logger, 'log'));
  const { log } = (isOwners ? owner : logger) as Methods;
  const { classMethods, ownPrototype } = scope.fields ? scopeOf(owner) : scope;
  // In winston, a subclass has no level methods that would call its own `log`.
  if (ownPrototype && !actionOf(classMethods.log)) return true;
  return !actionOf(log) && log !== undefined && log !== classMethods.log;
}

/** Whether a wrapper is to see a call whose level is off. */
function isWatched(logger: object, scope: Scope): boolean {
  return isWrapped(logger, scope) || isLogReplaced(logger, scope);
}

export type Methods = Record<string, Method>;

/** The names under which any logger has a bound method. */
export const METHOD_NAMES = new Set<string | symbol>();

/**
 * The logger to act on: the method's `this` if that is a logger, as in winston, and else `self`.
 * In `other.on('error', log.error)` it is a logger only because emitters call their listeners so.
 */
export function receiver(given: unknown, self: object, method: object): object {
  if (given === self) return self;
  const scope = (given as { [SCOPE]?: Scope } | undefined)?.[SCOPE];
  return scope && !scopeOf(scope.owner).listeners?.has(method) ? (given as object) : self;
}

/** A method that acts on `self`, unless it is called on another logger. */
export function bindAction(self: object, action: Action): Method {
  const { level } = action;
  const own = (self as Holder)[SCOPE];
  return function method(...args) {
    const logger = receiver(this, self, method);
    const scope = logger === self ? own : scopeOf(logger);
    const { route } = scope;
    const isOff = level < route.floor && route.epoch === configuration.epoch;
    if (
      isOff &&
      scope.logger === logger &&
      !(scope.dialect.feedsWrappers && isWatched(logger, scope))
    )
      return logger;
    // Copied, so that a call whose level is off makes no array. A spread could overflow the stack.
    const list = new Array<unknown>(args.length);
    for (let at = 0; at < args.length; at++) list[at] = args[at];
    return action.run(logger, list, method);
  };
}

/** Gives a logger a bound method. */
export function addMethod(logger: object, name: string, action: Action): void {
  METHOD_NAMES.add(name);
  const { ownPrototype, classMethods } = (logger as Holder)[SCOPE];
  // As in winston, `for…in` lists the methods of the levels.
  const isListed = ownPrototype !== undefined && !(name in classMethods);
  const holder = ownPrototype ?? logger;
  // A frozen logger must not keep `addLevel` from the others.
  if (!Object.isFrozen(holder))
    define(holder, name, mark(bindAction(logger, action), action), isListed);
}

/** A method for a prototype, which acts on its `this`. */
export function unboundMethod(run: Action['run']): Method {
  return mark(
    function method(...args) {
      return run(this as object, args, method);
    },
    { level: Infinity, run },
  );
}

/** The action of calling the prototype's method `name`, whatever that is by then: a test may put a spy there. */
export function inheritedAction(name: string): Action {
  return {
    level: Infinity,
    run(logger, args, boundary) {
      const method = scopeOf(scopeOf(logger).owner).classMethods[name];
      const action = actionOf(method);
      return action ? action.run(logger, args, boundary) : Reflect.apply(method, logger, args);
    },
  };
}
