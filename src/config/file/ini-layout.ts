import { isPlain } from '../../values/kinds';
import { quote, suggest } from '../../validation/suggest';
import { type Entry, fold } from '../read/entry';
import { HANDLER_KINDS, type HandlerKind } from '../read/handler-kinds';
import { findKind } from '../read/kinds';
import { registered } from '../registry';
import { type Option, type Section, parseIni } from './ini';
import { type IniScope, IniSection } from './ini-section';
import { LineError, put, repeated } from './places';
import { LARGEST_FILE } from './text';

const LISTS = [
  'handlers',
  'filters',
  'redact',
  'to',
  'stderrlevels',
  'onlylevels',
  'exceptionhandlers',
  'rejectionhandlers',
];
/** Python takes these as they stand, since they are full of percent signs. */
const TEMPLATES = ['format', 'fmt', 'datefmt', 'style', 'subject'];
/** Python's old editor for these files wrote them, and Python never read them. */
const RELICS = ['channel', 'parent'];
/** It wrote this pair for a rotating file, beside the same values in `args`. */
const ROTATION_RELICS = ['backcount', 'maxsize'];

function valueOf(section: IniSection, option: Option): unknown {
  const key = fold(option.key);
  if (TEMPLATES.includes(key)) return option.value;
  if (/^[[({]/.test(option.value)) return section.literal(option);
  return LISTS.includes(key) ? section.list(option) : section.name(option);
}

/** Python's keys for a section, which may come from `[DEFAULT]`. An empty one is not given. */
function readKeys(section: IniSection, keys: string[]): Entry {
  const entry: Entry = {};
  for (const key of keys) {
    const option = section.raw(key);
    const value = option && valueOf(section, option);
    if (option && value !== '') put(entry, key, value, option.line);
  }
  return entry;
}

/** Python passes over any other key. Here it is an option, so that a typo is found. */
function withRest(entry: Entry, section: IniSection): Entry {
  const taken = new Set([...Object.keys(entry).map(fold), ...RELICS]);
  const rest = section.rest();
  if (taken.has('backupcount') && rest.some(({ key }) => fold(key) === ROTATION_RELICS[0])) {
    for (const key of ROTATION_RELICS) taken.add(key);
  }
  for (const option of rest) {
    if (taken.has(fold(option.key)) || option.value === '') continue;
    put(entry, option.key, valueOf(section, option), option.line);
  }
  return entry;
}

function readFormatter(section: IniSection): Entry {
  return withRest(readKeys(section, ['class', 'format', 'datefmt', 'style']), section);
}

function addArguments(entry: Entry, section: IniSection, option: Option, kind?: HandlerKind): void {
  const parameters = kind?.parameters ?? [];
  const values = [section.literal(option)].flat();
  if (values.length > parameters.length) {
    const most = parameters.length > 0 ? `at most ${parameters.join(', ')}` : 'kwargs only';
    const name = quote(classOf(entry));
    throw new LineError(option.line, `args has too many values: ${name} takes ${most}.`);
  }
  values.forEach((value, index) => put(entry, parameters[index], value, option.line));
}

function addKeywords(entry: Entry, section: IniSection, option: Option): void {
  const named = section.literal(option);
  if (!isPlain(named)) throw new LineError(option.line, "kwargs must be like {'delay': True}.");
  for (const [key, value] of Object.entries(named)) {
    if (Object.hasOwn(entry, key)) throw repeated(key, option.line);
    put(entry, key, value, option.line);
  }
}

const isReference = (text: string): boolean => /^cfg:\/\/|\$\{env:/.test(text);

const classOf = (entry: Entry): string => (typeof entry.class === 'string' ? entry.class : '');

function readHandler(section: IniSection): Entry {
  const entry = readKeys(section, ['class', 'level', 'formatter']);
  const [args, kwargs] = [section.raw('args'), section.raw('kwargs')];
  const name = classOf(entry);
  const isRegistered = registered.handler.has(name);
  const kind = isRegistered ? undefined : findKind(name, HANDLER_KINDS);
  const isKnown = isRegistered || kind !== undefined;
  // An unknown class is the error to report, and comes later. Its arguments are its own affair.
  const isForeign = !isKnown && name !== '' && !isReference(name);
  if (args && isKnown) addArguments(entry, section, args, kind);
  if (kwargs?.value && !isForeign) addKeywords(entry, section, kwargs);
  // `args` cannot name a handler, so a MemoryHandler has None there, and its target under a key.
  if (entry.target === null) delete entry.target;
  return withRest(entry, section);
}

function readLogger(section: IniSection): Entry {
  return withRest(readKeys(section, ['level', 'handlers', 'propagate']), section);
}

function loggerName(key: string, section: IniSection, line: number): string {
  const option = section.raw('qualname');
  if (key.toLowerCase() === 'root') return 'root';
  if (option) return section.name(option);
  throw new LineError(line, 'qualname is missing. Add it, as in qualname=shop.db.');
}

const READERS = { formatter: readFormatter, handler: readHandler, logger: readLogger };

/** The dict that a file in the layout of Python's `fileConfig` stands for. Other sections are left to their owners. */
export function parseIniConfig(text: string, defaults: Record<string, string | number>): Entry {
  const sections = parseIni(text);
  const folded = new Map([...sections].map(([name, section]) => [name.toLowerCase(), section]));
  const find = (name: string): Section | undefined =>
    sections.get(name) ?? folded.get(name.toLowerCase());
  if (!find('loggers'))
    throw new LineError(1, 'has no [loggers] section. Add one, with keys=root.');
  const scope: IniScope = {
    shared: find('DEFAULT')?.options ?? new Map(),
    given: new Map(Object.entries(defaults).map(([key, value]) => [key.toLowerCase(), `${value}`])),
    budget: 4 * LARGEST_FILE,
  };

  const config: Entry = {};
  // `[handlers] keys=a,b` lists the entries, and each has a section such as `[handler_a]`.
  for (const [role, readEntry] of Object.entries(READERS)) {
    const index = find(`${role}s`);
    if (!index) continue;
    const list = new IniSection(index, scope);
    const keys = list.raw('keys');
    if (!keys) throw new LineError(index.line, `[${role}s] must list them, as in keys=one,two.`);
    const entries: Entry = {};
    put(config, `${role}s`, entries, index.line);
    for (const key of new Set(list.list(keys))) {
      const title = `${role}_${key}`;
      const found = find(title);
      if (!found) {
        const advice = suggest(title, sections.keys());
        throw new LineError(keys.line, `no section named ${quote(title)}. ${advice}`);
      }
      const section = new IniSection(found, scope);
      const name = role === 'logger' ? loggerName(key, section, found.line) : key;
      if (Object.hasOwn(entries, name)) throw repeated(name, found.line);
      put(entries, name, readEntry(section), found.line);
    }
  }
  return config;
}
