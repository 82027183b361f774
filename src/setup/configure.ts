import type * as winston from 'winston';
import { injectedTransports } from '../interop/instrumentation';
import type { LevelSet } from '../record/levels';
import { createTransport } from '../transports/registry';
import { addLevelMethods } from '../logger/calls/methods';
import { watchCrashes } from '../lifecycle/crash';
import { watchSignals } from '../lifecycle/signals';
import { readerOf } from '../lifecycle/stream-side';
import { type Scope, scopeOf } from '../route/scope';
import { levelsOf } from '../route/inherit';
import { applySettings } from '../route/apply';
import { attachmentsFrom, settingsFrom } from './from-options';
import type { LoggerOptions } from './options';
import { type Attachment, NO_SETTINGS, type Settings } from '../route/settings';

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
export function refreshMethods(scope: Scope): void {
  for (const member of scope.family()) addLevelMethods(member.owner, levelsOf(member));
}

const classOf = ({ transport }: Attachment): unknown => transport.constructor;

/** A logger's attachments and, if records end there, those that an instrumentation gives every winston logger. */
export function withInjected(scope: Scope, settings: Settings): readonly Attachment[] {
  const { attachments, levels = levelsOf(scope), isClosed } = settings;
  const isEnd = !scope.parent || settings.propagate === false;
  if (!isEnd || isClosed) return attachments.filter(({ isInjected }) => !isInjected);
  if (attachments.some(({ isInjected }) => isInjected)) return attachments;
  const injected = injectedTransports(levels.map)
    .map((transport) => ({ transport: createTransport(transport), isInjected: true }))
    // It may have come with the options already, by way of the same wrapper.
    .filter((one) => attachments.every((held) => classOf(held) !== classOf(one)));
  return [...attachments, ...injected];
}

/** Puts setups in force, all at once. It cannot fail. What they leave out of `process` is taken from `unnamed`. */
export function applySetups(setups: ReadonlyMap<Scope, Setup>, unnamed = PROCESS_DEFAULTS): void {
  const changes = new Map<Scope, Settings>();
  const newLevels: Scope[] = [];
  const gained = new Set<Scope>();
  // A light child has no methods, stream or crash handlers of its own.
  const loggers = [...setups].filter(([scope]) => !scope.fields);
  for (const [scope, { settings }] of setups) changes.set(scope, settings);
  for (const [scope, { settings }] of loggers) {
    const reader = readerOf(scope.owner);
    const own = withInjected(scope, settings);
    const attachments = reader && !own.includes(reader) ? [...own, reader] : own;
    changes.set(scope, { ...settings, attachments });
    if (settings.levels !== scope.settings.levels) newLevels.push(scope);
    if (own.some((one) => !scope.settings.attachments.includes(one))) gained.add(scope);
  }
  applySettings(changes);
  newLevels.forEach(refreshMethods);
  for (const [scope, { process }] of loggers) {
    const logger = scope.owner as winston.Logger;
    const { exitOnError, handleExceptions, handleRejections, flushOnSignals } = {
      ...unnamed,
      ...process,
    };
    if (exitOnError !== undefined) logger.exitOnError = exitOnError;
    const isConcerned = gained.has(scope) || (handleExceptions ?? handleRejections) !== undefined;
    if (isConcerned)
      watchCrashes(logger, { exception: handleExceptions, rejection: handleRejections });
    if (flushOnSignals !== undefined) watchSignals(scope, flushOnSignals);
  }
}

/** `base` with what the options name. A logger that does not propagate needs somewhere to write. */
function withOptions(
  scope: Scope,
  base: Settings,
  options: LoggerOptions,
  inherited: LevelSet,
): Settings {
  const { dialect } = scope;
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
  const scope = scopeOf(logger);
  const source = keepsShaping ? scope : scope.parent;
  const base = { ...NO_SETTINGS, ...(keepsShaping && shapingOf(scope.settings)) };
  const inherited = source ? levelsOf(source) : scope.dialect.levels;
  const settings = withOptions(scope, base, { propagate: false, ...options }, inherited);
  applySetups(new Map([[scope, { settings, process: options }]]));
  if (!scope.fields) addLevelMethods(logger, levelsOf(scope));
}

/** Changes what the options name and nothing else, or throws and changes nothing. */
export function adjust(logger: object, options: LoggerOptions): void {
  const scope = scopeOf(logger);
  const base = options.transports ? { ...scope.settings, isClosed: false } : scope.settings;
  const settings = withOptions(scope, base, options, levelsOf(scope));
  applySetups(new Map([[scope, { settings, process: options }]]), {});
}

/** Takes all transports from a logger. Each is flushed, and closed unless another logger has it. */
export function closeScope(scope: Scope): void {
  applySetups(
    new Map([[scope, { settings: { ...scope.settings, attachments: [], isClosed: true } }]]),
  );
}
