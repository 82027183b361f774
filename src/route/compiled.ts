import type { MakeInfo } from '../interop/info/origin';
import type { Sink } from '../pipeline/sink';
import type { Keeping } from '../pipeline/wrappers/backtrace';
import type { Call, CallOptions } from '../record/call';
import type { Layer } from '../record/layer';

/** All that a log call needs, compiled from a logger's settings and its ancestors'. It is good for one epoch. */
export interface Route extends CallOptions {
  readonly epoch: number;
  /** The steps that change what a call says, such as redaction. Undefined if there are none. */
  readonly prepare: ((call: Call) => Call) | undefined;
  /** Takes a call that is prepared. It is the top of the tree of sinks. */
  readonly sink: Sink;
  /** The bottom of that tree, for a call that has passed the wrappers earlier. */
  readonly leaves: Sink;
  /** If the logger has a backtrace: how that applies, and where the calls below its level go. */
  readonly keeping?: Keeping & { readonly leaves: Sink };
  /** The sink's floor, at hand for the level check. */
  readonly floor: number;
  /** Set while its records have nowhere to go. */
  readonly hasNoTransport: boolean;
  readonly isStock: boolean;
  readonly makeInfo: MakeInfo;
  /** The floor if nothing were silent, which is what winston's `isLevelEnabled` goes by. */
  readonly enabledFloor: number;
  /** Levels that are not enabled, though they may be above that floor. */
  readonly untaken?: ReadonlySet<string>;
  /** The logger's effective level, as it was written. */
  readonly level: string | number;
  /** Each `defaultMeta` among the settings, from the root down. */
  readonly defaults: readonly Layer[];
}
