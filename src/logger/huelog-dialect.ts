import { defaultFormat, prepareDefaultFormat } from '../interop/formats/default-format';
import { moveAside } from '../interop/info/from-call';
import { INFO, levelNamed, sharedLevels } from '../record/levels';
import { Console } from '../transports/console/console';
import { serialized } from '../values/instances';
import { isPlain } from '../values/kinds';
import { freeKey, ownFields, read } from '../values/properties';
import { lineStream } from './calls/line-stream';
import { logCall } from '../route/log';
import type { Dialect } from './dialect';
import { type LoggerOptions, loggerOptions } from '../setup/options';

function readOptions(input: unknown): LoggerOptions {
  prepareDefaultFormat();
  return loggerOptions.parse(input ?? {});
}

/** The dialect of `huelog`: a mistake in the configuration throws, and nothing that is logged vanishes. */
export const huelogDialect: Dialect = {
  levels: sharedLevels,
  defaultFormat: () => defaultFormat(),
  defaultTransports: () => [new Console()],
  waitsForTransport: false,

  readOptions,
  readChildOptions: (input) => (typeof input === 'object' ? readOptions(input) : undefined),
  printsSilencedCrash: true,
  check: (test) => test(),
  assignedLevel: (given) => given ?? undefined,
  holderOf: (logger) => logger,
  writable:
    (logger) =>
    (level = 'info') =>
      lineStream(logger, level),

  feedsWrappers: false,
  logAtLevel: (logger, level, args, boundary) =>
    logCall(logger, level, args, boundary, 'arguments'),
  findLevel(given, levels) {
    if (typeof given !== 'number')
      return typeof given === 'string' ? levels.find(given) : undefined;
    return (
      levels.ranked(given) ?? levels.all.find(({ number }) => number <= given) ?? levels.nearest(0)
    );
  },
  unknownLevel: (name, levels) =>
    name ? levelNamed(name.slice(0, 64), levels) : levels.nearest(INFO),
  entryOf(value, level) {
    if (!isPlain(value)) return undefined;
    if (read(value, 'level') === undefined) return value;
    const { level: field, ...rest } = ownFields(value);
    return field === level ? value : { ...rest, [freeKey(rest, '_level')]: field };
  },
  writeAddsDefaults: true,

  fieldsOf: serialized,
  keepLevelField: (info, level) => moveAside(info, 'level', level),
  showsCredentials: false,
  yieldsToScrubbing: false,
  missingMessage: '',
};
