import { isWrapped, passesOn } from '../../pipeline/wrappers/wrapped-write';
import { fieldsOfEntry } from '../../record/entry';
import { isObject } from '../../values/kinds';
import { assignFields, descriptorOf } from '../../values/properties';
import { type Scope, SCOPE, scopeOf } from '../../route/scope';
import { routeOf } from '../../route/route';
import { pinoMember } from '../../integrations/pino';
import {
  METHOD_NAMES,
  type Method,
  type Methods,
  actionOf,
  bindAction,
  mark,
  receiver,
} from './binding';

/** The methods that are bound to one light child, as a list: most children use only one or two. */
export interface BoundMethod {
  /** The child, or an object that a program derived from it. */
  readonly child: object;
  /** The parent's method that it stands for. */
  readonly inherited: Method;
  readonly method: Method;
  readonly next: BoundMethod | undefined;
}

function bind(inherited: Method, child: object, key: PropertyKey): Method {
  const action = actionOf(inherited);
  // Only `log` is ever asked whose it is, and a mark takes time.
  if (action && key === 'log') return mark(bindAction(child, action), action);
  if (action) return bindAction(child, action);
  // The program's own, such as a spy, whose properties a test will want to read.
  const method: Method = new Proxy(inherited, {
    apply: (target, given, args) => Reflect.apply(target, receiver(given, child, method), args),
  });
  return method;
}

/** The same function each time, so that it can be removed as a listener. */
function boundTo(child: object, scope: Scope, inherited: Method, key: PropertyKey): Method {
  let bound = scope.methods;
  while (bound && !(bound.inherited === inherited && bound.child === child)) bound = bound.next;
  bound ??= scope.methods = {
    child,
    inherited,
    method: bind(inherited, child, key),
    next: scope.methods,
  };
  return bound.method;
}

export type LightChildClass = new (scope: Scope) => object;

/**
 * Whether a light child's `write` puts its fields into the entry, for a wrapper of the owner's to see
 * as in winston. A child with settings of its own may have fields to redact, and adds them later.
 */
export function writesItsFields(scope: Scope): boolean {
  const { owner, fields } = scope;
  return (
    fields !== undefined && isWrapped(owner, scope) && routeOf(scope) === routeOf(scopeOf(owner))
  );
}

function childWrite(parent: object): Method {
  return passesOn(parent, function (this: unknown, entry, ...rest) {
    const scope = scopeOf(this as object);
    let written = entry;
    if (isObject(entry) && !scopeOf(scope.owner).returning && writesItsFields(scope))
      written = [...scope.layers.map(({ source }) => source), fieldsOfEntry(entry)].reduce(
        assignFields,
        {},
      );
    return Reflect.apply((parent as Methods).write, this, [written, ...rest]);
  });
}

/** For a proxy that stands in front of `parent`: V8's `for…in` goes no further up than that. */
export function listing(
  parent: object,
  more?: (key: PropertyKey) => PropertyDescriptor | undefined,
): ProxyHandler<object> {
  return {
    ownKeys() {
      const keys: string[] = [];
      for (const key in parent) keys.push(key);
      return keys;
    },
    getOwnPropertyDescriptor(_target, key) {
      const inherited = descriptorOf(parent, key);
      const found = inherited?.enumerable ? inherited : more?.(key);
      return found && { ...found, configurable: true };
    },
  };
}

/**
 * The class of a logger's light children, which inherit from it. A method is bound to a child when
 * it is read, as binding all thirty would cost more than logging a line. A proxy does that, and not
 * a getter for each, because sinon and node:test refuse to mock a getter.
 */
export function lightChildClass(parent: object): LightChildClass {
  const binder = new Proxy(Object.create(parent) as object, {
    get(_target, key, child: object): unknown {
      if (!METHOD_NAMES.has(key))
        return key in parent ? Reflect.get(parent, key, child) : pinoMember(key, child);
      const inherited = (parent as Methods)[key as string];
      const scope = scopeOf(child);
      return scope.fields && typeof inherited === 'function'
        ? boundTo(child, scope, inherited, key)
        : inherited;
    },
    ...listing(parent),
  });
  function LightChild(this: Record<symbol, unknown>, scope: Scope): void {
    this[SCOPE] = scope;
    scope.logger = this;
  }
  // Each child or each call uses these keys, so they stand in front of the proxy, which is slow.
  LightChild.prototype = Object.create(binder, {
    [SCOPE]: { value: scopeOf(parent), writable: true },
    write: { value: childWrite(parent), writable: true, configurable: true, enumerable: true },
  }) as object;
  return LightChild as unknown as LightChildClass;
}
