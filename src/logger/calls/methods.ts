import { WinstonLogger } from '../../interop/winston-parts';
import { ALIASES, type Level, type LevelSet, sharedLevels } from '../../record/levels';
import { callingNode } from '../derived';
import { type Holder, SCOPE, scopeOf } from '../../route/scope';
import { isEnabled, routeOf } from '../../route/route';
import { type Action, type Methods, actionOf, addMethod } from './binding';
import { logCall } from '../../route/log';

/** A level of this name would break the logger, so it gets no method. `log(level, ...)` still works. */
export function isReserved(name: string): boolean {
  const isOurs = [
    'flush',
    'name',
    'level',
    'levels',
    'format',
    'silent',
    'propagate',
    'exceptions',
    'rejections',
    'writable',
    'then',
  ].includes(name);
  return name !== 'query' && name !== 'profile' && (isOurs || name in WinstonLogger.prototype);
}

/** `query(options, callback)` is winston's search of the logs. A lone function with no parameter is a lazy message. */
export function isSearch([first, second]: unknown[]): boolean {
  return typeof first === 'function'
    ? first.length > 0
    : typeof second === 'function' && typeof first !== 'string';
}

function logAction(level: Level): Action {
  return {
    level: level.number,
    run(logger, args, boundary) {
      (logger as Holder)[SCOPE].dialect.logAtLevel(logger, level, args, boundary);
      return logger;
    },
  };
}

function queryAction(level: Level): Action {
  return {
    level: Infinity,
    run(logger, args, boundary) {
      if (isSearch(args))
        return Reflect.apply(WinstonLogger.prototype.query, logger, args) as unknown;
      logCall(logger, level, args, boundary, 'arguments');
      return logger;
    },
  };
}

function checkAction(level: Level): Action {
  return {
    level: Infinity,
    run(logger) {
      const scope = callingNode(logger);
      if (scope.dialect.feedsWrappers) {
        const { owner, classMethods } = scopeOf(scope.owner);
        const { isLevelEnabled } = owner as unknown as Methods;
        if (!actionOf(isLevelEnabled) || !actionOf(classMethods.isLevelEnabled))
          return (logger as Methods).isLevelEnabled(level.name);
      }
      return isEnabled(routeOf(scope), level);
    },
  };
}

/** Each level's two actions, which all loggers share. */
const levelActions = new WeakMap<Level, [logs: Action, checks: Action]>();

function actionsOf(level: Level): [logs: Action, checks: Action] {
  let both = levelActions.get(level);
  if (!both) {
    both = [(level.name === 'query' ? queryAction : logAction)(level), checkAction(level)];
    levelActions.set(level, both);
  }
  return both;
}

function install(logger: object, name: string, action: Action): void {
  const present: unknown = Reflect.get(logger, name);
  // A subclass's method, or one that the program assigned, stays.
  const isStock = present === Reflect.get(WinstonLogger.prototype, name) || actionOf(present);
  if (typeof present !== 'function' || isStock) addMethod(logger, name, action);
}

/** A set gains a level by `addLevel`, so its actions are kept with the count of its levels. */
const setActions = new WeakMap<LevelSet, { count: number; actions: Map<string, Action> }>();

/** The actions of `info()` and `isInfoEnabled()` for each level and alias, by those names. */
export function levelActionsOf(levels: LevelSet): ReadonlyMap<string, Action> {
  const known = setActions.get(levels);
  if (known?.count === levels.all.length) return known.actions;
  const actions = new Map<string, Action>();
  for (const name of [...levels.all.map((level) => level.name), ...ALIASES.keys()]) {
    const level = levels.own(name);
    if (!level || isReserved(name)) continue;
    const [logs, checks] = actionsOf(level);
    actions.set(name, logs).set(`is${name[0].toUpperCase()}${name.slice(1)}Enabled`, checks);
  }
  setActions.set(levels, { count: levels.all.length, actions });
  return actions;
}

/** Gives a logger the methods of its levels. */
export function addLevelMethods(logger: object, levels: LevelSet): void {
  const bindsLate = levels === sharedLevels && scopeOf(logger).lateReads !== undefined;
  for (const [name, action] of levelActionsOf(levels))
    if (!bindsLate || Object.hasOwn(logger, name)) install(logger, name, action);
}
