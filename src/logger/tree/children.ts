import { ConfigError } from '../../validation/config-error';
import { quote } from '../../validation/suggest';
import { serialized, spreadOf } from '../../values/instances';
import { isPlain } from '../../values/kinds';
import type { Fields } from '../../values/properties';
import { type LightChildClass, lightChildClass } from '../calls/light-child';
import { addLevelMethods } from '../calls/methods';
import type { Dialect } from '../dialect';
import { type Holder, Scope, SCOPE, scopeOf } from '../../route/scope';
import { levelsOf } from '../../route/inherit';

/** Where a new logger stands. */
export interface Place {
  parent?: Scope;
  name?: string;
  dialect: Dialect;
}

const heirClasses = new WeakMap<object, LightChildClass>();

/** A child that is no more than a scope, so that making one for each request is cheap. */
export function lightChild(parent: Scope, fields: Fields): object {
  const { owner, name, dialect } = parent;
  const LightChild = (scopeOf(owner).LightChild ??= lightChildClass(owner));
  return new LightChild(new Scope(owner, parent, name, dialect, fields));
}

/** A light child that inherits from its very parent. */
function heirOf(logger: object, parent: Scope, fields: Fields): object {
  let LightChild = heirClasses.get(logger);
  if (!LightChild) heirClasses.set(logger, (LightChild = lightChildClass(logger)));
  const scope = new Scope(parent.owner, parent, parent.name, parent.dialect, fields);
  scope.base = logger;
  const child = new LightChild(scope);
  // What inherits a derived logger's properties is derived too.
  if (parent.logger !== logger) scope.logger = undefined;
  return child;
}

/** A light child that inherits from a light child with no properties yet, and so needs no class of its own. */
function grandchildOf(logger: object, parent: Scope, fields: Fields): object {
  const scope = new Scope(parent.owner, parent, parent.name, parent.dialect, fields);
  const child = Object.create((scope.base = logger)) as Holder;
  child[SCOPE] = scope;
  return (scope.logger = child);
}

/**
 * A light child of any logger. It inherits from the logger at the top, which is fastest, unless its
 * parent is derived or has been given properties. In winston's dialect that may get a spy at any time.
 */
export function childOf(logger: object, scope: Scope, fields: Fields): object {
  if (logger === scope.owner) return lightChild(scope, fields);
  if (logger !== scope.logger || Object.keys(logger).length > 0)
    return heirOf(logger, scope, fields);
  const mayBeWrapped = scope.dialect.feedsWrappers || scope.base;
  return mayBeWrapped ? grandchildOf(logger, scope, fields) : lightChild(scope, fields);
}

/** The fields that a child is made with. A plain object is read anew at each call, as in winston. */
export function fieldsOf(given: object | undefined): Fields {
  return isPlain(given) ? serialized(given) : spreadOf(given ?? {});
}

function nameBelow({ name }: Scope, path: string): string {
  return name === '' ? path : `${name}.${path}`;
}

/** The descendant at a dotted path. It is the same object each time, unless `from` has fields. */
export function namedChild(
  from: Scope,
  path: string,
  make: (place: Required<Place>) => object,
): object {
  const parts = path.split('.');
  if (parts.includes('')) {
    throw new ConfigError(
      'name',
      `${quote(path)} has an empty part. Write a name such as "shop.db".`,
    );
  }
  if (from.fields) {
    const light = from.lineage().filter(({ fields }) => fields);
    // `log.child({ id }).child('db')` is `log.child('db').child({ id })`, so that the settings of `db` apply.
    return light.reduceRight(
      (logger, original) => {
        const child = lightChild(scopeOf(logger), original.fields as Fields);
        scopeOf(child).follow(original);
        return child;
      },
      namedChild(scopeOf(from.owner), path, make),
    );
  }
  let scope = from;
  for (const part of parts) {
    let child = scope.named?.get(part);
    if (!child) {
      child = scopeOf(
        make({ parent: scope, name: nameBelow(scope, part), dialect: scope.dialect }),
      );
      addLevelMethods(child.owner, levelsOf(child));
      (scope.named ??= new Map()).set(part, child);
    }
    scope = child;
  }
  return scope.owner;
}
