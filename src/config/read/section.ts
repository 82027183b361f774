import { ConfigError, joinPath } from '../../validation/config-error';
import { quote, suggest } from '../../validation/suggest';
import { type Role, registered } from '../registry';
import type { Entry } from './entry';
import { ADVICE } from './kinds';
import type { Problems } from './problems';

/** The entries of `formatters`, `filters` or `handlers`. Each is read once, when it is first needed. */
export class Section<T> {
  /** By name. One that has an error is undefined. */
  readonly known = new Map<string, T | undefined>();
  /** The entries that are being read, each of which names the next. */
  private readonly way: string[] = [];

  /** @param top The problems of the whole config. */
  constructor(
    private readonly role: Role,
    private readonly entries: Entry,
    private readonly top: Problems,
    private readonly read: (entry: unknown, problems: Problems, name: string) => T | undefined,
  ) {}

  /** Checks the entries that nothing names, too. */
  readAll(): void {
    for (const name of Object.keys(this.entries)) this.named(name);
  }

  /** What a reference stands for: an entry's name, a registered name, or in code the thing itself. */
  find(item: unknown, problems: Problems): T | undefined {
    const { role, entries, known } = this;
    if (typeof item !== 'string') return this.read(item, problems, 'custom');
    if (Object.hasOwn(entries, item) || known.has(item)) return this.named(item);
    if (!registered[role].has(item)) {
      const nearest = suggest(item, [...Object.keys(entries), ...registered[role].keys()]);
      // An INI file has no section for filters, so there a filter can only be registered.
      const advice = role === 'filter' ? `${nearest} ${ADVICE.filter}` : nearest;
      throw new ConfigError('', `no ${role} named ${quote(item)}. ${advice}`, item);
    }
    const made = this.read({ class: item }, problems, item);
    // Loggers that name the same transport share it.
    if (role === 'handler') known.set(item, made);
    return made;
  }

  private named(name: string): T | undefined {
    const { role, entries, known, way } = this;
    if (way.includes(name)) {
      const circle = [...way.slice(way.indexOf(name)), name].join(' -> ');
      const advice = 'Name a handler that writes, such as a file.';
      throw new ConfigError('', `leads in a circle: ${circle}. ${advice}`);
    }
    if (!known.has(name)) {
      way.push(name);
      const path = joinPath(`${role}s`, name);
      known.set(
        name,
        this.top.at(path, (inner) => this.read(entries[name], inner, name)),
      );
      way.pop();
    }
    return known.get(name);
  }
}
