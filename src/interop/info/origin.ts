import type { Format } from 'logform';
import type { Call } from '../../record/call';
import type { Info } from '../../record/record';
import { isObject } from '../../values/kinds';
import { DEFAULT_LIMITS } from '../../values/limits';
import { type Bounds, CREDENTIALS } from '../../values/secrets/secrets';

/** How the stock formats are to show an info. Whoever makes the info says. */
export interface InfoRules {
  /** Off where the line must be winston's, because a format of the program's may rely on that. */
  readonly showsMore: boolean;
  /** What a format that adds to the message takes for a missing one. */
  readonly missingMessage: string | undefined;
}

/** The rules for winston's own line. They also hold in a logger of plain winston. */
export const AS_WINSTON: InfoRules = {
  showsMore: false,
  missingMessage: undefined,
};

/** Where an info came from. */
export interface Origin {
  /** The call. Its values are those of the info, or are safe from what formats do to the info. */
  readonly call: Call;
  /** The info before any format. With it, a layout shows the call and what formats have changed. */
  readonly made: Info | undefined;
  readonly rules: InfoRules;
  /** For a transport's format: the info that was an Error, of which it has only the listed properties. */
  readonly unspread?: Error;
}

/** An info, and where it came from. The info itself carries nothing that winston's does not. */
export interface TracedInfo {
  readonly info: Info;
  readonly origin: Origin;
}

/** Makes the info of a call. `isStock` says that none of the logger's formats is the program's. */
export type MakeInfo = (call: Call, isStock: boolean) => TracedInfo;

// logform passes a format nothing but the info, which an earlier format may have replaced.
let current: Origin | undefined;

/** For a format's `transform`: the origin of its info. Undefined in plain winston. */
export function currentOrigin(): Origin | undefined {
  return current;
}

/** The limits and the secrets for a record of plain winston, which has no origin. */
export const DEFAULT_BOUNDS: Bounds = { limits: DEFAULT_LIMITS, secrets: CREDENTIALS };

export function currentBounds(): Bounds {
  return current?.call ?? DEFAULT_BOUNDS;
}

export function currentRules(): InfoRules {
  return current?.rules ?? AS_WINSTON;
}

/** Runs a format. Returns undefined if that drops the record. */
export function applyFormat(format: Format, info: Info, origin?: Origin): Info | undefined {
  const outer = current;
  current = origin;
  try {
    const result = format.transform(info, format.options);
    return isObject(result) ? result : undefined;
  } finally {
    current = outer;
  }
}
