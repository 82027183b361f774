import type * as winston from 'winston';
import { injectedTransports } from '../../interop/instrumentation';
import type { LevelSet } from '../../record/levels';
import { createTransport } from '../../transports/registry';
import { addLevelMethods } from '../calls/methods';
import { watchCrashes } from '../lifecycle/crash';
import { watchSignals } from '../lifecycle/signals';
import { readerOf } from '../lifecycle/stream-side';
import { type LoggerNode, nodeOf } from '../node';
import { levelsOf } from '../route/inherit';
import { applySettings } from './apply';
import { attachmentsFrom, settingsFrom } from './from-options';
import type { LoggerOptions } from './options';
import { type Attachment, NO_SETTINGS, type Settings } from './settings';

/** What a logger does about crashes and signals. */
type ProcessOptions = Pick<
  LoggerOptions,
  'exitOnError' | 'handleExceptions' | 'handleRejections' | 'flushOnSignals'
>;

const PROCESS_DEFAULTS: ProcessOptions = {
  exitOnError: true,
  handleExceptions: false,
  handleRejections: false,
  flushOnSignals: false,
};

/** A logger's new settings, checked, and what it is to do about crashes and signals. */
export interface Setup {
  settings: Settings;
  process?: ProcessOptions;
}

/** Gives a logger and its named descendants a method for each of their levels. */
export function refreshMethods(node: LoggerNode): void {
  for (const member of node.family()) addLevelMethods(member.owner, levelsOf(member));
}

const classOf = ({ transport }: Attachment): unknown => transport.constructor;

/** A logger's attachments and, if records end there, those that an instrumentation gives every winston logger. */
export function withInjected(node: LoggerNode, settings: Settings): readonly Attachment[] {
  const { attachments, levels = levelsOf(node), isClosed } = settings;
  const isEnd = !node.parent || settings.propagate === false;
  if (!isEnd || isClosed) return attachments.filter(({ isInjected }) => !isInjected);
  if (attachments.some(({ isInjected }) => isInjected)) return attachments;
  const injected = injectedTransports(levels.map)
    .map((transport) => ({ transport: createTransport(transport), isInjected: true }))
    // It may have come with the options already, by way of the same wrapper.
    .filter((one) => attachments.every((held) => classOf(held) !== classOf(one)));
  return [...attachments, ...injected];
}

/** Puts setups in force, all at once. It cannot fail. What they leave out of `process` is taken from `unnamed`. */
export function applySetups(
  setups: ReadonlyMap<LoggerNode, Setup>,
  unnamed = PROCESS_DEFAULTS,
): void {
  const changes = new Map<LoggerNode, Settings>();
  const newLevels: LoggerNode[] = [];
  const gained = new Set<LoggerNode>();
  // A light child has no methods, stream or crash handlers of its own.
  const loggers = [...setups].filter(([node]) => !node.fields);
  for (const [node, { settings }] of setups) changes.set(node, settings);
  for (const [node, { settings }] of loggers) {
    const reader = readerOf(node.owner);
    const own = withInjected(node, settings);
    const attachments = reader && !own.includes(reader) ? [...own, reader] : own;
    changes.set(node, { ...settings, attachments });
    if (settings.levels !== node.settings.levels) newLevels.push(node);
    if (own.some((one) => !node.settings.attachments.includes(one))) gained.add(node);
  }
  applySettings(changes);
  newLevels.forEach(refreshMethods);
  for (const [node, { process }] of loggers) {
    const logger = node.owner as winston.Logger;
    const { exitOnError, handleExceptions, handleRejections, flushOnSignals } = {
      ...unnamed,
      ...process,
    };
    if (exitOnError !== undefined) logger.exitOnError = exitOnError;
    const isConcerned = gained.has(node) || (handleExceptions ?? handleRejections) !== undefined;
    if (isConcerned)
      watchCrashes(logger, { exception: handleExceptions, rejection: handleRejections });
    if (flushOnSignals !== undefined) watchSignals(node, flushOnSignals);
  }
}

/** `base` with what the options name. A logger that does not propagate needs somewhere to write. */
function withOptions(
  node: LoggerNode,
  base: Settings,
  options: LoggerOptions,
  inherited: LevelSet,
): Settings {
  const { dialect } = node;
  const settings = { ...base, ...settingsFrom(options, inherited, dialect) };
  if (options.redact !== undefined)
    settings.redaction = settings.redaction?.with(base.configRedaction) ?? base.configRedaction;
  const present = base.attachments.filter(({ isDefault }) => !(isDefault && options.propagate));
  const attachments = attachmentsFrom(options, present, settings.levels ?? inherited, dialect);
  const hasNone = attachments.every(({ isHidden, isInjected }) => isHidden || isInjected);
  if (options.propagate === false && options.transports === undefined && hasNone)
    attachments.unshift(
      ...dialect.defaultTransports().map((transport) => ({ transport, isDefault: true })),
    );
  return { ...settings, attachments, isConfigured: true };
}

/** The settings that shape a logger's records, which winston's `configure` keeps unless it is given others. */
function shapingOf({
  format,
  levels,
  redaction,
  serializers,
  limits,
  markup,
  highlights,
}: Settings): Partial<Settings> {
  return { format, levels, redaction, serializers, limits, markup, highlights };
}

/** Replaces a logger's configuration, or throws and leaves it as it was. */
export function configure(logger: object, options: LoggerOptions, keepsShaping: boolean): void {
  const node = nodeOf(logger);
  const source = keepsShaping ? node : node.parent;
  const base = { ...NO_SETTINGS, ...(keepsShaping && shapingOf(node.settings)) };
  const inherited = source ? levelsOf(source) : node.dialect.levels;
  const settings = withOptions(node, base, { propagate: false, ...options }, inherited);
  applySetups(new Map([[node, { settings, process: options }]]));
  if (!node.fields) addLevelMethods(logger, levelsOf(node));
}

/** Changes what the options name and nothing else, or throws and changes nothing. */
export function adjust(logger: object, options: LoggerOptions): void {
  const node = nodeOf(logger);
  const base = options.transports ? { ...node.settings, isClosed: false } : node.settings;
  const settings = withOptions(node, base, options, levelsOf(node));
  applySetups(new Map([[node, { settings, process: options }]]), {});
}

/** Takes all transports from a logger. Each is flushed, and closed unless another logger has it. */
export function closeNode(node: LoggerNode): void {
  applySetups(
    new Map([[node, { settings: { ...node.settings, attachments: [], isClosed: true } }]]),
  );
}
