import { types } from 'node:util';
import type { Format } from 'logform';
import type Transport from 'winston-transport';
import { type LevelMap, levelSetFor } from '../record/levels';
import { at } from '../validation/config-error';
import { type Fields, define, descriptorOf } from '../values/properties';
import { METHOD_NAMES } from './calls/binding';
import { type LoggerNode, NODE, nodeOf } from './node';
import { formatOf, levelsOf } from './route/inherit';
import { routeOf } from './route/route';
import { refreshMethods } from './settings/configure';
import { requireLevel } from './settings/from-options';
import { isPinos } from './tree/pino-child';

// A logger's settings as properties. They are accessors, so that a change reaches the routes, but
// otherwise act as winston's plain ones do: a spread lists them, and a derived logger has its own.

interface Property<Value> {
  get(node: LoggerNode): Value;
  check?(node: LoggerNode, value: Value): void;
  set?(node: LoggerNode, value: Value): void;
}

const level: Property<string | number | undefined> = {
  get(node) {
    const { level, levels } = routeOf(node);
    return (
      levels.find(String(level))?.name ??
      (levels.threshold(level) === undefined
        ? String(level)
        : levels.nearest(levels.require(level)).name)
    );
  },
  check(node, level) {
    if (level != null && !(level === 'silent' && isPinos(node)))
      node.dialect.check(() => at('level', () => requireLevel(level, levelsOf(node))));
  },
  set: (node, level) => node.update({ level: node.dialect.assignedLevel(level, node) }),
};

const levels: Property<LevelMap> = {
  get: (node) => levelsOf(node).map,
  set(node, levels) {
    node.update({ levels: levelSetFor(levels) });
    if (!node.fields) refreshMethods(node);
  },
};

const format: Property<Format> = {
  get: (node) => formatOf(node).format,
  set: (node, format) => node.update({ format: node.dialect.readOptions({ format }).format }),
};

const defaultMeta: Property<Fields | null | undefined> = {
  get: (node) => routeOf(node).defaults.at(-1)?.source ?? null,
  set: (node, fields) =>
    node.update({ defaultMeta: typeof fields === 'object' ? (fields ?? undefined) : undefined }),
};

const silent: Property<boolean | undefined> = {
  get: ({ settings, fields, parent }) => settings.silent ?? (fields && parent?.settings.silent),
  set: (node, silent) => node.update({ silent }),
};

const propagate: Property<boolean> = {
  get: (node) => node.settings.propagate ?? true,
  set: (node, propagate) => node.update({ propagate: Boolean(propagate) }),
};

/** Its own transports and, for a light child, its parent's too. */
const transports: Property<Transport[]> = {
  get(node) {
    const lineage = node.lineage();
    const holders = lineage.slice(0, lineage.findIndex(({ fields }) => !fields) + 1).reverse();
    return holders
      .flatMap(({ settings }) => settings.attachments.filter(({ isHidden }) => !isHidden))
      .map(({ transport }) => transport);
  },
};

export const PROPERTIES = { level, levels, format, defaultMeta, silent, propagate, transports };

/** Whether an assignment is meant for the node's own logger, and not for one derived from that. */
function isOriginal(logger: object, { logger: original }: LoggerNode): boolean {
  const isProxied = original !== undefined && types.isProxy(logger) && Object.hasOwn(logger, NODE);
  return logger === original || isProxied;
}

function own(logger: object, key: string): void {
  Object.defineProperty(logger, key, { ...descriptorOf(logger, key), enumerable: true });
}

function accessor(key: string, { get, check, set }: Property<unknown>): PropertyDescriptor {
  // After `delete logger.defaultMeta`, the prototype's accessor is reached.
  const isDeleted = ({ dialect, owner }: LoggerNode): boolean =>
    key === 'defaultMeta' && dialect.feedsWrappers && !Object.hasOwn(owner, key);
  function assign(this: object, value: unknown): void {
    const node = nodeOf(this);
    if (node) check?.(node, value);
    if (node?.owner === this && isDeleted(node)) own(this, key);
    if (node && isOriginal(this, node)) set?.(node, value);
    else define(this, key, value);
  }
  return {
    configurable: true,
    enumerable: key !== 'propagate',
    // A copy that is being made has no node yet.
    get(this: object): unknown {
      const node = nodeOf(this);
      return node && !isDeleted(node) ? get(node) : undefined;
    },
    set: set && assign,
  };
}

/** Runs when a copy of a logger is assigned its node. A copy misses the methods that are not listed. */
function completeCopy(this: object, node: LoggerNode): void {
  define(this, NODE, node);
  for (const name of METHOD_NAMES) {
    const own = Object.getOwnPropertyDescriptor(node.owner, name);
    if (own && !Object.hasOwn(this, name)) Object.defineProperty(this, name, own);
  }
}

/** Puts the properties on the prototype of loggers. */
export function addProperties(prototype: object): void {
  for (const [key, property] of Object.entries(PROPERTIES))
    Object.defineProperty(prototype, key, accessor(key, property));
  Object.defineProperty(prototype, NODE, { set: completeCopy });
}

/** Makes those properties a logger's own that are so in winston. A subclass's accessor stays in force. */
export function ownProperties(logger: object): void {
  for (const key of ['writable', 'silent', 'format', 'defaultMeta', 'levels', 'level'])
    own(logger, key);
}
