import { LEVEL } from 'triple-beam';
import { report } from '../pipeline/problems';
import type { Call, Shape } from '../record/call';
import type { Boundary } from '../record/call-site';
import type { Level, LevelSet } from '../record/levels';
import type { Route } from '../route/compiled';
import { routeOf } from '../route/route';
import { SCOPE, type Scope } from '../route/scope';
import { quote, suggest } from '../validation/suggest';
import { isObject } from '../values/kinds';
import { read } from '../values/properties';

export const CURRENT_SCOPE = Symbol('huelog.currentScope');
export const LOG = Symbol('huelog.log');

/** A logger of either class, as the rest of huelog uses it. */
export interface Front extends NodeJS.EventEmitter {
  [SCOPE]: Scope;
  /** The scope for its calls, with what the program has assigned to its properties in force. */
  [CURRENT_SCOPE](): Scope;
  /**
   * Logs one call, and never throws. `boundary` is the function that the program called. With
   * `take`, the call goes there whatever its level, and not down its route.
   */
  [LOG](
    level: Level,
    shape: Shape,
    args: unknown[],
    boundary: Boundary | undefined,
    take?: (call: Call) => void,
  ): void;
}

export function isFront(value: unknown): value is Front {
  return isObject(value) && LOG in value;
}

export function currentRoute(logger: Front): Route {
  return routeOf(logger[CURRENT_SCOPE]());
}

/** Tells that a call has named a level which its logger lacks. */
export function reportUnknownLevel(scope: Scope, given: unknown, { map }: LevelSet): void {
  const name = typeof given === 'string' ? given : undefined;
  const problem = name === undefined ? 'a record has no level.' : `no level named ${quote(name)}.`;
  report(scope, new Error(`${problem} ${suggest(name ?? '', Object.keys(map))}`));
}

/** What `log(entry)` and `write(entry)` take a value for. */
export const asEntry = (given: unknown): object => (isObject(given) ? given : { message: given });

/** The level of an entry from a stream. It may have passed formats, which colour its `level`. */
export const writtenLevel = (entry: object): unknown => read(entry, LEVEL) ?? read(entry, 'level');
