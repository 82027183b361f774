import type { LevelSet } from '../record/levels';
import { levelsOf } from '../route/inherit';
import { NO_FIELDS, SCOPE, Scope } from '../route/scope';
import { type Fields, define } from '../values/properties';
import type { WithMethods } from './methods';

// A light child inherits from the logger at the top, and calls its methods. So a spy there sees the
// child's calls, and `const { info } = log.child({ id })` works.

/** Written out, because a loop takes three times as long, and programs make a child for each request. */
function bindUsualMethods(child: WithMethods, owner: WithMethods): void {
  child.critical = (...args) => owner.critical.apply(child, args);
  child.fatal = (...args) => owner.fatal.apply(child, args);
  child.error = (...args) => owner.error.apply(child, args);
  child.email = (...args) => owner.email.apply(child, args);
  child.warn = (...args) => owner.warn.apply(child, args);
  child.warning = (...args) => owner.warning.apply(child, args);
  child.query = (...args) => owner.query.apply(child, args);
  child.info = (...args) => owner.info.apply(child, args);
  child.profile = (...args) => owner.profile.apply(child, args);
  child.http = (...args) => owner.http.apply(child, args);
  child.verbose = (...args) => owner.verbose.apply(child, args);
  child.debug = (...args) => owner.debug.apply(child, args);
  child.silly = (...args) => owner.silly.apply(child, args);
  child.trace = (...args) => owner.trace.apply(child, args);
  child.log = (...args) => owner.log.apply(child, args);
}

/** Has a child bind a rarer method, such as a check, when that is first read. */
function bindWhenRead(prototype: object, owner: WithMethods, name: string): void {
  Object.defineProperty(prototype, name, {
    enumerable: true,
    configurable: true,
    get(this: WithMethods) {
      return (this[name] = (...args) => owner[name].apply(this, args));
    },
    set(this: object, method: unknown) {
      define(this, name, method);
    },
  });
}

function childClass(owner: WithMethods, levels: LevelSet): NonNullable<Scope['childClass']> {
  const usual = {} as WithMethods;
  bindUsualMethods(usual, owner);
  // A logger with levels of its own lacks most of them.
  const hasUsual = Object.keys(usual).every((name) => name in owner);
  const written = hasUsual ? Object.keys(usual) : [];
  const others = [...levels.all.map(({ name }) => name), 'log'].filter(
    (name) => !written.includes(name) && typeof owner[name] === 'function',
  );
  function Child(this: WithMethods, scope: Scope): void {
    this[SCOPE] = scope;
    if (hasUsual) bindUsualMethods(this, owner);
    for (const name of others) this[name] = (...args) => owner[name].apply(this, args);
  }
  const prototype = (Child.prototype = Object.create(owner) as WithMethods);
  // What a child assigns must be writable here, even if the owner is frozen.
  const assigned = [...written, ...others];
  for (const key of [SCOPE, ...assigned]) define(prototype, key, undefined);
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
    if (typeof value === 'function' && !assigned.includes(name))
      bindWhenRead(prototype, owner, name);
  return Child as never;
}

/** A child that adds `fields` to the records of a scope. */
export function lightChild(parent: Scope, fields: Fields): WithMethods {
  const { owner, name, base } = parent;
  const Child = (base.childClass ??= childClass(owner as WithMethods, levelsOf(base)));
  const scope = new Scope(owner, parent, name, fields);
  return (scope.logger = new Child(scope)) as WithMethods;
}

/** Makes an object that a program has derived from a logger a child of that one, with no fields. */
export function adoptAsChild(derived: WithMethods): Scope {
  const { owner, name } = derived[SCOPE];
  const scope = new Scope(owner, derived[SCOPE], name, NO_FIELDS);
  [scope.logger, scope.isDerived] = [derived, true];
  define(derived, SCOPE, scope);
  for (const [key, value] of Object.entries(owner))
    if (typeof value === 'function')
      define(derived, key, (...args: unknown[]) =>
        (owner as WithMethods)[key].apply(derived, args),
      );
  return scope;
}
