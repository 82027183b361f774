import type { Format } from 'logform';
import { isObject } from '../values/kinds';
import type { Fields } from '../values/properties';
import { type Holder, LoggerNode, NODE, nodeOf } from './node';
import { PROPERTIES } from './properties';

// A program may derive an object from a logger: by Object.create, as a copy, or as a Proxy. That has
// the logger's node, and ordinary properties of its own, which are read at each call as in winston.

const KEYS = ['level', 'silent', 'format', 'defaultMeta', 'propagate'] as const;

type Properties = Partial<Record<(typeof KEYS)[number], unknown>>;

/** For each derived logger, the properties in which it last differed, and the node that has them. */
const known = new WeakMap<object, { own: Properties; node: LoggerNode }>();

const NO_FIELDS: Fields = {};

function differences(logger: Properties, base: LoggerNode): Properties {
  const own: Properties = {};
  for (const key of KEYS) {
    const value = logger[key];
    const usual = PROPERTIES[key].get(base);
    if (key === 'silent' ? !value !== !usual : value !== usual) own[key] = value ?? null;
  }
  return own;
}

function nodeWith(base: LoggerNode, own: Properties): LoggerNode {
  const { level, silent, format, defaultMeta, propagate } = own;
  const node = new LoggerNode(base.owner, base, base.name, base.dialect, NO_FIELDS);
  node.isDerived = true;
  node.update({
    level: (level as string | null) ?? undefined,
    silent: silent === undefined ? undefined : Boolean(silent),
    format: (format as Format | null) ?? undefined,
    defaultMeta: isObject(defaultMeta)
      ? (defaultMeta as Fields)
      : defaultMeta === null
        ? {}
        : undefined,
    propagate: propagate === false ? false : undefined,
  });
  return node;
}

function derivedNode(logger: object, base: LoggerNode): LoggerNode {
  const own = differences(logger, base);
  if (KEYS.every((key) => own[key] === undefined)) return base;
  let last = known.get(logger);
  if (last?.node.parent !== base || KEYS.some((key) => own[key] !== last?.own[key]))
    known.set(logger, (last = { own, node: nodeWith(base, own) }));
  return last.node;
}

/** The node whose settings apply to a logger's calls. */
export function callingNode(logger: object): LoggerNode {
  const node = (logger as Holder)[NODE];
  return node.logger === logger ? node : derivedNode(logger, node);
}

/**
 * The same for a call that is written. There is time here to see a `defaultMeta` or `silent` that
 * hides the accessor, as a class field or a test's stub does.
 */
export function writingNode(logger: object): LoggerNode {
  const node = callingNode(logger);
  if (!node.dialect.feedsWrappers || node.logger !== logger) return node;
  const { defaultMeta, silent } = node.owner as Properties;
  const own = nodeOf(node.owner);
  const isHidden =
    defaultMeta !== PROPERTIES.defaultMeta.get(own) || silent !== own.settings.silent;
  return isHidden ? derivedNode(logger, node) : node;
}
