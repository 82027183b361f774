import { writeOrDefer } from '../pipeline/nesting';
import { report } from '../pipeline/problems';
import { offer } from '../pipeline/sink';
import { isWrapped, withWrappedWrite } from '../pipeline/wrappers/wrapped-write';
import { Call, type Shape } from '../record/call';
import type { Boundary } from '../record/call-site';
import { currentContext } from '../record/context';
import { type Layer, NO_LAYERS } from '../record/layer';
import type { Level } from '../record/levels';
import { catchRejection } from '../values/promises';
import { unreadable } from '../values/properties';
import { writingNode } from '../logger/derived';
import { type Scope, scopeOf } from './scope';
import { unroutedOf } from './unrouted';
import { type Route, routeOf, routeOfLate, withValueRules } from './route';
import { writesItsFields } from '../logger/calls/light-child';

/** The fields that a call has beside its own, lowest first. */
export function layersOf({ layers }: Scope, defaults: readonly Layer[]): readonly Layer[] {
  const context = currentContext();
  if (!context && layers.length === 0) return defaults;
  if (!context && defaults.length === 0) return layers;
  // Spreads would take a twentieth of a line's time.
  const all = new Array<Layer>(defaults.length + layers.length + (context ? 1 : 0));
  let count = 0;
  for (let at = 0; at < defaults.length; at++) all[count++] = defaults[at];
  if (context) all[count++] = context.layer;
  for (let at = 0; at < layers.length; at++) all[count++] = layers[at];
  return all;
}

/** A function given as the message is called only now, when the level is known to be on. */
function evaluate(scope: Scope, message: () => unknown): unknown {
  try {
    // Only a class, also a built-in one, has a prototype that cannot be replaced.
    if (Object.getOwnPropertyDescriptor(message, 'prototype')?.writable === false) return message;
    return catchRejection(message(), (problem) => report(scope, problem));
  } catch (error) {
    report(scope, error);
    return unreadable(error);
  }
}

function lose(scope: Scope, error: unknown): void {
  report(scope, error);
  unroutedOf(scope).drop('failed');
}

function write(call: Call, hasWaited: boolean): void {
  const logger = call.logger as object;
  try {
    const made = call.options as Route;
    const route = hasWaited ? routeOfLate(call, writingNode(logger)) : made;
    // A level that was raised meanwhile came too late for it.
    offer((call.level.number < route.floor ? made : route).sink, call);
  } catch (error) {
    lose(scopeOf(logger), error);
  }
}

const NOWHERE = { floor: Infinity, write(): void {} };

/** Shows a call whose level is off to the wrappers of `write`, and to nothing else. */
function showOnly(call: Call): void {
  const scope = scopeOf(call.logger as object);
  const { redaction } = call.options;
  try {
    const sink = withWrappedWrite(scopeOf(scope.owner), scope.dialect, redaction, NOWHERE);
    withValueRules(scope, redaction, sink).write(call);
  } catch (error) {
    report(scope, error);
  }
}

/** Logs one call. Never throws. `boundary` is the function that the program called. */
export function logCall(
  logger: object,
  level: Level,
  args: unknown[],
  boundary: Boundary,
  shape: Shape,
): void {
  try {
    const scope = writingNode(logger);
    let route = routeOf(scope);
    const isOn = level.number >= route.floor;
    if (!isOn && !(scope.dialect.feedsWrappers && isWrapped(logger, scope))) return;
    if (isOn && typeof args[0] === 'function') {
      args[0] = evaluate(scope, args[0] as () => unknown);
      // The function may have configured the logger.
      route = routeOf(scope);
    }
    const hasDefaults = shape !== 'written' || scope.dialect.writeAddsDefaults;
    const hasFields = shape === 'written' && writesItsFields(scope);
    const layers = layersOf(
      hasFields ? scopeOf(scope.owner) : scope,
      hasDefaults ? route.defaults : NO_LAYERS,
    );
    const call = new Call(logger, level, shape, args, layers, route, boundary, Date.now());
    writeOrDefer(call, isOn ? write : showOnly);
  } catch (error) {
    lose(scopeOf(logger), error);
  }
}
