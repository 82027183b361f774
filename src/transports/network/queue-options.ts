import type { WithNumbers } from '../../validation/quantities';
import type { Rule, Rules } from '../../validation/rules';
import { type TransportOptions, transportRules } from '../options';
import { LONGEST_TIMER } from './backoff';

/** What a transport takes whose lines wait for a server. Times are milliseconds, or durations such as `'5s'`. */
export interface QueueOptions extends TransportOptions {
  /** How many lines may wait. The oldest make way. Default: as many as fit in `queueBytes`. */
  queueLimit?: number;
  /** How many bytes may wait. Default: its share of the heap, and at most 64 MiB. */
  queueBytes?: number | string;
  /** The wait before the first retry. It doubles, up to 30 s. Default: 500. */
  retryDelay?: number | string;
  /** How long the server may be stuck before the connection is renewed. Default: 10,000. */
  socketTimeout?: number | string;
  /** How long a finished program, or `close()`, waits for a server that takes nothing. Default: 3000. */
  exitTimeout?: number | string;
}

/** @internal */
export type Checked<T extends QueueOptions, More extends keyof T = never> = WithNumbers<
  T,
  'queueBytes' | 'retryDelay' | 'socketTimeout' | 'exitTimeout' | More
>;

/** @internal */
export const QUEUE_DEFAULTS = {
  queueLimit: Infinity,
  retryDelay: 500,
  socketTimeout: 10_000,
  exitTimeout: 3000,
};

/** @internal */
export type QueueSettings = typeof QUEUE_DEFAULTS & { queueBytes?: number };

/** @internal */
export function queueRules(rules: Rules): Record<keyof QueueOptions, Rule> {
  return {
    ...transportRules(rules),
    queueLimit: rules.whole(1),
    queueBytes: rules.size(1024),
    retryDelay: rules.duration(1, LONGEST_TIMER),
    socketTimeout: rules.duration(1, LONGEST_TIMER),
    exitTimeout: rules.duration(0, LONGEST_TIMER),
  };
}
