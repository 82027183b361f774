import { isCopied } from './kinds';
import { read } from './properties';

function isShallowSame(one: unknown[], other: unknown[]): boolean {
  return one.length === other.length && one.every((item, at) => Object.is(item, other[at]));
}

/** Whether two values, of which one may be a copy of the other, hold the same in the same order. */
export function isSame(one: unknown, other: unknown, compared?: Map<object, object>): boolean {
  if (Object.is(one, other)) return true;
  if (!isCopied(one) || !isCopied(other)) return false;
  if (compared?.get(one) === other) return true;
  if (Array.isArray(one) && Array.isArray(other) && isShallowSame(one, other)) return true;
  const pairs = (compared ?? new Map<object, object>()).set(one, other);
  const [keys, otherKeys] = [Reflect.ownKeys(one), Reflect.ownKeys(other)];
  return (
    Object.getPrototypeOf(one)?.constructor === Object.getPrototypeOf(other)?.constructor &&
    keys.length === otherKeys.length &&
    keys.every(
      (key, at) => key === otherKeys[at] && isSame(read(one, key), read(other, key), pairs),
    )
  );
}
