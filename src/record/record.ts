import type { TransformableInfo } from 'logform';
import type { StyleSpec } from '../ansi/style';
import type { Call } from './call';
import type { Level } from './levels';

/** The named values of a record. */
export type Fields = Record<string, unknown>;

/** A record as winston's formats and transports take it. */
export type Info = TransformableInfo;

/** How much of a value is logged. What lies beyond is replaced by a visible marker. */
export interface Limits {
  /** Levels of nesting. Default: 32. */
  depth: number;
  /** Bytes in a record. Default: 1 MiB. */
  size: number;
}

export const DEFAULT_LIMITS: Limits = { depth: 32, size: 1024 * 1024 };

/** The key that gives one record a colour of its own: `log.info('paid', { [COLOR]: 'green' })`. */
export const COLOR: unique symbol = Symbol.for('huelog.color');

/** One log call, as the built-in layouts and destinations read it. Valid only during that call. */
export interface LogRecord {
  /** Milliseconds since the epoch. */
  readonly time: number;
  readonly level: Level;
  /** The logger's dotted name, or an empty string. */
  readonly name: string;
  /** The message with its arguments filled in. Untrusted: it may hold any character. */
  readonly message: string;
  /** May be the caller's own object: never write to it, and never keep it. */
  readonly fields: Readonly<Fields> & { readonly [COLOR]?: StyleSpec };
  readonly limits: Limits;
  /** The message as it was typed, if it was text that markup may apply to. */
  readonly literal?: string;
  /** The arguments that were filled into `literal`. */
  readonly values?: readonly unknown[];
  /** The call that made it, if it came from a huelog logger. */
  readonly call?: Call;
}
