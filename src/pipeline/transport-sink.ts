import type { Format } from 'logform';
import type Transport from 'winston-transport';
import { LayoutFormat } from '../interop/formats/layout-format';
import type { InfoRules } from '../interop/info/from-call';
import type { Call } from '../record/call';
import type { Level } from '../record/levels';
import type { Info } from '../record/record';
import { showsInfos } from '../transports/built-in';
import type { Destination } from '../transports/destination';
import { outputOf } from './output';
import { contextSink } from './context-sink';
import { layoutSink } from './layout-sink';
import {
  beforeUnseen,
  laidOut,
  logformSink,
  withLoggerFormat,
  withTransportFormat,
} from './logform-sink';
import type { Report } from './problems';
import { type Sink, firstOf } from './sink';
import { type Filter, withFilters } from './wrappers/filters';
import { withIsolation } from './wrappers/isolation';
import { withOnlyLevels } from './wrappers/only-levels';

/** Where the dialects differ in how a call reaches a transport. */
export interface PipelineRules extends InfoRules {
  /** If present, transports go by the level that this finds in the info, after the logger's format. */
  formattedLevel?(info: Info | undefined, call: Call): number;
}

/** What is the same for all the transports that one logger's records reach. */
export interface Upstream {
  readonly rules: PipelineRules;
  /** The least level that the logger itself passes. */
  readonly least: number;
  /** The least level that any of the transports takes. */
  readonly floor: number;
  readonly queueSize: number | undefined;
  readonly report: Report;
}

/** How a logger's records go to one transport. */
export interface Delivery {
  readonly transport: Transport;
  /** The least level that it takes. */
  readonly least: number;
  /** If present, the names of the only levels that it takes. */
  readonly onlyLevels?: ReadonlySet<string>;
  readonly filters?: readonly Filter[];
  /** The format of the logger that holds it. */
  readonly format: Format;
  /** Set if the program chose no such format, so that the transport's own default may apply. */
  readonly isDefaultFormat: boolean;
}

/** Whether a transport takes records of that level. */
export function takesLevel({ least, onlyLevels }: Delivery, level: Level): boolean {
  return level.number >= least && (onlyLevels?.has(level.name) ?? true);
}

/** The layout that gives the transport's text, if no format of the program's has a say in that. */
function soleLayout(
  { format, isDefaultFormat }: Delivery,
  own?: Format,
  destination?: Destination,
): LayoutFormat | undefined {
  if (own)
    return own instanceof LayoutFormat && (isDefaultFormat || format instanceof LayoutFormat)
      ? own
      : undefined;
  if (!(format instanceof LayoutFormat)) return undefined;
  const preferred = isDefaultFormat ? destination?.defaultLayout?.() : undefined;
  return preferred ? new LayoutFormat(preferred) : format;
}

/** A call's level, or the one that the logger's format gave it. */
function levelOf(call: Call, numberOf?: (call: Call) => number): Level {
  const { level, options } = call;
  try {
    const number = numberOf?.(call) ?? level.number;
    return number === level.number ? level : options.levels.nearest(number);
  } catch {
    // The format's failure is counted further on, by the transports that miss the record.
    return level;
  }
}

/** Builds the sinks in front of one transport. The last one needs no copy of the info. */
export function transportSink(delivery: Delivery, upstream: Upstream, isLast: boolean): Sink {
  const { transport, least, onlyLevels, filters = [], format } = delivery;
  const { rules } = upstream;
  const output = outputOf(transport);
  const { destination } = output;
  const { isOrdinary } = output.queue;
  // Any other transport applies its format itself.
  const own = isOrdinary ? transport.format : undefined;
  const sole = soleLayout(delivery, own, destination);

  const shared = withLoggerFormat(format, rules);
  const last = own ?? beforeUnseen(transport.format);
  const mayShare = (): boolean =>
    destination && isOrdinary ? (isLast || !last) && !showsInfos(transport) : isLast;
  const makeInfo = sole ? laidOut(sole, rules) : withTransportFormat(shared, last, mayShare);
  let leaf = logformSink(least, makeInfo, (traced) => output.send(traced, upstream.queueSize));
  if (sole && destination && isOrdinary) leaf = layoutSink(destination, sole.layout, leaf);

  const filtered = (sink: Sink): Sink => withFilters(filters, upstream.report, sink);
  const context =
    destination?.observe && (upstream.least < least || onlyLevels)
      ? filtered(contextSink(upstream.least, destination, sole?.layout ?? makeInfo))
      : undefined;
  const choices = context ? [filtered(leaf), context] : [filtered(leaf)];
  const formattedLevel = sole ? undefined : rules.formattedLevel;
  const numberOf = formattedLevel && ((call: Call) => formattedLevel(shared(call)?.info, call));
  const sink = numberOf ? firstOf(choices, numberOf, upstream.floor) : firstOf(choices);
  return withOnlyLevels(
    onlyLevels,
    (call) => levelOf(call, numberOf),
    withIsolation(output, least, upstream.report, sink),
    context && withIsolation(output, Infinity, upstream.report, context),
  );
}
