import type * as winston from 'winston';
import { watchCrashes } from '../lifecycle/crash';
import { watchSignals } from '../lifecycle/signals';
import type { LevelSet } from '../record/levels';
import { applySettings } from '../route/apply';
import type { Scope } from '../route/scope';
import { NO_SETTINGS, type Settings } from '../route/settings';
import { attachmentsFrom, settingsFrom } from './from-options';
import type { LoggerOptions } from './options';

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

/** Puts setups in force, all at once. It cannot fail. What they leave out of `process` is taken from `unnamed`. */
export function applySetups(setups: ReadonlyMap<Scope, Setup>, unnamed = PROCESS_DEFAULTS): void {
  const changes = new Map<Scope, Settings>();
  const gained = new Set<Scope>();
  for (const [scope, { settings }] of setups) {
    const { attachments } = settings;
    const { reader } = scope;
    const keepsReader = reader && !attachments.includes(reader);
    changes.set(
      scope,
      keepsReader ? { ...settings, attachments: [...attachments, reader] } : settings,
    );
    if (attachments.some((one) => !scope.settings.attachments.includes(one))) gained.add(scope);
  }
  applySettings(changes);
  for (const [scope, { process }] of setups) {
    // A light child has no crash handlers of its own.
    if (scope.fields) continue;
    const { exitOnError, handleExceptions, handleRejections, flushOnSignals } = {
      ...unnamed,
      ...process,
    };
    if (exitOnError !== undefined) (scope.owner as winston.Logger).exitOnError = exitOnError;
    const isConcerned = gained.has(scope) || (handleExceptions ?? handleRejections) !== undefined;
    if (isConcerned)
      watchCrashes(scope, { exception: handleExceptions, rejection: handleRejections });
    if (flushOnSignals !== undefined) watchSignals(scope, flushOnSignals);
  }
}

/** `base` with what the options name. With `checksLevels`, a transport's unknown level is an error. */
export function withOptions(
  base: Settings,
  options: LoggerOptions,
  inherited: LevelSet,
  checksLevels: boolean,
): Settings {
  const settings = { ...base, ...settingsFrom(options, inherited) };
  if (options.redact !== undefined)
    settings.redaction = settings.redaction?.with(base.configRedaction) ?? base.configRedaction;
  const present = base.attachments.filter(({ isDefault }) => !(isDefault && options.propagate));
  const levels = checksLevels ? (settings.levels ?? inherited) : undefined;
  const attachments = attachmentsFrom(options, present, levels);
  const isClosed = options.transports ? false : base.isClosed;
  return { ...settings, attachments, isClosed, isConfigured: true };
}

/** The settings that shape a logger's records, which `configure` keeps unless it is given others. */
export function shapingOf(settings: Settings): Settings {
  const { format, levels, redaction, serializers, limits, markup, highlights } = settings;
  return { ...NO_SETTINGS, format, levels, redaction, serializers, limits, markup, highlights };
}

/** Takes all transports from a logger. Each is flushed, and closed unless another logger has it. */
export function closeScope(scope: Scope): void {
  const settings = { ...scope.settings, attachments: [], isClosed: true };
  applySetups(new Map([[scope, { settings }]]));
}
