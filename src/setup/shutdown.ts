import {
  type FlushOptions,
  type FlushResult,
  flushEverything,
  timeoutOf,
} from '../lifecycle/flush';
import { asShutdown } from '../pipeline/output';
import { equipped } from '../route/apply';
import { closeScope } from './configure';

/** Flushes and closes the transports of every logger. Resolves with what could not be written in time. */
export async function shutdown(options?: FlushOptions): Promise<FlushResult> {
  const timeout = timeoutOf(options);
  asShutdown(() => equipped.list().forEach(closeScope));
  return flushEverything(timeout);
}
