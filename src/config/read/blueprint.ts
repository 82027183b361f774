import { template } from '../../interop/formats/layouts';
import { isPlain } from '../../values/kinds';
import { ConfigError, at, joinPath } from '../../validation/config-error';
import { check } from '../../validation/options';
import { rules } from '../../validation/rules';
import { useOptions } from './all-errors';
import { type Entry, NOTES, defineShape, fold, readEntry, requireEntry } from './entry';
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
import { attempt, attemptAt, withoutFollowOns } from './problems';
import { resolveReferences } from './references';
import { Secrets, isWithin } from './secrets';
import { linkTargets } from './targets';
import type { CommonConfig, DictConfig, LoggerConfig } from '../types';

/** A config that has been checked in full, and has had no effect yet. */
export interface Blueprint {
  /** By name. The root's is empty. */
  readonly loggers: ReadonlyMap<string, LoggerEntry>;
  readonly handlers: ReadonlyMap<string, Handler>;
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

/** While errors are collected, a bad entry is undefined. */
function readSection<T>(
  key: string,
  section: object = {},
  read: (entry: unknown, name: string) => T,
): [string, T | undefined][] {
  return Object.entries(section).map(([name, entry]) => [
    name,
    attemptAt(joinPath(key, name), () => read(entry, name)),
  ]);
}

/** A bad entry gets a stand-in, so that it is no further error to name it. */
function readSections(options: TopLevel, lost: ReadonlySet<string>): Sections {
  const formatters = readSection('formatters', options.formatters, readFormatter);
  const filters = readSection('filters', options.filters, readFilter);
  const sections: Sections = {
    formatters: new Map(formatters.map(([name, format]) => [name, format ?? template()])),
    filters: new Map(filters.map(([name, filter]) => [name, filter ?? Boolean])),
    handlers: new Map(),
    lost,
  };
  for (const [name, entry] of Object.entries(options.handlers ?? {})) {
    // `condition && { ... }` leaves no handler. An empty entry in a file is null, and a mistake.
    if (!entry && entry !== null) continue;
    const handler = attemptAt(joinPath('handlers', name), () => readHandler(name, entry, sections));
    sections.handlers.set(name, handler ?? { name, type: 'null', options: {}, filters: [] });
  }
  linkTargets(sections);
  return sections;
}

/** As in Python, the rest of the entry is passed over. */
function readNewLevel(entry: unknown): LevelValue | undefined {
  const { level } = requireEntry(entry ?? {});
  if (level == null) return undefined;
  return readLevel(at('level', () => check(rules().level, level) as LevelValue));
}

function readLoggers(options: TopLevel, sections: Sections): Map<string, LoggerEntry> {
  const { formatters, filters, handlers, loggers, root, incremental, ...common } = options;
  const entries = new Map<string, LoggerEntry>();
  const read = (name: string, given: LoggerConfig): LoggerEntry => {
    const { level, propagate } = given;
    return readLogger(name, incremental ? { level, propagate } : given, sections);
  };
  const add = (entry: unknown, written: string): void => {
    const name = attempt(() => readLoggerName(written)) ?? written;
    const next = readEntry(entry ?? {}, loggerShape, (given) => read(name, given));
    entries.set(name, mergeEntries(entries.get(name), next));
  };
  if (Object.keys(commonRules(rules())).some((key) => key in common)) {
    const use = (given: CommonConfig): unknown =>
      entries.set('', { ...read('', given), hasEntry: false });
    attempt(() => useOptions(common, use));
  }
  readSection('loggers', loggers, add);
  if (root) attemptAt('root', () => add(root, ''));
  return entries;
}

/** Top-level keys that only hold values for `cfg://` or for YAML's anchors are no options. */
function withoutStores(config: Entry, sources: ReadonlySet<string>): Entry {
  const known = Object.keys(configShape.entries()).map(fold);
  const isStore = (key: string): boolean =>
    key.startsWith('x-') || (sources.has(key) && !known.includes(fold(key)));
  return Object.fromEntries(Object.entries(config).filter(([key]) => !isStore(key)));
}

/** Checks a config, or throws a ConfigError. It creates no logger, and opens nothing. */
export function readBlueprint(config: unknown): Blueprint {
  if (!isPlain(config)) {
    const advice = typeof config === 'string' ? ' For a file, call fileConfig().' : '';
    throw new ConfigError(
      '',
      `a config must be an object with handlers, loggers or root.${advice}`,
    );
  }
  const secrets = new Secrets();
  return secrets.guard(() => {
    const { resolved, sources, unread } = resolveReferences(config, secrets);
    const isUnread = ({ path }: ConfigError): boolean => unread.some((one) => isWithin(path, one));
    return withoutFollowOns(isUnread, () =>
      readEntry(withoutStores(resolved, sources), configShape, (given, lost) => {
        // An incremental config asks the least of its entries.
        const options = lost.has('incremental') ? { ...given, incremental: true } : given;
        const { incremental } = options;
        const sections = readSections(incremental ? {} : options, lost);
        return {
          handlerLevels: incremental
            ? new Map(readSection('handlers', options.handlers, readNewLevel))
            : undefined,
          loggers: readLoggers(options, sections),
          handlers: sections.handlers,
          disablesExisting: options.disableExistingLoggers,
          secrets,
        };
      }),
    );
  });
}
