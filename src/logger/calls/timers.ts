import type * as winston from 'winston';
import { WinstonLogger } from '../../interop/winston-parts';
import { isError, isPlain } from '../../values/kinds';
import { DEFAULT_LIMITS } from '../../values/limits';
import { type Fields, assignFields, ownFields } from '../../values/properties';
import { Snapshot } from '../../values/snapshot';
import { scopeOf } from '../../route/scope';
import { routeOf } from '../../route/route';
import type { Timer } from '../types';
import { logCall } from '../../route/log';

function fieldsFrom(given: unknown): Fields {
  if (isError(given)) return { error: given };
  return typeof given === 'object' || given === undefined
    ? ownFields(given ?? {})
    : { note: given };
}

/** Measures on the monotonic clock. Each timer holds its own start, so equal labels do not mix. */
export function startMeasurement(logger: object, label: string, given?: object): Timer {
  const start = performance.now();
  let durationMs: number | undefined;
  function done(fields?: object): number {
    if (durationMs !== undefined) return durationMs;
    durationMs = Math.round((performance.now() - start) * 1000) / 1000;
    const { levels } = routeOf(scopeOf(logger));
    const level = levels.own('profile') ?? levels.own('info') ?? levels.nearest(0);
    const parts = [fieldsFrom(given), fieldsFrom(fields), { message: label, durationMs }];
    logCall(logger, level, [parts.reduce(assignFields, {})], done, 'arguments');
    return durationMs;
  }
  return { done, [Symbol.dispose]: done };
}

/** winston's timers write to the object that they are given, so they are given a copy. */
function expendable(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  return isError(value) || isPlain(value)
    ? new Snapshot(DEFAULT_LIMITS).copy(value)
    : ownFields(value ?? {});
}

export function startProfiler(logger: object): winston.Profiler {
  const profiler = WinstonLogger.prototype.startTimer.call(logger);
  const done = profiler.done.bind(profiler) as (...args: unknown[]) => boolean;
  profiler.done = (...args: unknown[]) => done(...args.map(expendable));
  return profiler;
}

export function toggleProfile(logger: object, args: unknown[]): unknown {
  return Reflect.apply(WinstonLogger.prototype.profile, logger, args.map(expendable));
}
