import type * as winston from 'winston';
import type { Front } from '../front/front';
import { expendable } from '../front/timers';
import { SCOPE } from '../route/scope';
import { isObject } from '../values/kinds';
import type { Fields } from '../values/properties';
import { logEntry } from './log';

// winston's two timers: `startTimer()`, and `profile(id)` in a set that has no level of that name.

function logDuration(
  logger: Front,
  start: number,
  given: unknown,
  boundary: () => unknown,
  id?: unknown,
): void {
  const entry = (isObject(given) ? expendable(given) : {}) as Fields;
  entry.level ||= 'info';
  entry.durationMs = Date.now() - start;
  if (id !== undefined) entry.message ||= id;
  logEntry(logger[SCOPE], entry, 'written', boundary);
}

export function startProfiler(logger: Front): winston.Profiler {
  const start = Date.now();
  function done(given?: unknown): boolean {
    logDuration(logger, start, given, done);
    return true;
  }
  return { logger, start, done } as unknown as winston.Profiler;
}

/** Starts the timer of an id, or ends it if it is running. */
export function toggleProfile(logger: Front, [id, given]: unknown[]): Front {
  const { profilers, profile } = logger as unknown as {
    profilers: Record<string, number>;
    profile(): unknown;
  };
  const key = String(id);
  if (!Object.hasOwn(profilers, key)) profilers[key] = Date.now();
  else {
    logDuration(logger, profilers[key], given, profile, id);
    delete profilers[key];
  }
  return logger;
}
