import { type InspectOptions, format, inspect } from 'node:util';
import type * as winston from 'winston';
import { raw } from '../ansi/verbatim';
import { LOG, currentRoute } from '../front/front';
import type { Route } from '../route/compiled';
import { isWriting } from '../pipeline/nesting';
import { isOwnWork, trackOwnWork } from '../process/own-work';
import { levelNamed } from '../record/levels';
import { isObject, isPlain } from '../values/kinds';
import { PrintableSnapshot, withMarker } from '../values/printable';
import { type Fields, define, unreadable } from '../values/properties';
import { RedactedSnapshot } from '../values/redacted-snapshot';
import { givenLogger } from './given-logger';

/** Node's `count`, `group`, `assert` and timers print through these. */
const LEVELS = {
  error: 'error',
  warn: 'warn',
  log: 'info',
  info: 'info',
  dir: 'info',
  dirxml: 'info',
  table: 'info',
  debug: 'debug',
  trace: 'trace',
} as const;

type Name = keyof typeof LEVELS;
type Method = (...args: unknown[]) => void;

/** Looks at a value as the console does, which runs no getter. Only what a class's `toJSON` hides is left out. */
class ConsoleSnapshot extends PrintableSnapshot {
  protected override chosenData(instance: object): unknown {
    return isPlain(instance) ? instance : super.chosenData(instance);
  }

  protected override readFields(object: object): Fields {
    const fields: Fields = {};
    for (const key of Reflect.ownKeys(object)) {
      const property = Reflect.getOwnPropertyDescriptor(object, key);
      if (property?.enumerable) define(fields, key, property.get ? '[Getter]' : property.value);
    }
    return fields;
  }
}

/** The text that `print` makes of the values. Only those that hold a secret or are too large are replaced. */
function textOf(values: unknown[], route: Route, print: (...values: unknown[]) => string): string {
  const { limits, redaction, secrets } = route;
  const redacted = new RedactedSnapshot(limits);
  const printable = new ConsoleSnapshot(limits, 'inspect', secrets);
  const shown = values.map((given) => {
    // A secret among the strings is found in the text as a whole.
    if (!isObject(given) && typeof given !== 'function') return given;
    const place = redaction?.forArgument(given);
    const value = place ? redacted.copy(given, place) : given;
    const before = printable.changes;
    const copy = printable.copy(value);
    return printable.changes === before ? value : copy;
  });
  const text = print(...shown);
  return redacted.cuts + printable.cuts > 0 ? withMarker(text) : text;
}

function tableOf(...args: unknown[]): string {
  const { Console } = require('node:console') as typeof import('node:console');
  let text = '';
  const stdout = { write: (chunk: string) => (text += chunk) } as unknown as NodeJS.WritableStream;
  new Console({ stdout, ignoreErrors: false, colorMode: false }).table(
    args[0],
    args[1] as string[],
  );
  return text.trimEnd();
}

function messageOf(name: Name, args: unknown[], route: Route, method: Method): string {
  if (name === 'dir') {
    const options = { customInspect: false, ...(args[1] as InspectOptions) };
    return textOf([args[0]], route, (value) => inspect(value, options));
  }
  if (name === 'table') return textOf(args, route, tableOf);
  const message = textOf(args, route, format);
  if (name !== 'trace') return message;
  const trace = { name: 'Trace', message, stack: '' };
  Error.captureStackTrace(trace, method);
  return trace.stack;
}

/**
 * Logs each call of `console.log`, `console.error` and the rest, at the matching level. Default:
 * through the root logger. Returns the function that gives the console back.
 */
export function captureConsole(logger?: winston.Logger): () => void {
  const target = givenLogger(logger);
  const methods = console as unknown as Record<Name, Method>;
  let isCapturing = true;
  trackOwnWork();

  const replaced = (Object.keys(LEVELS) as Name[]).map((name) => {
    const original = methods[name];
    function captured(...args: unknown[]): void {
      if (!isCapturing || isWriting() || isOwnWork()) return original.apply(methods, args);
      const route = currentRoute(target);
      const level = route.levels.find(LEVELS[name]) ?? levelNamed(LEVELS[name]);
      if (level.number < route.floor) return;
      let message: string;
      try {
        message = messageOf(name, args, route, captured);
      } catch (thrown) {
        message = unreadable(thrown);
      }
      target[LOG](level, 'arguments', [route.markup ? raw(message) : message], captured);
    }
    methods[name] = captured;
    return { name, original, captured };
  });

  return () => {
    isCapturing = false;
    // One that another tool has wrapped since stays in place, and only passes on.
    for (const { name, original, captured } of replaced)
      if (methods[name] === captured) methods[name] = original;
  };
}
