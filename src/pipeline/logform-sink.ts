import type { Format } from 'logform';
import { LEVEL, SPLAT } from 'triple-beam';
import { stripAnsi } from '../ansi/strip';
import type { LayoutFormat } from '../interop/formats/layout-format';
import { copyInfo, spreadInfo } from '../interop/info/copy';
import { type TracedInfo, applyFormat } from '../interop/info/origin';
import type { Call } from '../record/call';
import type { Level } from '../record/levels';
import { recordOf } from '../record/read';

// winston's way to a transport: the call becomes an info, and passes through formats.

/** Makes the info of a call, before any format. */
export type InfoSource = (call: Call) => TracedInfo;

/** The info for a transport whose text comes from a built-in layout alone. */
export function laidOut(call: Call, source: InfoSource, format: LayoutFormat): TracedInfo {
  const record = recordOf(call);
  const traced = source(call);
  // No format of the program's is there to fill the arguments in. This is no format's change.
  for (const info of record.values?.length ? [traced.info, traced.origin.made] : []) {
    if (!info) continue;
    info.message = stripAnsi(record.message);
    // Left in, they would be filled in twice, or taken by OpenTelemetry for an exception.
    delete info[SPLAT];
  }
  format.fill(traced.info, record);
  return traced;
}

interface Formatted {
  readonly format: Format;
  result: TracedInfo | undefined;
  /** What the format threw. Each transport that has it misses the record. */
  failure?: { thrown: unknown };
}

/** Runs a logger's format, once for all of that logger's transports. Undefined if it drops the record. */
export function afterLoggerFormat(
  call: Call,
  source: InfoSource,
  format: Format,
): TracedInfo | undefined {
  const earlier = call.formatted as Formatted | undefined;
  if (earlier?.format === format) {
    if (earlier.failure) throw earlier.failure.thrown;
    return earlier.result;
  }
  const formatted: Formatted = (call.formatted = { format, result: undefined });
  try {
    const traced = source(call);
    const { origin } = traced;
    const info = applyFormat(format, traced.info, origin);
    return (formatted.result = info === traced.info ? traced : info && { info, origin });
  } catch (thrown) {
    formatted.failure = { thrown };
    throw thrown;
  }
}

/** Runs a transport's own format, if it has one. It gets a copy of the info, unless it `mayShare`. */
export function afterTransportFormat(
  shared: TracedInfo,
  format: Format | undefined,
  mayShare: boolean,
): TracedInfo | undefined {
  if (mayShare && !format) return shared;
  const { origin } = shared;
  const own = mayShare ? shared.info : copyInfo(shared.info, origin.call.options.limits);
  if (!format) return { info: own, origin };
  const info = applyFormat(format, origin.rules.showsMore ? own : spreadInfo(own), origin);
  return info && { info, origin };
}

/** The level by which transports take a record: as in winston, the one that the logger's format has left. */
export function levelAfter(formatted: TracedInfo | undefined, { level, options }: Call): Level {
  const name = formatted?.info[LEVEL];
  return (name !== level.name && typeof name === 'string' && options.levels.own(name)) || level;
}
