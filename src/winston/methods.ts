import {
  ALIASES,
  type Level,
  type LevelMap,
  type LevelSet,
  levelNamed,
  levelSetFor,
} from '../record/levels';
import { routeOf } from '../route/route';
import { SCOPE } from '../route/scope';
import { define } from '../values/properties';
import { WinstonLogger } from './base';
import { hasOwnLog, isWatched, logCall } from './log';
import { type DropIn, type DropInScope, type Method, currentScope, topOf } from './scope';

// The methods that know their logger, so that `promise.catch(log.error)` works, also on a child.

type WithMethods = DropIn & Record<string, Method>;

const COMMON_METHODS = ['log', 'isLevelEnabled', 'time', 'startTimer', 'profile'];

/**
 * Fastify takes only a logger that has these two. Where they are no level, each logs at the one that
 * a program falls back on, as in `(log.trace || log.debug)`.
 */
const STAND_INS = { fatal: ['fatal', 'crit', 'error'], trace: ['debug'] };

/** The logger to act on: as in winston, the method's `this` if that is one. */
function receiver(given: unknown, self: WithMethods): WithMethods {
  const isLogger = given === self || (given instanceof WinstonLogger && SCOPE in given);
  return isLogger ? (given as WithMethods) : self;
}

function levelMethod(self: WithMethods, key: string, name: string): Method {
  // Looked up again only for a logger with other levels.
  let levels: LevelSet | undefined;
  let level: Level;
  return function (...args) {
    const logger = receiver(this, self);
    const scope = currentScope(logger);
    const route = routeOf(scope);
    if (route.levels !== levels) [levels, level] = [route.levels, levelNamed(name, route.levels)];
    // In winston a call with any but one argument goes through `log`, and programs wrap that.
    if (args.length !== 1 && hasOwnLog(scope)) logger.log(name, ...(args.length > 0 ? args : ['']));
    else if (level.number >= route.floor || isWatched(scope))
      logCall(scope, level, 'arguments', args, logger[key]);
    return logger;
  };
}

/** The names of a set's methods, each with the level that it logs at. */
function levelsByMethod(levels: LevelSet): Map<string, string> {
  const names = new Map<string, string>();
  const add = (key: string, level: Level | undefined): unknown =>
    level && names.set(key, level.name);
  for (const alias of ALIASES.keys()) add(alias, levels.own(alias));
  for (const [key, choices] of Object.entries(STAND_INS))
    add(key, choices.map((name) => levels.own(name)).find(Boolean));
  for (const level of levels.all) if (level.name !== 'log') add(level.name, level);
  return names;
}

/**
 * Gives a logger its methods. They go on `holder`, which for winston's `createLogger` is a prototype
 * of that logger's own. A method that a subclass has stays.
 */
export function addMethods(scope: DropInScope, levels: LevelSet, stock: object): void {
  const self = scope.logger as WithMethods;
  const { methodNames, classPrototype, ownPrototype: holder = self } = scope;
  const inherited = classPrototype as unknown as WithMethods;
  function add(key: string, method: Method, isListed: boolean): void {
    if (inherited[key] !== Reflect.get(stock, key)) return;
    if (!methodNames.includes(key)) methodNames.push(key);
    else if (!COMMON_METHODS.includes(key)) return;
    define(holder, key, method, isListed);
  }

  if (methodNames.length === 0) {
    for (const key of COMMON_METHODS) {
      const method: Method = function (...args) {
        return inherited[key].apply(receiver(this, self), args);
      };
      add(key, method, false);
    }
    scope.log = self.log;
  }
  for (const [key, name] of levelsByMethod(levels)) {
    const check: Method = function () {
      return receiver(this, self).isLevelEnabled(name);
    };
    add(key, levelMethod(self, key, name), key === name);
    if (key === name || !(key in STAND_INS))
      add(`is${key[0].toUpperCase()}${key.slice(1)}Enabled`, check, key === name);
  }
}

/** Gives a child levels of its own, and a method for each that it lacks. */
export function giveLevels(scope: DropInScope, map: LevelMap): void {
  const self = scope.logger as WithMethods;
  const levels = levelSetFor(map);
  scope.update({ levels });
  self.levels = map;
  for (const [key, name] of levelsByMethod(levels)) self[key] ??= levelMethod(self, key, name);
}

/** Has each method of a child call its parent's, whatever that is by then: a test may put a spy there. */
export function bindToChild(scope: DropInScope, parent: DropInScope): void {
  const [child, above] = [scope.logger, parent.logger] as WithMethods[];
  for (const key of topOf(parent).methodNames) {
    child[key] = function (...args) {
      const isBelow = this === child || Object.prototype.isPrototypeOf.call(child, this as object);
      const isClone = (this as DropIn | undefined)?.[SCOPE] === scope;
      return above[key].apply(isBelow || isClone ? this : child, args);
    };
  }
  scope.log = child.log;
}
