import type Transport from 'winston-transport';
import { transportName } from '../interop/transport';
import { isExiting } from '../process/exit';
import { asOwnWork } from '../process/own-work';
import { messageOf } from '../process/report';
import { warn, warnOf } from '../process/stderr';
import type { Caller } from '../record/call';

let isTelling = false;

/**
 * Tells the nearest of each logger and its ancestors that listens. Never throws. Returns whether
 * that is enough. At exit it is not, as a listener may need a later turn to pass the problem on.
 */
export function tell(
  loggers: Iterable<Caller>,
  event: 'error' | 'warn',
  problem: unknown,
  transport?: Transport,
): boolean {
  // At exit each loss is told at once, so a listener whose own record is lost would never be done.
  if (isTelling && isExiting()) return false;
  const listening = new Set<NodeJS.EventEmitter>();
  for (const logger of loggers) {
    let nearest: Caller | undefined = logger;
    while (nearest && nearest.owner.listenerCount(event) === 0) nearest = nearest.parent;
    if (nearest) listening.add(nearest.owner);
  }
  let isHeard = false;
  for (const emitter of listening) {
    const wasTelling = isTelling;
    isTelling = true;
    try {
      asOwnWork(() => emitter.emit(event, problem, transport));
      isHeard = true;
    } catch (thrown) {
      warn(`an ${event} listener threw: ${messageOf(thrown)}`);
    } finally {
      isTelling = wasTelling;
    }
  }
  return isHeard && !isExiting();
}

/** Sends what went wrong in a log call to the `error` listeners or, with none, to stderr. */
export function report(logger: Caller, problem: unknown, transport?: Transport): void {
  if (tell([logger], 'error', problem, transport)) return;
  if (transport) warnOf(problem, transport, transportName(transport));
  else warnOf(problem, logger.owner);
}
