import type { Sink } from '../pipeline/sink';
import type { Call } from '../record/call';
import { configuration } from '../transports/epoch';
import type { Scope } from './scope';

/** Takes a logger's calls in place of its transports. */
export interface Capture {
  /** Default: what the logger would have written. */
  readonly level?: number;
  take(call: Call): void;
}

/** The captures of every logger, independent ones too. */
const everywhere: { captures: readonly Capture[] } = { captures: [] };

export interface CaptureSink extends Sink {
  /** Whether it has no level of its own. */
  readonly isFollowing: boolean;
}

/** The captures that a logger's calls go to, as sinks. `floor` is for those with no level. */
export function capturesAlong(lineage: Scope[], floor: number): CaptureSink[] {
  return [...lineage, everywhere]
    .flatMap(({ captures = [] }) => captures)
    .map(({ level, take }) => ({
      floor: level ?? floor,
      write: take,
      isFollowing: level === undefined,
    }));
}

/** Sends the calls of a logger and its descendants, or of all loggers, to `capture`. Returns the function that ends it. */
export function startCapture(scope: Scope | undefined, capture: Capture): () => void {
  const holder: { captures?: readonly Capture[] } = scope ?? everywhere;
  const set = (captures: readonly Capture[]): void => {
    holder.captures = captures;
    configuration.epoch++;
  };
  set([...(holder.captures ?? []), capture]);
  return () => set((holder.captures ?? []).filter((other) => other !== capture));
}
