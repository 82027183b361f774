import { isPlain } from '../../values/kinds';
import { ConfigError, at, joinPath } from '../../validation/config-error';
import { check } from '../../validation/options';
import { rules } from '../../validation/rules';
import { type Entry, NOTES, checkEntry, defineShape, fold, requireEntry } from './entry';
import { readFilter } from './filters';
import { readFormatter } from './formatters';
import { type Handler, type Sections, readHandler } from './handlers';
import { type LevelValue, readLevel } from './levels';
import {
  type LoggerEntry,
  commonRules,
  loggerShape,
  mergeEntries,
  readLogger,
  readLoggerName,
} from './loggers';
import type { Section } from './kinds';
import { type Problems, orThrow } from './problems';
import { resolveReferences } from './references';
import { Secrets } from './secrets';
import { linkTargets } from './targets';
import type { DictConfig, LoggerConfig } from '../types';

/** A config that has been checked in full, and has had no effect yet. */
export interface Blueprint {
  /** By name. The root's is empty. */
  readonly loggers: ReadonlyMap<string, LoggerEntry>;
  readonly handlers: Section<Handler>;
  /** Set for an incremental config: new levels for the handlers that are running. */
  readonly handlerLevels?: ReadonlyMap<string, LevelValue | undefined>;
  readonly disablesExisting: boolean | undefined;
  readonly secrets: Secrets;
}

type TopLevel = Omit<DictConfig, 'disable_existing_loggers' | `x-${string}`>;

export const configShape = defineShape<TopLevel>(
  (rules) => {
    const { v, flag } = rules;
    const section = v.custom(isPlain, 'must be an object, with an entry under each name.');
    return {
      $schema: rules.text,
      version: v.picklist([1, '1'], 'must be 1.'),
      formatters: section,
      filters: section,
      handlers: section,
      loggers: section,
      root: v.custom(
        isPlain,
        'must be an object, such as { level: "info", handlers: ["console"] }.',
      ),
      incremental: flag,
      disableExistingLoggers: flag,
      ...commonRules(rules),
    };
  },
  { passedOver: NOTES },
);

function readSection<T>(
  key: string,
  section: object = {},
  problems: Problems,
  read: (entry: unknown, problems: Problems, name: string) => T | undefined,
): Section<T> {
  return new Map(
    Object.entries(section).map(([name, entry]) => [
      name,
      problems.at(joinPath(key, name), (inner) => read(entry, inner, name)),
    ]),
  );
}

function readSections(options: TopLevel, problems: Problems): Sections {
  const sections: Sections = {
    formatters: readSection('formatters', options.formatters, problems, readFormatter),
    filters: readSection('filters', options.filters, problems, readFilter),
    handlers: new Map(),
  };
  for (const [name, entry] of Object.entries(options.handlers ?? {})) {
    // `condition && { ... }` leaves no handler. An empty entry in a file is null, and a mistake.
    if (!entry && entry !== null) continue;
    const read = (inner: Problems): Handler | undefined =>
      readHandler(name, entry, sections, inner);
    sections.handlers.set(name, problems.at(joinPath('handlers', name), read));
  }
  linkTargets(sections, problems);
  return sections;
}

/** As in Python, the rest of the entry is passed over. */
function readNewLevel(entry: unknown): LevelValue | undefined {
  const { level } = requireEntry(entry ?? {});
  if (level == null) return undefined;
  return readLevel(at('level', () => check(rules().level, level) as LevelValue));
}

function readLoggers(
  options: TopLevel,
  sections: Sections,
  problems: Problems,
): Map<string, LoggerEntry> {
  const { formatters, filters, handlers, loggers, root, incremental, ...common } = options;
  const entries = new Map<string, LoggerEntry>();
  const read = (name: string, given: LoggerConfig, inner: Problems): LoggerEntry => {
    const { level, propagate } = given;
    return readLogger(name, incremental ? { level, propagate } : given, sections, inner);
  };
  const add = (entry: unknown, outer: Problems, written: string): void => {
    const name = readLoggerName(written);
    const { options: given, problems: inner } = checkEntry(entry ?? {}, loggerShape, outer);
    entries.set(name, mergeEntries(entries.get(name), read(name, given, inner)));
  };
  if (Object.keys(commonRules(rules())).some((key) => key in common)) {
    entries.set('', { ...read('', common, problems), hasEntry: false });
  }
  readSection('loggers', loggers, problems, add);
  if (root) problems.at('root', (inner) => add(root, inner, ''));
  return entries;
}

/** Top-level keys that only hold values for `cfg://` or for YAML's anchors are no options. */
function withoutStores(config: Entry, sources: ReadonlySet<string>): Entry {
  const known = Object.keys(configShape.entries()).map(fold);
  const isStore = (key: string): boolean =>
    key.startsWith('x-') || (sources.has(key) && !known.includes(fold(key)));
  return Object.fromEntries(Object.entries(config).filter(([key]) => !isStore(key)));
}

/** Checks a config. The result is whole only if `outer` gains no error. It creates no logger, and opens nothing. */
export function draftBlueprint(config: unknown, secrets: Secrets, outer: Problems): Blueprint {
  if (!isPlain(config)) {
    const advice = typeof config === 'string' ? ' For a file, call fileConfig().' : '';
    throw new ConfigError(
      '',
      `a config must be an object with handlers, loggers or root.${advice}`,
    );
  }
  const { resolved, sources } = resolveReferences(config, secrets, outer);
  const { options, problems } = checkEntry(withoutStores(resolved, sources), configShape, outer);
  const { incremental, handlers } = options;
  const sections = readSections(incremental ? {} : options, problems);
  return {
    handlerLevels: incremental
      ? readSection('handlers', handlers, problems, readNewLevel)
      : undefined,
    loggers: readLoggers(options, sections, problems),
    handlers: sections.handlers,
    disablesExisting: options.disableExistingLoggers,
    secrets,
  };
}

/** Checks a config, and throws its first error. */
export function readBlueprint(config: unknown): Blueprint {
  const secrets = new Secrets();
  return secrets.guard(() => orThrow((problems) => draftBlueprint(config, secrets, problems)));
}
