import { types } from 'node:util';
import { firstOf } from './collections';
import { httpData } from './http';
import { hasOwnText } from './instances';
import { isError, isPlain, isVerbatim, tagOf } from './kinds';
import { TOO_LARGE } from './limits';
import { define } from './properties';
import { OVERHEAD, Snapshot } from './snapshot';

/** These hold only text or a number, and their constructors copy one of their kind. */
const SELF_COPYING = new Set<unknown>(['URL', 'URLSearchParams', 'Headers']);

/** A Snapshot for a record that is written long after its call, so it copies instances too. */
export class KeptSnapshot extends Snapshot {
  protected override copyObject(object: object): unknown {
    if (Array.isArray(object) || isPlain(object) || isError(object))
      return super.copyObject(object);
    const most = Math.max(0, this.room) / OVERHEAD + 1;
    if (types.isDate(object)) return new Date(object.getTime());
    if (types.isTypedArray(object)) {
      this.room -= Math.min(object.length, most) * OVERHEAD;
      // A Buffer's own `slice` shares its memory.
      return Uint8Array.prototype.slice.call(object, 0, Math.max(most, 0));
    }
    if (types.isMap(object)) return this.copyMap(object, most);
    if (types.isSet(object)) {
      const copy = this.enter(object, new Set());
      for (const item of firstOf(object, most)) copy.add(this.copy(item));
      return copy;
    }
    if (SELF_COPYING.has(tagOf(object))) return Reflect.construct(object.constructor, [object]);
    // A request leads to the whole server.
    const summary = httpData(object, this.rules.http);
    if (summary !== undefined) return this.copyData(summary);
    const isFixed =
      typeof object === 'function' ||
      isVerbatim(object) ||
      types.isBoxedPrimitive(object) ||
      types.isRegExp(object) ||
      types.isPromise(object);
    return isFixed ? object : this.copyWithData(object);
  }

  protected override another(): KeptSnapshot {
    return new KeptSnapshot(this.limits);
  }

  private copyMap(map: Map<unknown, unknown>, most: number): Map<unknown, unknown> {
    const copy = this.enter(map, new Map<unknown, unknown>());
    for (const entry of firstOf(map, most)) {
      const [key, value] = entry === TOO_LARGE ? ['...', entry] : (entry as unknown[]);
      copy.set(this.copy(key), this.copy(value));
    }
    return copy;
  }

  private copyWithData(instance: object): object {
    const { toJSON } = instance as { toJSON?: unknown };
    if (typeof toJSON !== 'function') return this.copyInstance(instance);
    // First, as this is what the layouts show, and the instance's own fields may take all the room.
    const data = this.copyData(toJSON.call(instance, ''));
    const copy = this.copyInstance(instance);
    define(copy, 'toJSON', () => data, false);
    return copy;
  }
}

/** Whether an object has its own way to be printed, which may be hiding something. */
export function hasPrinter(object: object): boolean {
  return 'toJSON' in object || hasOwnText(object);
}

/** For a record that only stock formats will see. To look for hidden properties would double its cost. */
export class KeptForPrinting extends KeptSnapshot {
  protected override isFaithfulTo(object: object): boolean {
    return hasPrinter(object);
  }
}
