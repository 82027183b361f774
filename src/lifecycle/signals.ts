import { flushOnSignals } from '../process/signals';
import type { Scope } from '../route/scope';
import { drainEverything } from './flush';

/** The loggers that have `flushOnSignals`. */
const watchers = new Set<Scope>();

export function watchSignals(scope: Scope, isWanted: boolean): void {
  if (isWanted) watchers.add(scope);
  else watchers.delete(scope);
  flushOnSignals(watchers.size > 0 ? drainEverything : undefined);
}
