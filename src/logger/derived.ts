import type { Format } from 'logform';
import { isObject } from '../values/kinds';
import type { Fields } from '../values/properties';
import { type Holder, Scope, SCOPE, scopeOf } from '../route/scope';
import { PROPERTIES } from './properties';

// A program may derive an object from a logger: by Object.create, as a copy, or as a Proxy. That has
// the logger's scope, and ordinary properties of its own, which are read at each call as in winston.

const KEYS = ['level', 'silent', 'format', 'defaultMeta', 'propagate'] as const;

type Properties = Partial<Record<(typeof KEYS)[number], unknown>>;

/** For each derived logger, the properties in which it last differed, and the scope that has them. */
const known = new WeakMap<object, { own: Properties; scope: Scope }>();

const NO_FIELDS: Fields = {};

function differences(logger: Properties, base: Scope): Properties {
  const own: Properties = {};
  for (const key of KEYS) {
    const value = logger[key];
    const usual = PROPERTIES[key].get(base);
    if (key === 'silent' ? !value !== !usual : value !== usual) own[key] = value ?? null;
  }
  return own;
}

function nodeWith(base: Scope, own: Properties): Scope {
  const { level, silent, format, defaultMeta, propagate } = own;
  const scope = new Scope(base.owner, base, base.name, base.dialect, NO_FIELDS);
  scope.isDerived = true;
  scope.update({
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
  return scope;
}

function derivedNode(logger: object, base: Scope): Scope {
  const own = differences(logger, base);
  if (KEYS.every((key) => own[key] === undefined)) return base;
  let last = known.get(logger);
  if (last?.scope.parent !== base || KEYS.some((key) => own[key] !== last?.own[key]))
    known.set(logger, (last = { own, scope: nodeWith(base, own) }));
  return last.scope;
}

/** The scope whose settings apply to a logger's calls. */
export function callingNode(logger: object): Scope {
  const scope = (logger as Holder)[SCOPE];
  return scope.logger === logger ? scope : derivedNode(logger, scope);
}

/**
 * The same for a call that is written. There is time here to see a `defaultMeta` or `silent` that
 * hides the accessor, as a class field or a test's stub does.
 */
export function writingNode(logger: object): Scope {
  const scope = callingNode(logger);
  if (!scope.dialect.feedsWrappers || scope.logger !== logger) return scope;
  const { defaultMeta, silent } = scope.owner as Properties;
  const own = scopeOf(scope.owner);
  const isHidden =
    defaultMeta !== PROPERTIES.defaultMeta.get(own) || silent !== own.settings.silent;
  return isHidden ? derivedNode(logger, scope) : scope;
}
