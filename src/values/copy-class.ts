import { inspect } from 'node:util';
import { isError } from './kinds';
import { isListed, read } from './properties';
import { isSame } from './same';

// A copy has its original's class, but cannot have its `#private` fields. So a member of the class
// that fails on the copy runs on the original, by way of a prototype between the copy and its class.

/** Copies the value of a getter. */
type CopyValue = (key: PropertyKey, value: unknown) => unknown;

interface Link {
  readonly original: object;
  readonly copyValue: CopyValue;
  /** What its getters have given, or have been assigned. */
  readonly values: Map<PropertyKey, unknown>;
}

type Member = (this: unknown, ...args: unknown[]) => unknown;

const links = new WeakMap<object, Link>();
/** By a class's prototype, the one that its copies get. The two are the same if nothing fails on a copy. */
const copyPrototypes = new WeakMap<object, object>();
/** The prototypes made here, and whether each leads to an original. */
const inserted = new WeakMap<object, boolean>();

/** These and an error's getters may be tried out on a copy. Any other member could have an effect. */
const PRINTERS = new Set<PropertyKey>(['toJSON', 'toString', inspect.custom]);

/**
 * Runs a member on the original. For that moment the original has the copy's properties, so that
 * the member cannot show what a format or a redaction has masked.
 */
function onOriginal(copy: object, original: object, run: (self: object) => unknown): unknown {
  const replaced = new Map<PropertyKey, unknown>();
  try {
    for (const key of Reflect.ownKeys(original)) {
      const isInCopy = Object.hasOwn(copy, key);
      const [value, shown] = [read(original, key), isInCopy ? read(copy, key) : undefined];
      if (isInCopy ? isSame(value, shown) : !isListed(original, key)) continue;
      // This throws if the original is frozen, which is better than to show what was masked.
      Object.assign(original, { [key]: shown });
      replaced.set(key, value);
    }
    return run(original);
  } finally {
    for (const [key, value] of replaced) Reflect.set(original, key, value);
  }
}

function linkOf(copy: unknown, failure: unknown): Link {
  const link = links.get(copy as object);
  if (!link || (failure as Error | undefined)?.name !== 'TypeError') throw failure;
  return link;
}

function bridgedMethod(method: Member): Member {
  return function bridged(...args): unknown {
    try {
      return method.apply(this, args);
    } catch (failure) {
      const { original } = linkOf(this, failure);
      return onOriginal(this as object, original, (self) => bridged.apply(self, args));
    }
  };
}

function bridgedAccessor(key: PropertyKey, { get, set }: PropertyDescriptor): PropertyDescriptor {
  function valueOn(copy: object): unknown {
    try {
      return get?.call(copy);
    } catch (failure) {
      const { original, copyValue, values } = linkOf(copy, failure);
      if (!values.has(key)) values.set(key, copyValue(key, onOriginal(copy, original, valueOn)));
      return values.get(key);
    }
  }
  return {
    get(this: object): unknown {
      return valueOn(this);
    },
    set(this: object, value: unknown) {
      try {
        set?.call(this, value);
      } catch (failure) {
        linkOf(this, failure).values.set(key, value);
      }
    },
  };
}

/** By name, as each realm has its own. */
const BASES = ['Array', 'Error'];

/** The getters and methods of a class, but for those of Object, Array and Error, which work on any copy. */
function membersOf(prototype: object): Map<PropertyKey, PropertyDescriptor> {
  const outer = Reflect.getPrototypeOf(prototype);
  const isBase =
    outer && !Reflect.getPrototypeOf(outer) && BASES.includes(prototype.constructor?.name);
  if (!outer || isBase) return new Map();
  const members = membersOf(outer);
  for (const key of Reflect.ownKeys(prototype)) {
    const member = Reflect.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
    const isCode = member.get ?? (typeof member.value === 'function' && key !== 'constructor');
    if (isCode) members.set(key, member);
    else members.delete(key);
  }
  return members;
}

function worksOn(copy: object, key: PropertyKey, { get, value }: PropertyDescriptor): boolean {
  if (get ? !isError(copy) : !PRINTERS.has(key)) return false;
  try {
    (get ?? (value as Member)).call(copy);
    return true;
  } catch {
    return false;
  }
}

/** The prototype for the copies of a class, of which `copy` is the first. */
function copyPrototype(prototype: object, copy: object): object {
  const bridge = Object.create(prototype) as object;
  Object.setPrototypeOf(copy, prototype);
  for (const [key, member] of membersOf(prototype)) {
    if (worksOn(copy, key, member)) continue;
    const bridged = member.get
      ? bridgedAccessor(key, member)
      : { value: bridgedMethod(member.value as Member) };
    Object.defineProperty(bridge, key, { ...member, ...bridged });
  }
  if (Reflect.ownKeys(bridge).length === 0) return prototype;
  inserted.set(bridge, true);
  return bridge;
}

/** Gives a copy the class of its original, which may be a copy itself. */
export function giveClass(copy: object, original: object, copyValue: CopyValue): void {
  const prototype = Reflect.getPrototypeOf(original);
  if (prototype === Reflect.getPrototypeOf(copy)) return;
  let own = prototype;
  if (prototype && !inserted.has(prototype)) {
    own = copyPrototypes.get(prototype) ?? copyPrototype(prototype, copy);
    copyPrototypes.set(prototype, own);
  }
  Object.setPrototypeOf(copy, own);
  if (own && inserted.get(own)) links.set(copy, { original, copyValue, values: new Map() });
}

/** Returns a function that has a copy inherit `toJSON`, in place of any that its class has. */
export function toJSONGiver(toJSON: Member | undefined): (copy: object) => void {
  const prototypes = new WeakMap<object, object>();
  return (copy) => {
    const prototype = Reflect.getPrototypeOf(copy) as object;
    if (Reflect.get(prototype, 'toJSON') === toJSON) return;
    let own = prototypes.get(prototype);
    if (!own) {
      own = Object.create(prototype, { toJSON: { value: toJSON, writable: true } }) as object;
      prototypes.set(prototype, own);
      inserted.set(own, inserted.get(prototype) ?? false);
    }
    Object.setPrototypeOf(copy, own);
  };
}
