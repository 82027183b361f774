import type { Call } from '../record/call';
import { dontResume, resumeAtExit } from './nesting';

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

/** Passes each call to all the sinks that take its level, in their order, even if one of them ends the process. */
export function tee(sinks: readonly Sink[]): Sink {
  if (sinks.length === 1) return sinks[0];
  return {
    floor: Math.min(...sinks.map(({ floor }) => floor)),
    write(call) {
      let next = 0;
      const writeRest = (): void => {
        while (next < sinks.length) {
          const sink = sinks[next++];
          if (call.level.number >= sink.floor) sink.write(call);
        }
      };
      resumeAtExit(writeRest);
      try {
        writeRest();
      } finally {
        dontResume();
      }
    },
  };
}
