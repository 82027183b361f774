import { messageOf } from '../../process/report';
import { ConfigError } from '../../validation/config-error';
import { isOneSlip, quote, suggest } from '../../validation/suggest';
import { type Entry, requireEntry } from './entry';
import { type Role, registered } from '../registry';

/** A built-in type or a Python class. */
export interface Kind {
  /** Every way to write it. The first is the one to suggest. */
  readonly names: readonly string[];
}

/** What an entry asks for: one of ours, or something of the program's. */
export type Choice<K> = { options: Entry } & (
  { kind: K; maker?: undefined } | { kind?: undefined; maker: object; name: string }
);

export const KIND_KEYS = ['type', 'class', '()'];

const registerIt = (registrar: string): string =>
  `For your own, call ${registrar}() first (huelog check needs --require for that).`;

/** What to write in place of a class that is not known. */
export const ADVICE: Record<Role, string> = {
  handler: `For coloured lines, write type: console. ${registerIt('registerTransport')}`,
  formatter: `For JSON lines, write type: ndjson. ${registerIt('registerFormat')}`,
  filter: registerIt('registerFilter'),
};

/** Classes of Python's whose protocol no transport speaks, and what to write in their place. */
const REFUSED = [
  {
    names: loggingNames('handlers.HTTPHandler'),
    advice:
      'It sends each record as a form, which huelog does not. To post JSON lines, write type: http and a url, in place of the class and its options.',
  },
  {
    names: ['SocketHandler', 'DatagramHandler'].flatMap((name) => loggingNames(`handlers.${name}`)),
    advice: 'It sends pickles, which only Python reads. Write type: syslog, http or otlp.',
  },
];

/** `logging.handlers.X` and the shorter names that it has in an INI file. */
export function loggingNames(name: string): string[] {
  return [...new Set([`logging.${name}`, name, name.replace('handlers.', '')])];
}

export function findKind<K extends Kind>(name: string, kinds: readonly K[]): K | undefined {
  const lower = name.toLowerCase();
  return kinds.find(({ names }) => names.some((one) => one.toLowerCase() === lower));
}

function unknownKind(role: Role, key: string, name: string, kinds: readonly Kind[]): ConfigError {
  const refused = role === 'handler' && findKind(name, REFUSED);
  if (refused)
    return new ConfigError(key, `${quote(name)} is not supported. ${refused.advice}`, name);
  const own = [...registered[role].keys()];
  const types = kinds.map(({ names }) => names[0]).filter((one) => !one.includes('.'));
  // Classes are so alike that two letters make another one: XMPPHandler is no typo of SMTPHandler.
  const meant = [...own, ...kinds.flatMap(({ names }) => names)].find((one) =>
    isOneSlip(name, one),
  );
  const problem =
    key === 'type'
      ? `no ${role} type named ${quote(name)}. ${suggest(name, [...types, ...own])}`
      : `no ${role} class named ${quote(name)}. ${meant ? `Did you mean ${quote(meant)}?` : ADVICE[role]}`;
  return new ConfigError(key, problem, name);
}

/** Finds what an entry's `type`, `class` or `()` stands for. A name never loads a module. */
export function chooseKind<K extends Kind>(
  role: Role,
  value: unknown,
  kinds: readonly K[],
  usual?: K,
): Choice<K> {
  // Python sets the keys under "." as attributes. Here they are options like the others.
  const { '.': attributes, ...rest } = requireEntry(value);
  const entry: Entry = { ...rest, ...(attributes as Entry | undefined) };
  const keys = Object.keys(entry).filter((one) => KIND_KEYS.includes(one.toLowerCase()));
  // A transport of the program's may have an option named "type".
  const given = keys.filter((one) => entry[one] != null);
  const key = given.find((one) => one.toLowerCase() !== 'type') ?? given.at(0);
  for (const one of keys) if (entry[one] == null) delete entry[one];
  if (key === undefined) {
    if (usual) return { kind: usual, options: entry };
    const example = 'type: "console" or class: "logging.StreamHandler"';
    throw new ConfigError('type', `is missing. Add it, as in ${example}.`);
  }
  const { [key]: chosen, ...options } = entry;
  if (Object(chosen) === chosen) return { maker: chosen as object, name: 'custom', options };
  const name = String(chosen).trim();
  const maker = registered[role].get(name);
  if (maker) return { maker, name, options };
  const kind = findKind(name, kinds);
  if (!kind) throw unknownKind(role, key, name, kinds);
  if (given.length > 1)
    throw new ConfigError(given[1], `cannot be used with ${given[0]}. Keep one.`);
  return { kind, options };
}

export function refuseOptions(options: Entry): void {
  const [key] = Object.keys(options);
  if (key !== undefined) throw new ConfigError(key, 'cannot be set on what is already made.');
}

function isClass(maker: object): boolean {
  const { prototype = {} } = maker as { prototype?: object };
  const hasMethods = 'log' in prototype || 'transform' in prototype || 'filter' in prototype;
  // Of the functions that a program writes, only a class has a prototype that cannot be replaced.
  return hasMethods || Object.getOwnPropertyDescriptor(maker, 'prototype')?.writable === false;
}

/** Calls a class or a factory of the program's. An instance stands for itself. */
export function make(maker: object, options: Entry): unknown {
  if (typeof maker !== 'function') {
    refuseOptions(options);
    return maker;
  }
  try {
    return isClass(maker) ? Reflect.construct(maker, [options]) : maker(options);
  } catch (error) {
    const { path, problem } =
      error instanceof ConfigError
        ? error
        : { path: '', problem: `could not be made: ${messageOf(error)}` };
    throw new ConfigError(path, problem, (error instanceof ConfigError && error.echo) || problem);
  }
}
