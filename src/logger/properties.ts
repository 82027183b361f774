import { types } from 'node:util';
import type { Format } from 'logform';
import type Transport from 'winston-transport';
import { type LevelMap, levelSetFor } from '../record/levels';
import { at } from '../validation/config-error';
import { type Fields, define, descriptorOf } from '../values/properties';
import { METHOD_NAMES } from './calls/binding';
import { type Scope, SCOPE, scopeOf } from '../route/scope';
import { formatOf, levelsOf } from '../route/inherit';
import { routeOf } from '../route/route';
import { refreshMethods } from '../setup/configure';
import { requireLevel } from '../setup/from-options';
import { isPinos } from '../integrations/pino';

// A logger's settings as properties. They are accessors, so that a change reaches the routes, but
// otherwise act as winston's plain ones do: a spread lists them, and a derived logger has its own.

interface Property<Value> {
  get(scope: Scope): Value;
  check?(scope: Scope, value: Value): void;
  set?(scope: Scope, value: Value): void;
}

const level: Property<string | number | undefined> = {
  get(scope) {
    const { level, levels } = routeOf(scope);
    return (
      levels.find(String(level))?.name ??
      (levels.threshold(level) === undefined
        ? String(level)
        : levels.nearest(levels.require(level)).name)
    );
  },
  check(scope, level) {
    if (level != null && !(level === 'silent' && isPinos(scope)))
      scope.dialect.check(() => at('level', () => requireLevel(level, levelsOf(scope))));
  },
  set: (scope, level) => scope.update({ level: scope.dialect.assignedLevel(level, scope) }),
};

const levels: Property<LevelMap> = {
  get: (scope) => levelsOf(scope).map,
  set(scope, levels) {
    scope.update({ levels: levelSetFor(levels) });
    if (!scope.fields) refreshMethods(scope);
  },
};

const format: Property<Format> = {
  get: (scope) => formatOf(scope).format,
  set: (scope, format) => scope.update({ format: scope.dialect.readOptions({ format }).format }),
};

const defaultMeta: Property<Fields | null | undefined> = {
  get: (scope) => routeOf(scope).defaults.at(-1)?.source ?? null,
  set: (scope, fields) =>
    scope.update({ defaultMeta: typeof fields === 'object' ? (fields ?? undefined) : undefined }),
};

const silent: Property<boolean | undefined> = {
  get: ({ settings, fields, parent }) => settings.silent ?? (fields && parent?.settings.silent),
  set: (scope, silent) => scope.update({ silent }),
};

const propagate: Property<boolean> = {
  get: (scope) => scope.settings.propagate ?? true,
  set: (scope, propagate) => scope.update({ propagate: Boolean(propagate) }),
};

/** Its own transports and, for a light child, its parent's too. */
const transports: Property<Transport[]> = {
  get(scope) {
    const lineage = scope.lineage();
    const holders = lineage.slice(0, lineage.findIndex(({ fields }) => !fields) + 1).reverse();
    return holders
      .flatMap(({ settings }) => settings.attachments.filter(({ isHidden }) => !isHidden))
      .map(({ transport }) => transport);
  },
};

export const PROPERTIES = { level, levels, format, defaultMeta, silent, propagate, transports };

/** Whether an assignment is meant for the scope's own logger, and not for one derived from that. */
function isOriginal(logger: object, { logger: original }: Scope): boolean {
  const isProxied = original !== undefined && types.isProxy(logger) && Object.hasOwn(logger, SCOPE);
  return logger === original || isProxied;
}

function own(logger: object, key: string): void {
  Object.defineProperty(logger, key, { ...descriptorOf(logger, key), enumerable: true });
}

function accessor(key: string, { get, check, set }: Property<unknown>): PropertyDescriptor {
  // After `delete logger.defaultMeta`, the prototype's accessor is reached.
  const isDeleted = ({ dialect, owner }: Scope): boolean =>
    key === 'defaultMeta' && dialect.feedsWrappers && !Object.hasOwn(owner, key);
  function assign(this: object, value: unknown): void {
    const scope = scopeOf(this);
    if (scope) check?.(scope, value);
    if (scope?.owner === this && isDeleted(scope)) own(this, key);
    if (scope && isOriginal(this, scope)) set?.(scope, value);
    else define(this, key, value);
  }
  return {
    configurable: true,
    enumerable: key !== 'propagate',
    // A copy that is being made has no scope yet.
    get(this: object): unknown {
      const scope = scopeOf(this);
      return scope && !isDeleted(scope) ? get(scope) : undefined;
    },
    set: set && assign,
  };
}

/** Runs when a copy of a logger is assigned its scope. A copy misses the methods that are not listed. */
function completeCopy(this: object, scope: Scope): void {
  define(this, SCOPE, scope);
  for (const name of METHOD_NAMES) {
    const own = Object.getOwnPropertyDescriptor(scope.owner, name);
    if (own && !Object.hasOwn(this, name)) Object.defineProperty(this, name, own);
  }
}

/** Puts the properties on the prototype of loggers. */
export function addProperties(prototype: object): void {
  for (const [key, property] of Object.entries(PROPERTIES))
    Object.defineProperty(prototype, key, accessor(key, property));
  Object.defineProperty(prototype, SCOPE, { set: completeCopy });
}

/** Makes those properties a logger's own that are so in winston. A subclass's accessor stays in force. */
export function ownProperties(logger: object): void {
  for (const key of ['writable', 'silent', 'format', 'defaultMeta', 'levels', 'level'])
    own(logger, key);
}
