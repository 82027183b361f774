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
import { type Problems, orThrow } from './problems';
import { resolveReferences } from './references';
import { Secrets } from './secrets';
import { Section } from './section';
import type { DictConfig, LoggerConfig } from '../types';

/** A config that has been checked in full, and has had no effect yet. */
export interface Blueprint {
  /** By name. The root's is empty. */
  readonly loggers: ReadonlyMap<string, LoggerEntry>;
  readonly handlers: ReadonlyMap<string, Handler | undefined>;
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

function readSections({ formatters, filters, handlers }: TopLevel, problems: Problems): Sections {
  // `condition && { ... }` leaves no handler. An empty entry in a file is null, and a mistake.
  const given = Object.entries(handlers ?? {}).filter(([, entry]) => entry || entry === null);
  const sections: Sections = {
    formatters: new Section('formatter', formatters ?? {}, problems, readFormatter),
    filters: new Section('filter', filters ?? {}, problems, readFilter),
    handlers: new Section('handler', Object.fromEntries(given), problems, (entry, inner, name) =>
      readHandler(name, entry, sections, inner),
    ),
  };
  for (const key of ['formatters', 'filters', 'handlers'] as const) sections[key].readAll();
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
    entries.set('', read('', common, problems));
  }
  for (const [name, entry] of Object.entries(loggers ?? {}))
    problems.at(joinPath('loggers', name), (inner) => add(entry, inner, name));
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
  const newLevels = incremental
    ? new Section('handler', handlers ?? {}, problems, readNewLevel)
    : undefined;
  newLevels?.readAll();
  return {
    handlerLevels: newLevels?.known,
    loggers: readLoggers(options, sections, problems),
    handlers: sections.handlers.known,
    disablesExisting: options.disableExistingLoggers,
    secrets,
  };
}

/** Checks a config, and throws its first error. */
export function readBlueprint(config: unknown): Blueprint {
  const secrets = new Secrets();
  return secrets.guard(() => orThrow((problems) => draftBlueprint(config, secrets, problems)));
}
