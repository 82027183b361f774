import { isClientError, lendExchange, noteSummary } from './client-errors';
import {
  type ErrorParts,
  adoptClass,
  createError,
  hasOwnSerializer,
  isUnrepaired,
  markUnrepaired,
  ownPartsOf,
  partsOf,
} from './errors';
import { isError, isPlain } from './kinds';
import { type Limits, TOO_DEEP, TOO_LARGE, cutText, shareOf } from './limits';
import { keepPrivateGetters } from './private-getters';
import { type Fields, define, freeKey, ownFields, read, unreadable } from './properties';
import type { Redaction } from './redaction';

/** Roughly the bytes that a value takes in JSON beside its own text. */
export const OVERHEAD = 4;
/** How far past the size limit a string is searched, so that the cut leaves no half of a secret. */
const OVERLAP = 16 * 1024;

/** Whether a Snapshot always copies such a value. Any other object may pass by reference. */
export function isCopied(value: unknown): value is object {
  return Array.isArray(value) || isPlain(value) || (isError(value) && !hasOwnSerializer(value));
}

/** An object that is being copied, and the one around it. An array would reserve room for 17. */
interface Entered {
  readonly original: object;
  readonly copy: object;
  readonly outer: Entered | undefined;
}

/**
 * Copies the values of one record: plain objects, arrays and errors to any depth within the limits,
 * with getters read. A class instance passes by reference. Two subclasses look into those too:
 * `RedactedSnapshot`, for which `place` is passed along, and `PrintableSnapshot`.
 */
export class Snapshot {
  /** False once a copy may not show as its original does: it is cut, loops, or has a `toJSON`. */
  isExact = true;
  /** How many values were replaced: by a marker, a censor or a summary. */
  changes = 0;
  /** How many of those were cut for their size. */
  cuts = 0;
  protected room: number;
  protected isLoopAChange = false;
  /** How many objects are being copied, each within the last. */
  protected depth = 0;
  private innermost: Entered | undefined = undefined;
  private errors: Set<Error> | undefined = undefined;
  /** Copies the values of private getters. No layout shows those, so they have a size limit of their own. */
  declare private forPrivate?: Snapshot;

  constructor(
    protected readonly limits: Limits,
    /** Which errors of HTTP clients become summaries. One that caused another error always does. */
    private summarises?: (error: Error) => boolean,
  ) {
    this.room = limits.size;
  }

  /** Never throws. */
  copy(value: unknown, place?: Redaction): unknown {
    this.room -= OVERHEAD;
    if (typeof value === 'string')
      return this.copyText(place?.readsText ? this.withoutSecrets(value, place) : value);
    if ((typeof value !== 'object' && typeof value !== 'function') || value === null) return value;
    const { depth, innermost } = this;
    let seen = innermost;
    while (seen && seen.original !== value) seen = seen.outer;
    if (seen) {
      // An instance that points back at an original would carry that one's secrets out.
      if (place || this.isLoopAChange) this.changes++;
      this.isExact = false;
      return seen.copy;
    }
    try {
      return depth > this.limits.depth ? this.changed(TOO_DEEP) : this.copyObject(value, place);
    } catch (thrown) {
      return this.changed(unreadable(thrown));
    } finally {
      this.depth = depth;
      this.innermost = innermost;
    }
  }

  /** The own fields of any object, as a plain one. Never throws. */
  copyFields(fields: object, place?: Redaction): Fields {
    const copy = this.copy(isPlain(fields) ? fields : ownFields(fields), place);
    return isPlain(copy) ? copy : { fields: copy };
  }

  /** As much of a text as could fit, with the secrets inside it hidden. */
  private withoutSecrets(text: string, place: Redaction): string {
    if (this.room <= 0 && text.length > TOO_LARGE.length) return text;
    const start = text.slice(0, Math.max(0, this.room) + OVERLAP);
    const shown = place.text(start);
    if (shown === start) return text;
    return this.changed(start.length === text.length ? shown : shown + TOO_LARGE);
  }

  private copyText(text: string): string {
    if (text.length <= this.room) {
      this.room -= text.length;
      return text;
    }
    const kept = shareOf(this.room);
    this.room -= Math.max(kept, 0);
    return text.length <= TOO_LARGE.length ? text : this.cut(cutText(text, kept));
  }

  protected copyObject(object: object, place?: Redaction): unknown {
    if (Array.isArray(object)) return this.copyArray(object, place);
    if (isPlain(object)) return this.copyPlain(object, place);
    if (!isError(object)) return object;
    const isSummarised = this.summarises?.(object) === true && isClientError(object);
    if (!isSummarised && hasOwnSerializer(object)) return object;
    const copy = this.copyError(object, isSummarised, place);
    lendExchange(copy, object);
    return copy;
  }

  protected copyPlain(object: Fields, place?: Redaction): Fields {
    const copy = this.readFields(object);
    // The first test is much the faster.
    if (!(object instanceof Object) && !Object.getPrototypeOf(object))
      Object.setPrototypeOf(copy, null);
    if ('toJSON' in object) {
      this.isExact = false;
      // One that is not enumerable may be hiding secrets all the same.
      if (!('toJSON' in copy)) define(copy, 'toJSON', read(object, 'toJSON'), false);
    }
    return this.copyInPlace(this.enter(object, copy), place);
  }

