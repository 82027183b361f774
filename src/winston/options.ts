import { warn } from '../process/stderr';
import type { LevelMap } from '../record/levels';
import { type LoggerOptions, loggerOptions } from '../setup/options';
import { defined, withInherited } from '../validation/options';
import { isObject } from '../values/kinds';
import { warnOfNearMisses } from './near-miss';

/** Reads a logger's options. As in winston, a bad or unknown one is no reason to throw. */
export function readOptions(input: unknown): LoggerOptions {
  warnOfNearMisses(loggerOptions, input);
  const { level, levels, ...others } = withInherited(
    Object(input) as object,
    loggerOptions.entries,
  );
  // An option of `huelog` alone.
  others.verbose = undefined;
  // The options may be another logger, which has a method of this name.
  if (typeof others.handleExceptions === 'function') others.handleExceptions = undefined;
  const options = loggerOptions.parse(others, (error) => warn(`ignored option ${error.message}`));
  // winston takes any of these. A level that is null or empty lets everything pass.
  const isSet = isObject(levels) && Object.keys(levels).length > 0;
  return {
    ...options,
    ...defined({ level: level as string, levels: isSet ? (levels as LevelMap) : undefined }),
  };
}

/** winston ignores a second argument after a child's fields, so only options that it does not have are read. */
export function optionsAfterFields(input: unknown): object | undefined {
  if (!isObject(input)) return undefined;
  const { redact, serializers, backtrace, throttle } = input as LoggerOptions;
  return defined({ redact, serializers, backtrace, throttle });
}
