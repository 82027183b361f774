import type { Front } from '../front/front';
import { ALIASES, type Level, type LevelSet, levelNamed } from '../record/levels';
import type { Route } from '../route/compiled';
import { levelsOf } from '../route/inherit';
import { isEnabled, routeOf } from '../route/route';
import { SCOPE, type Scope } from '../route/scope';
import { logCall } from './log';
import { toggleProfile } from './profiler';
import { isSearch, search } from './search';

// A logger's logging methods know their logger, so that `promise.catch(log.error)` works. Its light
// children call them too, with themselves as `this`.

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** A logger, with its methods by name. */
export type WithMethods = Front & Record<string, Method>;

/** The methods of the class that a logger binds to itself. A subclass or a test may replace them there. */
export const COMMON_METHODS = ['log', 'exception', 'isLevelEnabled', 'time', 'startTimer'];

/** The logger to act on: `self`, unless the method is called on a child of it. */
function receiver(given: unknown, self: WithMethods): WithMethods {
  if (given === self) return self;
  return (given as Front | undefined)?.[SCOPE]?.owner === self ? (given as WithMethods) : self;
}

/** The level that a method logs at. In a set that lacks it, one of huelog's own keeps its place. */
const levelOf = (name: string, levels: LevelSet): Level => levels.find(name) ?? levelNamed(name);

function levelMethod(self: WithMethods, name: string): Method {
  const own = self[SCOPE];
  // Looked up again only when the route is another, as when the logger is given other levels.
  let known: Route | undefined;
  let level: Level;
  let isOff = false;
  return function method(...args) {
    const logger = receiver(this, self);
    const scope = logger === self ? own : logger[SCOPE];
    const route = routeOf(scope);
    if (route !== known) {
      known = route;
      level = levelOf(name, route.levels);
      isOff = level.number < route.floor;
    }
    if (isOff) return logger;
    // Copied, so that a call whose level is off makes no array. A spread could overflow the stack.
    const list = new Array<unknown>(args.length);
    for (let at = 0; at < args.length; at++) list[at] = args[at];
    logCall(scope, level, 'arguments', list, logger === self ? method : logger[name]);
    return logger;
  };
}

/** In winston, `query` searches the logs and `profile` is a timer. Here they are levels too. */
function twofoldMethod(self: WithMethods, name: string): Method {
  return function method(...args) {
    const logger = receiver(this, self);
    const { levels } = routeOf(logger[SCOPE]);
    if (name === 'query' && isSearch(args)) return search(logger[SCOPE], args);
    if (name === 'profile' && !levels.own(name)) return toggleProfile(logger, args);
    const level = levelOf(name, levels);
    logCall(logger[SCOPE], level, 'arguments', args, logger === self ? method : logger[name]);
    return logger;
  };
}

function checkMethod(self: WithMethods, name: string): Method {
  return function () {
    const route = routeOf(receiver(this, self)[SCOPE]);
    return isEnabled(route, levelOf(name, route.levels));
  };
}

/** Binds the common methods to a logger. */
export function addCommonMethods(self: WithMethods): void {
  const inherited = Object.getPrototypeOf(self) as WithMethods;
  for (const name of COMMON_METHODS)
    self[name] = function (...args) {
      return inherited[name].apply(receiver(this, self), args);
    };
}

/** Gives a logger `info()` and `isInfoEnabled()` for each level and alias. `stock` is the class's prototype. */
export function addLevelMethods(scope: Scope, stock: object): void {
  const levels = levelsOf(scope);
  const self = scope.owner as WithMethods;
  const inherited = Object.getPrototypeOf(self) as WithMethods;
  // A subclass's method stays, and so does one that is there already.
  const isFree = (key: string): boolean =>
    inherited[key] === Reflect.get(stock, key) &&
    (!Object.hasOwn(self, key) || COMMON_METHODS.includes(key));
  for (const name of ['query', 'profile'])
    if (isFree(name)) Reflect.set(self, name, twofoldMethod(self, name));
  for (const name of [...levels.all.map((level) => level.name), ...ALIASES.keys()]) {
    if (!levels.own(name)) continue;
    const check = `is${name[0].toUpperCase()}${name.slice(1)}Enabled`;
    // A frozen logger must not keep `addLevel` from the others.
    if (isFree(name)) Reflect.set(self, name, levelMethod(self, name));
    if (isFree(check)) Reflect.set(self, check, checkMethod(self, name));
  }
  scope.childClass = undefined;
}
