import { isError, isObject } from '../values/kinds';
import { DEFAULT_LIMITS } from '../values/limits';
import { type Fields, assignFields, ownFields } from '../values/properties';
import { Snapshot } from '../values/snapshot';
import { type Front, LOG, currentRoute } from './front';

/** A running measurement from `logger.time()`. `using` ends it too. */
export interface Timer extends Disposable {
  /** Logs the duration as `durationMs`, once, and returns it. */
  done(fields?: object): number;
}

function fieldsFrom(given: unknown): Fields {
  if (isError(given)) return { error: given };
  return typeof given === 'object' || given === undefined
    ? ownFields(given ?? {})
    : { note: given };
}

/**
 * Measures on the monotonic clock. Each timer holds its own start, so equal labels do not mix.
 * @internal
 */
export function startMeasurement(logger: Front, label: string, given?: object): Timer {
  const start = performance.now();
  let durationMs: number | undefined;
  function done(fields?: object): number {
    if (durationMs !== undefined) return durationMs;
    durationMs = Math.round((performance.now() - start) * 1000) / 1000;
    const { levels } = currentRoute(logger);
    const level = levels.own('profile') ?? levels.own('info') ?? levels.nearest(0);
    const parts = [fieldsFrom(given), fieldsFrom(fields), { message: label, durationMs }];
    logger[LOG](level, 'arguments', [parts.reduce(assignFields, {})], done);
    return durationMs;
  }
  return { done, [Symbol.dispose]: done };
}

/**
 * winston's timers write to the object that they are given, so they are given a copy.
 * @internal
 */
export function expendable(value: unknown): unknown {
  return isObject(value) ? new Snapshot(DEFAULT_LIMITS).copyRecord(value) : value;
}
