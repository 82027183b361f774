// A copy of an instance lacks its `#private` fields, so a getter or a method that reads one throws.
// Such a copy gets a prototype in between, whose members then ask the original.

type Member = (this: object, ...args: unknown[]) => unknown;

/** A `#name`, or the helper that a compiler has put in its place. */
const READS_PRIVATE = /\.#|private/i;

const originals = new WeakMap<object, object>();
const bridges = new WeakMap<object, object>();

/** `member`, called on the original where a copy will not do. A copy comes first, as a format may have changed it. */
function orOnOriginal(member: Member): Member {
  return function (...args) {
    try {
      return member.apply(this, args);
    } catch (error) {
      const original = originals.get(this);
      if (!original) throw error;
      return member.apply(original, args);
    }
  };
}

function bridgeTo(prototype: object): object {
  const members: PropertyDescriptorMap = {};
  const seen = new Set<PropertyKey>(['constructor']);
  for (let holder: object | null = prototype; holder; holder = Reflect.getPrototypeOf(holder)) {
    for (const key of Reflect.ownKeys(holder).filter((one) => !seen.has(one))) {
      seen.add(key);
      const property = Reflect.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor;
      const kind = property.get ? 'get' : 'value';
      const member: unknown = Reflect.get(property, kind);
      if (typeof member !== 'function') continue;
      if (READS_PRIVATE.test(Function.prototype.toString.call(member)))
        members[key] = { ...property, [kind]: orOnOriginal(member as Member) };
    }
  }
  return Reflect.ownKeys(members).length > 0
    ? (Object.create(prototype, members) as object)
    : prototype;
}

/** Lets the getters and methods that `copy` inherits reach the private state of `original`. */
export function lendPrivateState(copy: object, original: object): void {
  const prototype = Reflect.getPrototypeOf(copy);
  if (!prototype || originals.has(copy)) return;
  let bridge = bridges.get(prototype);
  if (!bridge) bridges.set(prototype, (bridge = bridgeTo(prototype)));
  if (bridge === prototype) return;
  Object.setPrototypeOf(copy, bridge);
  originals.set(copy, original);
}

/** For a copy of a copy: it reaches what that one does. */
export function passPrivateState(copy: object, source: object): void {
  const original = originals.get(source);
  if (original) originals.set(copy, original);
}
