import { ConfigError } from '../../validation/config-error';
import { quote } from '../../validation/suggest';
import { serialized, spreadOf } from '../../values/instances';
import { isPlain } from '../../values/kinds';
import type { Fields } from '../../values/properties';
import { type LightChildClass, lightChildClass } from '../calls/light-child';
import { addLevelMethods } from '../calls/methods';
import type { Dialect } from '../dialect';
import { type Holder, LoggerNode, NODE, nodeOf } from '../node';
import { levelsOf } from '../route/inherit';

/** Where a new logger stands. */
export interface Place {
  parent?: LoggerNode;
  name?: string;
  dialect: Dialect;
}

const heirClasses = new WeakMap<object, LightChildClass>();

/** A child that is no more than a node, so that making one for each request is cheap. */
export function lightChild(parent: LoggerNode, fields: Fields): object {
  const { owner, name, dialect } = parent;
  const LightChild = (nodeOf(owner).LightChild ??= lightChildClass(owner));
  return new LightChild(new LoggerNode(owner, parent, name, dialect, fields));
}

/** A light child that inherits from its very parent. */
function heirOf(logger: object, parent: LoggerNode, fields: Fields): object {
  let LightChild = heirClasses.get(logger);
  if (!LightChild) heirClasses.set(logger, (LightChild = lightChildClass(logger)));
  const node = new LoggerNode(parent.owner, parent, parent.name, parent.dialect, fields);
  node.base = logger;
  const child = new LightChild(node);
  // What inherits a derived logger's properties is derived too.
  if (parent.logger !== logger) node.logger = undefined;
  return child;
}

/** A light child that inherits from a light child with no properties yet, and so needs no class of its own. */
function grandchildOf(logger: object, parent: LoggerNode, fields: Fields): object {
  const node = new LoggerNode(parent.owner, parent, parent.name, parent.dialect, fields);
  const child = Object.create((node.base = logger)) as Holder;
  child[NODE] = node;
  return (node.logger = child);
}

/**
 * A light child of any logger. It inherits from the logger at the top, which is fastest, unless its
 * parent is derived or has been given properties. In winston's dialect that may get a spy at any time.
 */
export function childOf(logger: object, node: LoggerNode, fields: Fields): object {
  if (logger === node.owner) return lightChild(node, fields);
  if (logger !== node.logger || Object.keys(logger).length > 0) return heirOf(logger, node, fields);
  const mayBeWrapped = node.dialect.feedsWrappers || node.base;
  return mayBeWrapped ? grandchildOf(logger, node, fields) : lightChild(node, fields);
}

/** The fields that a child is made with. A plain object is read anew at each call, as in winston. */
export function fieldsOf(given: object | undefined): Fields {
  return isPlain(given) ? serialized(given) : spreadOf(given ?? {});
}

function nameBelow({ name }: LoggerNode, path: string): string {
  return name === '' ? path : `${name}.${path}`;
}

/** The descendant at a dotted path. It is the same object each time, unless `from` has fields. */
export function namedChild(
  from: LoggerNode,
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
        const child = lightChild(nodeOf(logger), original.fields as Fields);
        nodeOf(child).follow(original);
        return child;
      },
      namedChild(nodeOf(from.owner), path, make),
    );
  }
  let node = from;
  for (const part of parts) {
    let child = node.named?.get(part);
    if (!child) {
      child = nodeOf(make({ parent: node, name: nameBelow(node, part), dialect: node.dialect }));
      addLevelMethods(child.owner, levelsOf(child));
      (node.named ??= new Map()).set(part, child);
    }
    node = child;
  }
  return node.owner;
}
