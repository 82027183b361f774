import type { TransformableInfo } from 'logform';
import type { Limits } from '../values/limits';
import type { Fields } from '../values/properties';
import type { Secrets } from '../values/secrets/secrets';
import type { Call } from './call';
import type { Layer } from './layer';
import type { Level } from './levels';

/** A record as winston's formats and transports take it. */
export type Info = TransformableInfo;

/** The key that gives one record a colour of its own: `log.info('paid', { [COLOR]: 'green' })`. */
export const COLOR: unique symbol = Symbol.for('huelog.color');

/** One log call, as the built-in layouts and destinations read it. Valid only during that call. */
export interface LogRecord {
  /** Milliseconds since the epoch. */
  readonly time: number;
  readonly level: Level;
  /** The logger's dotted name, or an empty string. */
  readonly name: string;
  /** The message with its arguments filled in. Untrusted: it may hold any character, and secrets. */
  readonly message: string;
  /** The fields that come before its own. No key is in two of them, or also in `fields`. */
  readonly layers?: readonly Layer[];
  /** Its own fields. This may be the caller's object: never write to it, and never keep it. */
  readonly fields: Readonly<Fields>;
  readonly limits: Limits;
  /** What to hide in the message and the fields. */
  readonly secrets: Secrets;
  /** The message as it was typed, if it was text that markup may apply to. */
  readonly literal?: string;
  /** The arguments that were filled into `literal`. */
  readonly values?: readonly unknown[];
  /** The call that made it, if it came from a huelog logger. */
  readonly call?: Call;
}
