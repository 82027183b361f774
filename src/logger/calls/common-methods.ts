import { levelNamed } from '../../record/levels';
import { define } from '../../values/properties';
import { callingNode } from '../derived';
import { scopeOf } from '../../route/scope';
import { isEnabled, routeOf } from '../../route/route';
import { type Action, actionOf, addMethod, inheritedAction, unboundMethod } from './binding';
import { logAt } from './by-name';
import { logCall } from '../../route/log';
import { startMeasurement, startProfiler, toggleProfile } from './timers';

// The logging methods that every logger has, whatever its levels are.

const COMMON: Record<string, Action['run']> = {
  log(logger, [levelOrEntry, ...args], boundary) {
    logAt(logger, levelOrEntry, args, boundary);
    return logger;
  },
  exception(logger, args, boundary) {
    logCall(
      logger,
      levelNamed('error', routeOf(scopeOf(logger)).levels),
      args,
      boundary,
      'arguments',
    );
    return logger;
  },
  isLevelEnabled(logger, [name]) {
    const scope = callingNode(logger);
    const route = routeOf(scope);
    const level = scope.dialect.findLevel(String(name), route.levels);
    return level !== undefined && isEnabled(route, level);
  },
  time: (logger, [label, fields]) => startMeasurement(logger, label as string, fields as object),
  startTimer: startProfiler,
  // winston's timer. A level named `profile` takes its place.
  profile: toggleProfile,
};

/** Puts them on the prototype of loggers, where a subclass can call them as `super.log()`. */
export function addCommonMethods(prototype: object): void {
  for (const [name, run] of Object.entries(COMMON))
    define(prototype, name, unboundMethod(run), false);
}

export const COMMON_ACTIONS: ReadonlyMap<string, Action> = new Map(
  Object.keys(COMMON).map((name) => [name, inheritedAction(name)]),
);

/** Binds them to a logger. One that a subclass overrides is left to it. */
export function bindCommonMethods(logger: object): void {
  for (const [name, action] of COMMON_ACTIONS)
    if (actionOf(Reflect.get(logger, name))) addMethod(logger, name, action);
}
