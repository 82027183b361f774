import path from 'node:path';
import type { Format } from 'logform';
import Transport from 'winston-transport';
import { template } from '../../interop/formats/layouts';
import { huelogDialect } from '../../logger/huelog-dialect';
import { tree } from '../../route/reach';
import { attachmentFor } from '../../setup/from-options';
import type { Filter } from '../../pipeline/wrappers/filters';
import { sharedLevels } from '../../record/levels';
import { File } from '../../transports/file';
import { requireName } from '../../transports/only-levels';
import { createTransport } from '../../transports/registry';
import { ConfigError, at } from '../../validation/config-error';
import { isPlain } from '../../values/kinds';
import { type Entry, defineShape, fold, readEntry, requireEntry } from './entry';
import { readFilterList } from './filters';
import { readFormatter } from './formatters';
import { HANDLER_KINDS, type HandlerKind, handlerRules } from './handler-kinds';
import { type Choice, chooseKind, lookUp, make, refuseOptions } from './kinds';
import { type LevelValue, readLevel } from './levels';
import { attempt, attemptAt } from './problems';
import { PYTHON } from './python-defaults';

/** A handler that has been checked. Nothing of it is open yet. */
export interface Handler {
  readonly name: string;
  /** A built-in type, `queue`, `memory`, `null`, a registered name, or `custom`. */
  readonly type: string;
  /** An incremental config changes it. */
  level?: LevelValue;
  readonly onlyLevels?: readonly string[];
  readonly format?: Format;
  readonly filters: readonly Filter[];
  /** The options of its transport, or of its queue. */
  readonly options: Entry;
  /** A queue has none. A class of the program's may open things, so it has none until it is used. */
  transport?: Transport;
  /** The program's class or factory. */
  readonly maker?: object;
  /** The handlers behind a queue or a MemoryHandler. */
  targets?: Handler[];
}

/** What a config's entries can refer to by name. */
export interface Sections {
  readonly formatters: ReadonlyMap<string, Format>;
  readonly filters: ReadonlyMap<string, Filter>;
  readonly handlers: Map<string, Handler>;
  /** The top-level keys that could not be read. What such a section defines is not known. */
  readonly lost: ReadonlySet<string>;
}

const commonShape = defineShape(handlerRules);

/** It counts as a handler, and so keeps an unconfigured root from printing. */
class NullTransport extends Transport {
  override silent = true;

  override log(_info: unknown, next: () => void): void {
    next();
  }
}

/** Opening it afresh in mode `w` would erase records of this very run. */
function isBeingWritten({ filename, dirname }: Entry): boolean {
  if (typeof filename !== 'string') return false;
  const file = path.resolve(String(dirname || path.dirname(filename)), path.basename(filename));
  return (tree.root?.family() ?? [])
    .flatMap(({ settings }) => settings.attachments)
    .some(
      ({ transport: one }) =>
        one instanceof File && path.resolve(one.dirname, one.filename) === file,
    );
}

function formatFrom({ format, formatter }: Entry, sections: Sections): Format | undefined {
  if (format && formatter)
    throw new ConfigError('format', 'cannot be used with formatter. Keep one.');
  if (format) return typeof format === 'string' ? template(format) : (format as Format);
  if (!formatter) return undefined;
  return attemptAt('formatter', () =>
    typeof formatter === 'string'
      ? lookUp('formatter', formatter, sections.formatters, sections.lost, readFormatter)
      : readFormatter(formatter),
  );
}

function readCommon(
  options: Entry,
  sections: Sections,
): Pick<Handler, 'level' | 'onlyLevels' | 'format' | 'filters'> {
  const onlyLevels = options.onlyLevels as string[] | undefined;
  for (const name of onlyLevels ?? []) at('onlyLevels', () => requireName(name, sharedLevels));
  return {
    onlyLevels,
    level: options.level === undefined ? undefined : readLevel(options.level as LevelValue),
    format: formatFrom(options, sections),
    filters: readFilterList(options.filters as unknown[] | undefined, sections),
  };
}

function builtIn(name: string, kind: HandlerKind, given: Entry, sections: Sections): Handler {
  const { type } = kind;
  const { level, format, formatter, filters, ...own } = given;
  const common = readCommon(given, sections);
  const options = kind.translate?.(own) ?? own;
  const handler = { name, type, options, ...common };
  if (type === 'queue' || type === 'memory') return handler;
  if (type === 'null') return { ...handler, transport: new NullTransport() };
  const mode = options.mode === 'w' && isBeingWritten(options) ? { mode: 'a' } : {};
  const usual = kind.parameters && template(PYTHON);
  const data = { type, name, format: usual, ...options, ...mode };
  return { ...handler, transport: attachmentFor(data, sharedLevels, huelogDialect).transport };
}

/** The handler that an entry of `handlers` stands for. A queue's targets come later. */
export function readHandler(name: string, entry: unknown, sections: Sections): Handler {
  const isInstance = Object(entry) === entry && !Array.isArray(entry) && !isPlain(entry);
  const written = isInstance ? { class: entry } : requireEntry(entry);
  // Even where the class is not known, the keys that every handler has can be checked.
  const unknown: Choice<HandlerKind> = { maker: NullTransport, name: 'null', options: written };
  const choice = attempt(() => chooseKind('handler', written, HANDLER_KINDS)) ?? unknown;
  const { kind } = choice;
  if (kind) {
    return readEntry(choice.options, kind.shape, (given) => builtIn(name, kind, given, sections));
  }
  const entries = Object.entries(choice.options);
  const isCommon = ([key]: [string, unknown]): boolean =>
    Object.hasOwn(commonShape.entries(), key) || fold(key) === 'onlylevels';
  const options = Object.fromEntries(entries.filter((one) => !isCommon(one)));
  const common = readEntry(Object.fromEntries(entries.filter(isCommon)), commonShape, (given) =>
    readCommon(given, sections),
  );
  const handler = { name, type: choice.name, options, ...common };
  if (typeof choice.maker === 'function') return { ...handler, maker: choice.maker };
  refuseOptions(options);
  return { ...handler, transport: createTransport(choice.maker) };
}

/** Makes the transport of a handler whose class is the program's. */
export function makeTransport({ name, maker, options }: Handler): Transport {
  return at(`handlers.${name}`, () => createTransport(make(maker as object, options)));
}

/** A list of handlers under `key`: names, or the transports themselves. Each counts once. */
export function readHandlerList(
  key: string,
  list: readonly unknown[],
  sections: Sections,
): Handler[] {
  const find = (item: unknown): Handler => {
    if (isPlain(item)) throw new ConfigError('', 'must be a name. Define it under handlers.');
    if (typeof item !== 'string') return readHandler('custom', item, sections);
    const handler = lookUp('handler', item, sections.handlers, sections.lost, (entry) =>
      readHandler(item, entry, sections),
    );
    sections.handlers.set(item, handler);
    return handler;
  };
  const unique = [...new Set(list)].filter(Boolean);
  return unique.flatMap(
    (item) => attemptAt(`${key}[${list.indexOf(item)}]`, () => find(item)) ?? [],
  );
}
