import type { Call } from '../record/call';
import { runToTheEnd } from './nesting';

/**
 * A step on a call's way to its transports. A leaf writes the call. A wrapper does one thing to it,
 * and passes it to the sink that it wraps.
 */
export interface Sink {
  /** No call below this level goes anywhere from here, so a caller need not write it. */
  readonly floor: number;
  write(call: Call): void;
}

/** Writes a call to a sink, unless it is below the sink's floor. */
export function offer(sink: Sink, call: Call): void {
  if (call.level.number >= sink.floor) sink.write(call);
}

/**
 * Passes each call to the first of the sinks that takes its level. If `levelOf` may find a higher
 * level than the call was made with, `floor` says from which level on to ask it.
 */
export function firstOf(
  sinks: readonly Sink[],
  levelOf?: (call: Call) => number,
  floor = Infinity,
): Sink {
  if (sinks.length === 1 && !levelOf) return sinks[0];
  return {
    floor: Math.min(floor, ...sinks.map((sink) => sink.floor)),
    write(call) {
      const level = levelOf ? levelOf(call) : call.level.number;
      for (let at = 0; at < sinks.length; at++)
        if (level >= sinks[at].floor) return sinks[at].write(call);
    },
  };
}

/** Passes each call to all the sinks that take its level, in their order, even if one of them ends the process. */
export function tee(sinks: readonly Sink[]): Sink {
  if (sinks.length === 1) return sinks[0];
  return {
    floor: Math.min(...sinks.map(({ floor }) => floor)),
    write(call) {
      let next = 0;
      runToTheEnd(() => {
        while (next < sinks.length) offer(sinks[next++], call);
      });
    },
  };
}
