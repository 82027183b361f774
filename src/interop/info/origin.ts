import type { Format } from 'logform';
import type { Call } from '../../record/call';
import type { Info } from '../../record/record';
import { isObject } from '../../values/kinds';
import type { InfoRules } from './from-call';
import { testsMessage, withLeadError } from './lead-error';
import type { Repairs } from './repairs';
import { obeyingLine } from './scrubbed-line';
import { isStock, obeying } from './scrubbing';

/** Where an info came from. With it, a layout can tell what the formats before it have changed. */
export interface Origin {
  /** The call. Its values are those of the info, or are safe from what formats do to the info. */
  readonly call: Call;
  /** The info as it was before any format. */
  readonly made: Info;
  readonly rules: InfoRules;
  /** What the info has that winston's would not, if anything. */
  readonly repairs?: Repairs;
}

/** An info, and where it came from. The info itself carries nothing that winston's does not. */
export interface TracedInfo {
  readonly info: Info;
  readonly origin: Origin;
}

// logform passes a format nothing but the info, which an earlier format may have replaced.
let current: Origin | undefined;

/** For a format's `transform`: the origin of its info. Undefined in plain winston. */
export function currentOrigin(): Origin | undefined {
  return current;
}

/** One format's `transform`. What a program's format scrubs does not stay behind in a repair. */
export function transformWith(format: Format, info: Info): Info | boolean {
  if (!current?.repairs || isStock(format)) return format.transform(info, format.options);
  const { repairs, call } = current;
  const { limits } = call.options;
  const wants = (): boolean => testsMessage(format.transform);
  const run = (given: Info): Info | boolean =>
    obeying(repairs, given, limits, () =>
      withLeadError(repairs, given, wants, () => format.transform(given, format.options)),
    );
  return obeyingLine(repairs, info, limits, run);
}

/** Runs a format. Returns undefined if that drops the record. */
export function applyFormat(format: Format, info: Info, origin?: Origin): Info | undefined {
  const outer = current;
  current = origin;
  try {
    const result = transformWith(format, info);
    return isObject(result) ? result : undefined;
  } finally {
    current = outer;
  }
}
