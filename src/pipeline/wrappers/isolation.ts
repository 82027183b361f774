import type { Call } from '../../record/call';
import type { Output } from '../output';
import type { Report } from '../problems';
import type { Sink } from '../sink';

/**
 * Stands first in front of each transport. If that or its format throws, the others still get the
 * call. `least` is the least level that the transport takes: a call below it is no loss there.
 */
export function withIsolation(output: Output, least: number, report: Report, next: Sink): Sink {
  const { transport } = output;

  // Apart from `write`, where its closure would cost an allocation for every call.
  function fail(call: Call, error: unknown): void {
    const tell = (problem: unknown): void => report(call, problem, transport);
    if (call.level.number >= least) output.miss(error, tell);
    else if (output.destination?.observe) tell(error);
  }

  return {
    floor: next.floor,
    write(call) {
      // Read each time, as programs switch it on and off.
      if (transport.silent) return;
      try {
        next.write(call);
      } catch (error) {
        fail(call, error);
      }
    },
  };
}