  protected copyArray(items: unknown[], place?: Redaction): unknown[] {
    if ('toJSON' in items) this.isExact = false;
    const copy = this.enter(items, [] as unknown[]);
    for (let index = 0; index < items.length; index++) {
      if (this.room < 0) {
        copy.push(this.cut(TOO_LARGE));
        break;
      }
      copy.push(this.copyAt(index, read(items, index), place));
    }
    return copy;
  }

  /** Replaces each value of a shallow copy by a copy. */
  protected copyInPlace(fields: Fields, place?: Redaction): Fields {
    let isCut = false;
    for (const key in fields) {
      if (!Object.prototype.hasOwnProperty.call(fields, key)) continue;
      this.room -= key.length;
      // A record keeps its level and message, however large its other fields are.
      if (this.room < 0 && !(this.depth === 1 && (key === 'level' || key === 'message'))) {
        delete fields[key];
        isCut = true;
        continue;
      }
      const value = fields[key];
      const copy = this.copyAt(key, value, place);
      if (copy !== value) fields[key] = copy;
    }
    if (isCut) fields[freeKey(fields, '...')] = this.cut(TOO_LARGE);
    return fields;
  }

  /** Copies the value of a key. `place` is that of the object that holds it. */
  protected copyAt(_key: PropertyKey, value: unknown, place?: Redaction): unknown {
    return this.copy(value, place);
  }

  protected copyError(error: Error, isSummarised: boolean, place?: Redaction): Error {
    const parts: ErrorParts = isSummarised ? partsOf(error, place) : ownPartsOf(error);
    const { message, stack, properties, cause, errors } = parts;
    if (isSummarised) this.changes++;
    // An error that is logged twice shows once, but its two copies would both show.
    if ((this.errors ??= new Set()).has(error)) this.isExact = false;
    this.errors.add(error);
    const copy = this.enter(error, createError(String(read(error, 'name')), '', undefined));
    const hidden = {
      message,
      stack,
      ...(cause !== undefined && { cause }),
      ...(errors && { errors }),
    };
    const { summarises } = this;
    this.summarises = () => true;
    const members = this.copyInPlace({ ...hidden, ...properties }, place);
    this.summarises = summarises;
    const isListed = (key: string): boolean =>
      Object.prototype.propertyIsEnumerable.call(error, key) && !isSummarised;
    for (const [key, value] of Object.entries(members)) {
      // A marker in place of the members shows only as an ordinary property.
      const isPart = Object.hasOwn(hidden, key) && (key !== 'errors' || Array.isArray(value));
      define(copy, key, value, !isPart || isListed(key));
    }
    if (isListed('name')) define(copy, 'name', copy.name);
    if (isUnrepaired(error)) markUnrepaired(copy);
    adoptClass(copy, error);
    keepPrivateGetters(copy, (key) => this.copyPrivate(key, read(error, key), place));
    noteSummary(copy, error, isSummarised);
    return copy;
  }

  private copyPrivate(key: string, value: unknown, place?: Redaction): unknown {
    const snapshot = (this.forPrivate ??= this.another());
    snapshot.forPrivate = snapshot;
    snapshot.summarises = this.summarises;
    // A value that points back must find the copy that formats mask, and not a second one.
    snapshot.innermost = this.innermost;
    return snapshot.copyAt(key, value, place);
  }

  /** A new Snapshot for values that no layout shows. One whose copies reach formats gives its own kind. */
  protected another(): Snapshot {
    return new Snapshot(this.limits);
  }

  /** An object's own fields. A getter that throws is a change, as it would throw for a printer too. */
  protected readFields(object: object): Fields {
    try {
      return { ...object };
    } catch {
      this.changes++;
      return ownFields(object);
    }
  }

  /** Copies what stands for an instance, which has been entered. A `toJSON` among it is not called. */
  protected copyData(data: unknown, place?: Redaction): unknown {
    return isPlain(data) ? this.copyInPlace(ownFields(data), place) : this.copy(data, place);
  }

  /** A function with no body that shows as `original` does, with its properties. */
  protected standInFor(original: object): Fields {
    const standIn = Object.defineProperty(() => {}, 'name', { value: read(original, 'name') });
    const own = ownFields(original);
    for (const key of Reflect.ownKeys(own)) define(standIn, key, read(own, key));
    return standIn as unknown as Fields;
  }

  protected enter<T extends object>(original: object, copy: T): T {
    this.depth++;
    this.innermost = { original, copy, outer: this.innermost };
    return copy;
  }

  protected changed<T>(replacement: T): T {
    this.changes++;
    this.isExact = false;
    if (typeof replacement === 'string') this.room -= TOO_LARGE.length;
    return replacement;
  }

  protected cut<T>(replacement: T): T {
    this.cuts++;
    return this.changed(replacement);
  }
}

/** A plain copy of fields. */
export function copyFields(fields: object, limits: Limits): Fields {
  return new Snapshot(limits).copyFields(fields);
}
