import { writeInTurn } from '../../pipeline/nesting';
import { report } from '../../pipeline/problems';
import { offer } from '../../pipeline/sink';
import { isWrapped, withWrappedWrite } from '../../pipeline/wrappers/wrapped-write';
import { Call, type Shape } from '../../record/call';
import type { Boundary } from '../../record/call-site';
import { currentContext } from '../../record/context';
import { type Layer, NO_LAYERS } from '../../record/layer';
import type { Level } from '../../record/levels';
import { catchRejection } from '../../values/promises';
import { unreadable } from '../../values/properties';
import { writingNode } from '../derived';
import { type LoggerNode, nodeOf } from '../node';
import { unroutedOf } from '../route/no-transport';
import { type Route, routeOf, routeOfLate, withValueRules } from '../route/route';
import { writesItsFields } from './light-child';

/** The fields that a call has beside its own, lowest first. */
export function layersOf({ layers }: LoggerNode, defaults: readonly Layer[]): readonly Layer[] {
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
function evaluate(node: LoggerNode, message: () => unknown): unknown {
  try {
    // Only a class, also a built-in one, has a prototype that cannot be replaced.
    if (Object.getOwnPropertyDescriptor(message, 'prototype')?.writable === false) return message;
    return catchRejection(message(), (problem) => report(node, problem));
  } catch (error) {
    report(node, error);
    return unreadable(error);
  }
}

function lose(node: LoggerNode, error: unknown): void {
  report(node, error);
  unroutedOf(node).drop('failed');
}

function write(call: Call, hasWaited: boolean): void {
  const logger = call.logger as object;
  try {
    const made = call.options as Route;
    const route = hasWaited ? routeOfLate(call, writingNode(logger)) : made;
    // A level that was raised meanwhile came too late for it.
    offer((call.level.number < route.floor ? made : route).sink, call);
  } catch (error) {
    lose(nodeOf(logger), error);
  }
}

const NOWHERE = { floor: Infinity, write(): void {} };

/** Shows a call whose level is off to the wrappers of `write`, and to nothing else. */
function showOnly(call: Call): void {
  const node = nodeOf(call.logger as object);
  const { redaction } = call.options;
  try {
    const sink = withWrappedWrite(nodeOf(node.owner), node.dialect, redaction, NOWHERE);
    withValueRules(node, redaction, sink).write(call);
  } catch (error) {
    report(node, error);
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
    const node = writingNode(logger);
    let route = routeOf(node);
    const isOn = level.number >= route.floor;
    if (!isOn && !(node.dialect.feedsWrappers && isWrapped(logger, node))) return;
    if (isOn && typeof args[0] === 'function') {
      args[0] = evaluate(node, args[0] as () => unknown);
      // The function may have configured the logger.
      route = routeOf(node);
    }
    const hasDefaults = shape !== 'written' || node.dialect.writeAddsDefaults;
    const hasFields = shape === 'written' && writesItsFields(node);
    const layers = layersOf(
      hasFields ? nodeOf(node.owner) : node,
      hasDefaults ? route.defaults : NO_LAYERS,
    );
    const call = new Call(logger, level, shape, args, layers, route, boundary, Date.now());
    writeInTurn(call, isOn ? write : showOnly);
  } catch (error) {
    lose(nodeOf(logger), error);
  }
}
