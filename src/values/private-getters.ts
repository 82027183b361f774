import { define } from './properties';

// A copy of an error lacks its `#private` fields, so `get status() { return this.#status; }` would
// throw in a format, and cost the record. The copy gets such values, and no way back to the original.

/** A getter that only returns a private field, also as compilers rewrite it. Any other could undo a format's mask. */
const RETURNS_PRIVATE =
  /^[^{]*\{\s*return (?:this\.#[\w$]+|[\w$.]*private\w*\([\w$, "]*\));?\s*\}$/i;

interface ErrorClass {
  readonly prototype: object;
  readonly keys: readonly string[];
}

/** By each prototype, also those that `keepPrivateGetters` makes. */
const classes = new WeakMap<object, ErrorClass>();

function classOf(prototype: object): ErrorClass {
  let known = classes.get(prototype);
  if (known) return known;
  const outer = Reflect.getPrototypeOf(prototype);
  const inherited = outer ? classOf(outer).keys : [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([, { get }]) => get && RETURNS_PRIVATE.test(String(get)))
    .map(([key]) => key);
  const keys = [...own, ...inherited.filter((key) => !Object.hasOwn(prototype, key))];
  classes.set(prototype, (known = { prototype, keys }));
  return known;
}

/** Has those getters of `copy` give `valueOf` their keys. They stay inherited, so nothing lists or prints them. */
export function keepPrivateGetters(copy: object, valueOf: (key: string) => unknown): void {
  const known = classOf(Reflect.getPrototypeOf(copy) ?? Error.prototype);
  if (known.keys.length === 0) return;
  const between = Object.create(known.prototype) as object;
  for (const key of known.keys) {
    const value = Object.hasOwn(copy, key) ? undefined : valueOf(key);
    Object.defineProperty(between, key, {
      get: () => value,
      set(this: object, assigned: unknown) {
        define(this, key, assigned, false);
      },
    });
  }
  classes.set(between, known);
  Reflect.setPrototypeOf(copy, between);
}

/** An object's prototype, past the one that it may have got here. */
export function classPrototypeOf(object: object): object | null {
  const prototype = Reflect.getPrototypeOf(object);
  return (prototype && classes.get(prototype)?.prototype) ?? prototype;
}
