import { types } from 'node:util';
import { LEVEL, configs } from 'triple-beam';
import { json } from '../interop/formats/bounded';
import { markStock } from '../interop/info/scrubbing';
import { type Method, isLogReplaced } from '../logger/calls/binding';
import { logCall } from '../route/log';
import type { Dialect } from '../logger/dialect';
import { scopeOf } from '../route/scope';
import { type LoggerOptions, loggerOptions } from '../setup/options';
import { warn } from '../process/stderr';
import { levelSetFor } from '../record/levels';
import { defined, withInherited } from '../validation/options';
import { isObject, isVerbatim } from '../values/kinds';
import { warnOfNearMisses } from './near-miss';

const { MAX_VALUE } = Number;

/** In winston a level that is null or empty lets everything pass, and `levels` can be a TypeScript enum or hold Infinity. */
function asWinstonReads(input: Record<string, unknown>): object {
  const entries = Object.entries(input.levels ?? {});
  const ranks = entries
    .map(([name, rank]) => [name, Math.max(-MAX_VALUE, Math.min(Number(rank), MAX_VALUE))] as const)
    .filter(([, rank]) => !Number.isNaN(rank));
  return {
    ...input,
    // An option of `huelog` alone.
    verbose: undefined,
    // The options may be another logger, which has a method of this name.
    ...(typeof input.handleExceptions === 'function' && { handleExceptions: undefined }),
    ...((input.level === null || input.level === '') && { level: 0 }),
    ...(entries.some(([, rank]) => !Number.isFinite(rank)) && {
      levels: Object.fromEntries(ranks),
    }),
  };
}

/** The dialect of `huelog/winston`: winston's defaults, and no exception where winston has none. */
export const winstonDialect: Dialect = {
  get levels() {
    return levelSetFor(configs.npm.levels);
  },
  defaultFormat: () => markStock(json()),
  defaultTransports: () => [],
  waitsForTransport: true,

  readOptions(input) {
    warnOfNearMisses(loggerOptions, input);
    return loggerOptions.parse(
      asWinstonReads(withInherited(Object(input) as object, loggerOptions.entries)),
      (error) => warn(`ignored option ${error.message}`),
    );
  },
  // winston ignores a second argument after fields, so only options that it does not have are read.
  readChildOptions(input, isNamed) {
    if (!isObject(input)) return undefined;
    if (isNamed) return this.readOptions(input);
    const { redact, serializers, backtrace, throttle } = input as LoggerOptions;
    const own = defined({ redact, serializers, backtrace, throttle });
    return Object.keys(own).length > 0 ? this.readOptions(own) : undefined;
  },
  printsSilencedCrash: false,
  check() {},
  // A logger with no level lets everything pass.
  assignedLevel: (given, { parent }) => (!given && !parent ? 0 : (given ?? undefined)),
  holderOf: (logger) => scopeOf(logger).owner,
  writable: () => true,

  feedsWrappers: true,
  logAtLevel(logger, level, args, boundary) {
    // A call with any but one argument goes through `log`, and programs wrap that.
    if (args.length === 1 || !isLogReplaced(logger, scopeOf(logger))) {
      logCall(logger, level, args, boundary, 'arguments');
    } else {
      (logger as { log: Method }).log(level.name, ...(args.length === 0 ? [''] : args));
    }
  },
  findLevel: (given, levels) => (typeof given === 'string' ? levels.own(given) : undefined),
  unknownLevel: () => undefined,
  entryOf(value, level) {
    if (typeof value === 'function' || isVerbatim(value)) return undefined;
    // A lone object is the entry, whether or not it has a message.
    const isEntry = isObject(value) && (types.isProxy(value) || !Array.isArray(value));
    return isEntry ? value : { level, message: value };
  },
  writeAddsDefaults: false,

  // A `toJSON` among them replaces the whole record, and a field named `level` is lost.
  fieldsOf: (metadata) => metadata,
  keepLevelField() {},
  showsCredentials: true,
  yieldsToScrubbing: true,
  missingMessage: undefined,
  formattedLevel(info, { level, options }) {
    const name = info?.[LEVEL];
    if (name === level.name || typeof name !== 'string') return level.number;
    return (options.levels.own(name) ?? level).number;
  },
};
