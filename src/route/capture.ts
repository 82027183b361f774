import type { Sink } from '../pipeline/sink';
import type { Call } from '../record/call';
import { configuration } from '../transports/epoch';

/** Takes a logger's calls in place of its transports. */
export interface Capture {
  /** Default: what the logger would have written. */
  readonly level?: number;
  take(call: Call): void;
}

/** A scope, as far as captures go. */
interface Holder {
  captures?: readonly Capture[];
}

/** Holds the captures of every logger, independent ones too. */
const everywhere: Holder = {};

export interface CaptureSink extends Sink {
  /** Whether it has no level of its own. */
  readonly isFollowing: boolean;
}

/** The captures that a logger's calls go to, as sinks. `floor` is for those with no level. */
export function capturesAlong(lineage: Holder[], floor: number): CaptureSink[] {
  return [...lineage, everywhere]
    .flatMap(({ captures = [] }) => captures)
    .map(({ level, take }) => ({
      floor: level ?? floor,
      write: take,
      isFollowing: level === undefined,
    }));
}

/** Sends the calls of a scope and its descendants, or of all loggers, to `capture`. Returns the function that ends it. */
export function startCapture(scope: Holder | undefined, capture: Capture): () => void {
  const holder = scope ?? everywhere;
  const set = (captures: readonly Capture[]): void => {
    holder.captures = captures;
    configuration.epoch++;
  };
  set([...(holder.captures ?? []), capture]);
  return () => set((holder.captures ?? []).filter((other) => other !== capture));
}
