import type { Format } from 'logform';
import type Transport from 'winston-transport';
import { defaultFormat } from '../formats/default-format';
import type { Layout } from '../formats/layout';
import { LayoutFormat } from '../formats/layout-format';
import { json } from '../formats/stock-json';
import { INFO, type LevelSet } from '../record/levels';
import { warn } from '../record/report';
import { Console } from '../transports/console';
import type { Destination } from '../transports/destination';
import { Stream } from '../transports/stream';
import { type Channel, channelOf } from './channel';
import { levelFromEnvironment } from './env-level';
import type { Attachment, CrashKind, Filter, LoggerNode } from './node';
import { completeSeverities } from './otel-severity';
import { transportName } from './problems';
import { isOrdinary } from './queue';

/** One transport, as seen from one logger. */
export interface Target {
  readonly transport: Transport;
  readonly channel: Channel;
  readonly destination: Destination | undefined;
  /** The least level that it takes. */
  readonly least: number;
  /** The least level that it wants to see without taking it. */
  readonly observes: number;
  /** Set if no user's format is involved, so that no info is needed. */
  readonly layout: Layout | undefined;
  /** The format of the logger that holds it, unless that can have no effect. */
  readonly outer: Format | undefined;
  /** Its own format, unless it applies that itself. */
  readonly own: Format | undefined;
  readonly filters: readonly Filter[] | undefined;
  readonly only: CrashKind | undefined;
}

interface Threshold {
  level: string | number;
  least: number;
}

export interface Thresholds {
  effective: Threshold;
  /** How far up the lineage the effective level is set. */
  setAt: number;
}

/** An unknown level lets nothing pass, as in winston, but not in silence. */
function leastFor(level: string | number, levels: LevelSet, holder: string): number {
  const least = levels.threshold(level);
  if (least === undefined)
    warn(`${holder} has the unknown level "${String(level)}", and takes no records`);
  return least ?? Infinity;
}

/** The nearest level that is set, in code or by the environment. */
export function levelsAlong(lineage: LoggerNode[], levels: LevelSet): Thresholds {
  for (const [setAt, { name, fields, parent, settings }] of lineage.entries()) {
    // Python's NOTSET means "inherit" everywhere but on the root.
    const own =
      parent && settings.level !== undefined && levels.threshold(settings.level) === 0
        ? undefined
        : settings.level;
    const inherits = own !== undefined || !parent;
    const level =
      (fields && !inherits ? undefined : levelFromEnvironment(name, levels, inherits)) ?? own;
    if (level !== undefined)
      return { effective: { level, least: leastFor(level, levels, 'a logger') }, setAt };
  }
  const { name, number } = levels.own('info') ??
    levels.all.at(-1) ?? { name: 'info', number: INFO };
  return { effective: { level: name, least: number }, setAt: lineage.length };
}

export function formatOf(node: LoggerNode): { format: Format; isDefault: boolean } {
  const lineage = node.lineage();
  // A logger that does not propagate is the top of its own output.
  const top =
    lineage.find(({ settings }) => settings.format ?? settings.propagate === false) ??
    lineage[lineage.length - 1];
  if (top.settings.format) return { format: top.settings.format, isDefault: false };
  return {
    format: (top.defaultFormat ??= top.likeWinston ? json() : defaultFormat()),
    isDefault: true,
  };
}

function formatsFor(
  transport: Transport,
  node: LoggerNode,
  destination?: Destination,
): Pick<Target, 'layout' | 'outer' | 'own'> {
  const { format, isDefault } = formatOf(node);
  const own = isOrdinary(transport) ? transport.format : undefined;
  if (own instanceof LayoutFormat && (isDefault || format instanceof LayoutFormat)) {
    return { layout: own.layout, outer: undefined, own };
  }
  if (own || !(format instanceof LayoutFormat)) return { layout: undefined, outer: format, own };
  const special = isDefault ? destination?.defaultLayout?.() : undefined;
  const only = special ? new LayoutFormat(special) : format;
  return { layout: only.layout, outer: undefined, own: only };
}

/** `isBelow`: the effective level is set on a descendant of `node`, and so filters first. */
function targetFor(
  attachment: Attachment,
  node: LoggerNode,
  levels: LevelSet,
  { least }: Threshold,
  isBelow: boolean,
): Target {
  const { transport, isHandler, filters, only } = attachment;
  const channel = channelOf(transport);
  const { destination } = channel;
  completeSeverities(transport, levels);
  const own = transport.level
    ? leastFor(transport.level, levels, transportName(transport))
    : undefined;
  return {
    transport,
    channel,
    destination,
    least: only ? 0 : own === undefined ? least : isHandler || isBelow ? Math.max(own, least) : own,
    observes: destination?.observe && !only ? least : Infinity,
    ...formatsFor(transport, node, destination),
    filters,
    only,
  };
}

/** The root, once there is one, and the console that it prints to while it is unconfigured. */
export const tree: { root?: LoggerNode; console?: Attachment } = {};

function printsToConsole({ transport, isHandler, only }: Attachment): boolean {
  if (only) return false;
  const stream = transport instanceof Stream ? transport.target : undefined;
  return (
    isHandler ||
    transport instanceof Console ||
    stream === process.stdout ||
    stream === process.stderr
  );
}

export interface Route {
  targets: Target[];
  /** The last logger that records reach. */
  end: LoggerNode;
  isSilenced: boolean;
  enabledFloor: number;
}

/** The transports that a logger's records reach: its own, then its ancestors' while they propagate. */
export function route(
  lineage: LoggerNode[],
  { effective, setAt }: Thresholds,
  levels: LevelSet,
): Route {
  const targets: Target[] = [];
  const reached: Attachment[] = [];
  const floors: number[] = [];
  let isSilenced = false;
  let end = lineage[0];
  for (const [index, node] of lineage.entries()) {
    const { settings } = (end = node);
    isSilenced ||= Boolean(settings.silent);
    let { attachments } = settings;
    if (
      node === tree.root &&
      !settings.isConfigured &&
      ![...reached, ...attachments].some(printsToConsole)
    ) {
      attachments = [...attachments, (tree.console ??= { transport: new Console() })];
    }
    for (const attachment of attachments) {
      // Python does call a handler once for each logger that lists it.
      const isRepeat = reached.some(
        ({ transport, only }) => transport === attachment.transport && only === attachment.only,
      );
      if (isRepeat && !attachment.isHandler) continue;
      reached.push(attachment);
      const target = targetFor(attachment, node, levels, effective, setAt < index);
      if (!target.only) floors.push(target.least);
      if (!isSilenced) targets.push(target);
    }
    if (settings.propagate === false) break;
  }
  return {
    targets,
    end,
    isSilenced,
    enabledFloor: floors.length > 0 ? Math.min(...floors) : effective.least,
  };
}
