import type * as winston from 'winston';

// A plug-in such as winston-syslog adds its class to the `transports` of the winston that it finds.
// That need not be the copy of winston that huelog builds on.

let own: typeof winston.transports | undefined;

/** The `transports` of huelog's winston. Kept, as `huelog/winston/register` puts huelog's in their place. */
export const winstonTransports = (): typeof winston.transports =>
  (own ??= require('winston/lib/winston/transports') as typeof winston.transports);

/** The `transports` of the winston of each copy of huelog that this one serves. */
export const registries = new Set<object>();

const ASKS_PLUG_INS = Symbol.for('huelog.plugIns');
const REGISTRY_FILE = /[\\/]lib[\\/]winston[\\/]transports[\\/]index\.js$/;

/** A bundle may have no cache of modules, or no `require` at all. */
function moduleCache(): typeof require.cache {
  try {
    return require.cache ?? {};
  } catch {
    return {};
  }
}

function allRegistries(): object[] {
  const cache = moduleCache();
  const loaded = Object.keys(cache)
    .filter((file) => REGISTRY_FILE.test(file))
    .map((file) => Object(cache[file]?.exports) as object);
  // Where `winston` is mapped to huelog, one of these is huelog's own, and would ask here again.
  return [winstonTransports(), ...registries, ...loaded].filter((one) => !(ASKS_PLUG_INS in one));
}

function holderOf(name: string | symbol): object | undefined {
  if (typeof name === 'symbol') return undefined;
  return allRegistries().find((registry) => Object.hasOwn(registry, name));
}

/** The classes that plug-ins have added, by name. It is the prototype of huelog's `transports`. */
export const plugIns: Record<string, unknown> = new Proxy(
  { [ASKS_PLUG_INS]: true },
  {
    has: (base, name) => name in base || holderOf(name) !== undefined,
    get: (base, name) => Reflect.get(holderOf(name) ?? base, name) as unknown,
    // A plug-in that was given `huelog/winston` for `winston` is there for `huelog` too.
    set(base, name, value, receiver) {
      if (!(name in winstonTransports())) Reflect.set(winstonTransports(), name, value);
      return Reflect.set(base, name, value, receiver);
    },
    ownKeys: () => [...new Set(allRegistries().flatMap(Object.keys))],
    getOwnPropertyDescriptor(_base, name) {
      const holder = holderOf(name);
      return holder && { ...Object.getOwnPropertyDescriptor(holder, name), configurable: true };
    },
  },
);
