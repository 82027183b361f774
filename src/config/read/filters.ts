import type { Filter } from '../../pipeline/wrappers/filters';
import { allFields } from '../../record/fields';
import type { LogRecord } from '../../record/record';
import { ConfigError } from '../../validation/config-error';
import { freeKey } from '../../values/properties';
import { copyFields } from '../../values/snapshot';
import { registered } from '../registry';
import type { FilterFunction, FilterInfo } from '../types';
import { NOTES, defineShape, readEntry } from './entry';
import { chooseKind, loggingNames, make, refuseOptions } from './kinds';
import type { Problems } from './problems';
import type { Section } from './section';

export const NAME_FILTER = {
  names: loggingNames('Filter'),
  shape: defineShape<{ name?: string }>(({ text }) => ({ name: text }), { passedOver: NOTES }),
};

/** Whether `name` is the logger `ancestor` or one below it. The empty name is the root. */
export function isInFamily(name: string, ancestor: string): boolean {
  if (ancestor === '' || name === ancestor) return true;
  return name.startsWith(ancestor) && name[ancestor.length] === '.';
}

function familyFilter(ancestor = ''): Filter {
  return ({ name }) => isInFamily(name || 'root', ancestor);
}

function infoOf(record: LogRecord): FilterInfo {
  const { limits, level, name, message } = record;
  const info = { ...copyFields(allFields(record), limits) };
  for (const [key, value] of Object.entries({ level: level.name, name, message })) {
    if (Object.hasOwn(info, key)) info[freeKey(info, key)] = info[key];
    info[key] = value;
  }
  return info as FilterInfo;
}

/** Python takes a function, or an object with a `filter` method. */
function asFilter(value: unknown): Filter | undefined {
  const method: unknown = typeof value === 'function' ? value : Object(value).filter;
  if (typeof method !== 'function' || Array.isArray(value)) return undefined;
  return (record) => Boolean((method as FilterFunction).call(value, infoOf(record)));
}

/** The filter that an entry of `filters` stands for. */
export function readFilter(entry: unknown, problems: Problems): Filter | undefined {
  const given = asFilter(entry);
  if (given) return given;
  const choice = chooseKind('filter', entry ?? {}, [NAME_FILTER], NAME_FILTER);
  if (choice.kind) {
    return readEntry(choice.options, NAME_FILTER.shape, problems, ({ name }) => familyFilter(name));
  }
  // What is registered is the filter itself, not a factory.
  const isReady = registered.filter.get(choice.name) === choice.maker;
  if (isReady) refuseOptions(choice.options);
  const made = asFilter(isReady ? choice.maker : make(choice.maker, choice.options));
  if (!made) throw new ConfigError('', 'must give a function, or an object with a filter method.');
  return made;
}

/** The `filters` of a logger or a handler: names, or the filters themselves. */
export function readFilterList(
  list: readonly unknown[],
  section: Section<Filter>,
  problems: Problems,
): Filter[] {
  return list.flatMap(
    (item, index) => problems.at(`filters[${index}]`, (inner) => section.find(item, inner)) ?? [],
  );
}
