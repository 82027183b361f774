import { inspect, types } from 'node:util';
import { raw } from '../ansi/verbatim';
import { isClientError } from './client-errors';
import { HIDDEN_PARTS } from './error-parts';
import { hasOwnSerializer, partsOf, showAsChosen } from './errors';
import { hiddenEntries, inheritedEntries, sealedKind, sealedSecret } from './hidden';
import { httpData } from './http';
import { inspectedData, isBare, ownDataOf } from './instances';
import { isError, isObject, isPlain, isVerbatim } from './kinds';
import { type Fields, define, nameOf, ownFields, read } from './properties';
import type { Redaction } from './redaction';
import { namedFinder } from './secrets/named';
import { holdsPairs } from './secrets/neighbours';
import { REDACTED } from './secrets/secrets';
import { hideAll } from './secrets/spans';
import { OVERHEAD, Snapshot } from './snapshot';

/** Whether a typed array has properties of the program's. Listing its keys would take a string for each item. */
function hasProperties(items: NodeJS.TypedArray): boolean {
  const options = { showHidden: true, customInspect: false, depth: 0, maxArrayLength: 0 };
  return items.length <= 64
    ? Reflect.ownKeys(items).length !== items.length
    : inspect(items, options) !== inspect(items.subarray(), options);
}

/**
 * A Snapshot with the secrets hidden. All that it gives is a copy that it made, or an object of which
 * it has seen everything that can be printed, and found no secret. So no later step can reach one.
 */
export class RedactedSnapshot extends Snapshot {
  /** The key of the value in hand. */
  private key = '';
  /** Set within an object that may yet pass by reference, with all that it holds. */
  private isInInstance = false;
  /** Looks at what is hidden in instances. That is never shown, so it has a size limit of its own. */
  private searcher: RedactedSnapshot | undefined = undefined;

  /** How many secrets it has hidden, and values that it has cut. */
  get found(): number {
    return this.changes - this.precautions;
  }

  protected override copyAt(
    key: PropertyKey,
    given: unknown,
    place: Redaction,
    holder: object = {},
  ): unknown {
    const name = nameOf(key);
    const value = place.secrets ? place.secrets.field(name, given, holder) : given;
    if (!Object.is(value, given)) this.changes++;
    const inner = place.step(name);
    if (inner.hides(value)) return this.changed(inner.hide(value, name));
    if (typeof value !== 'object') return this.copy(value, inner);
    this.key = name;
    return this.copy(value, this.widened(name, value, place) ?? inner);
  }

  /** The rules for a value that is also shown at another place than its key's. */
  private widened(name: string, value: unknown, place: Redaction): Redaction | undefined {
    if (name === 'rawHeaders') return place.step('headers').with(place.step(name));
    // An entry's message and splat are its arguments.
    const { depth } = this;
    const isArgument = depth === 1 && name === 'message';
    if (isArgument) return place.forArgument(value).orAt(name);
    return depth === 1 && name === 'splat' ? place.forEachItem() : undefined;
  }

  protected override copyObject(object: object, place: Redaction): unknown {
    const { key } = this;
    this.key = '';
    if (Array.isArray(object) && !('toJSON' in object)) {
      const items = place.secrets?.items(object, key) ?? object;
      if (items !== object) this.changes++;
      const copy = this.copyArray(items, place);
      if (holdsPairs(object, key)) this.hideValues(object, copy, place);
      // The copy has only the items, but an instance that held the original would show the rest.
      if (this.isInInstance && this.hasMore(object, object.length + 1)) this.takePrecaution();
      return copy;
    }
    if (isPlain(object) && isBare(object)) {
      const copy = this.copyPlain(object, place);
      // A list that has been spread, as by `log.child(list)`.
      const items = typeof copy[0] === 'string' ? Object.values(ownFields(object)) : undefined;
      if (items && holdsPairs(items, key)) this.hideValues(items, copy, place);
      if (this.isInInstance && this.hasMore(object, Reflect.ownKeys(copy).length))
        this.takePrecaution();
      if (place.secrets) this.areSafe(hiddenEntries(object), place);
      return copy;
    }
    if (isError(object)) return this.copySafeError(object, place);
    if (isVerbatim(object)) {
      const shown = this.copy(String(object), place);
      return shown === String(object) ? object : raw(shown);
    }
    const before = this.changes;
    const wasInInstance = this.isInInstance;
    this.isInInstance = true;
    try {
      const copy = this.searchInstance(object, place);
      return this.changes === before && !isPlain(object) ? object : copy;
    } finally {
      this.isInInstance = wasInInstance;
    }
  }

  protected override another(): RedactedSnapshot {
    return new RedactedSnapshot(this.limits);
  }

  /** Whether an object that has been copied could show more than its copy, which has `count` keys. */
  private hasMore(object: object, count: number): boolean {
    const prototype = Object.getPrototypeOf(object) as object | null;
    const isOrdinary = !prototype || Object.keys(prototype).length === 0;
    return (
      this.cuts > 0 ||
      types.isProxy(object) ||
      !isOrdinary ||
      Reflect.ownKeys(object).length !== count
    );
  }

  protected override copyInPlace(fields: Fields, place: Redaction): Fields {
    // It would print from the original, which it may have closed over.
    if (typeof fields.toJSON === 'function') delete fields.toJSON;
    super.copyInPlace(fields, place);
    for (const key of Object.getOwnPropertySymbols(fields)) {
      const isInspection = key === inspect.custom;
      const copy = isInspection
        ? this.safeInspection(fields, place)
        : this.copyAt(key, read(fields, key), place);
      Reflect.set(fields, key, copy);
    }
    return fields;
  }

  /** A function to take the place of an object's own custom inspection, which gives the same without secrets. */
  private safeInspection(holder: object, place: Redaction): unknown {
    const given = inspectedData(holder);
    if (given === holder || given === undefined) return undefined;
    const shown = typeof given === 'string' ? inspectedText(given, place) : this.copy(given, place);
    if (shown !== given && typeof given === 'string') this.changes++;
    else if (shown !== given) this.takePrecaution();
    return () => shown;
  }

  private hideValues(items: unknown[], copy: Record<number, unknown>, place: Redaction): void {
    for (let at = 1; at in copy; at += 2) {
      const name = items[at - 1];
      const inner = typeof name === 'string' ? place.step(name) : undefined;
      if (inner?.hides(items[at])) copy[at] = this.changed(inner.hide(items[at], name as string));
    }
  }

  private copySafeError(error: Error, place: Redaction): Error {
    const isSummarised = isClientError(error);
    const copy = this.copyShownParts(error, isSummarised, place);
    if (Object.hasOwn(error, 'code') && !Object.hasOwn(copy, 'code'))
      define(copy, 'code', this.copyAt('code', read(error, 'code'), place), false);
    // A copy has its original's class, unless a secret comes with that.
    if (!this.areSafe(inheritedEntries(copy), place)) {
      copy.name = partsOf(copy).type;
      Object.setPrototypeOf(copy, Error.prototype);
    }
    if (!isSummarised && hasOwnSerializer(error)) showAsChosen(copy, error);
    if ((this.isInInstance || place.secrets) && this.errorHasMore(error, place))
      this.takePrecaution();
    return copy;
  }

  /** Whether an error may show a secret that its copy lacks. */
  private errorHasMore(error: Error, place: Redaction): boolean {
    const hidden = hiddenEntries(error).filter(([key]) => !HIDDEN_PARTS.includes(key as string));
    const symbols = Object.getOwnPropertySymbols(error).map((key): [symbol, unknown] => [
      key,
      read(error, key),
    ]);
    return (
      hasOwnSerializer(error) ||
      types.isProxy(error) ||
      !this.areSafe([...hidden, ...symbols], place)
    );
  }

  /** What stands in for an object of any other kind. `changes` grows unless the object itself is safe. */
  private searchInstance(instance: object, place: Redaction): unknown {
    const sealed = sealedKind(instance);
    if (sealed) {
      if (place.secrets && sealedSecret(instance, place.secrets)) this.changes++;
      else this.takePrecaution();
      return `[${sealed}]`;
    }
    if (types.isTypedArray(instance)) {
      if (!hasProperties(instance)) return instance;
      this.takePrecaution();
      return instance.subarray();
    }
    const { found } = this;
    const isFunction = typeof instance === 'function';
    const own = this.enter(instance, isFunction ? this.standInFor(instance) : ownFields(instance));
    const summary = isFunction ? undefined : httpData(instance, place);
    if (summary !== undefined) return this.changed(this.copyData(summary, place));
    const data = isFunction ? instance : ownDataOf(instance, this.room / OVERHEAD + 1);
    if (data !== instance) {
      // What its data leaves out, `util.inspect` would still show.
      const showsMore = Reflect.ownKeys(own).length > 0 || inspect.custom in instance;
      if (
        showsMore ||
        (isObject(data) && 'toJSON' in instance) ||
        !this.hidesNothing(instance, place)
      )
        this.takePrecaution();
      this.searchUnshown(own, place);
      return this.copyData(data, place);
    }
    const inspected = inspectedData(instance);
    if (isObject(inspected) && inspected !== instance) {
      this.takePrecaution();
      this.searchUnshown(own, place);
      return this.copyData(inspected, place);
    }
    const hidesNothing = this.hidesNothing(instance, place);
    if (!hidesNothing) this.takePrecaution();
    const copy = this.copyInPlace(own, place);
    // Its text may be hiding fields, so that is still what `util.inspect` shows.
    if (typeof inspected === 'string')
      define(copy, inspect.custom, this.safeInspection(instance, place));
    // With no secret in it, a format can still call its methods.
    else if (!isFunction && hidesNothing && this.found === found)
      Object.setPrototypeOf(copy, Object.getPrototypeOf(instance) as object);
    return copy;
  }

  /** For a value that is to leave as it is, unless it has a secret: counts those in the fields that its data leaves out. */
  private searchUnshown(own: Fields, place: Redaction): void {
    if (place.secrets)
      this.areSafe(
        Reflect.ownKeys(own).map((key) => [key, read(own, key)]),
        place,
      );
  }

  /** Whether nothing that is not enumerable in an instance is secret. */
  private hidesNothing(instance: object, place: Redaction): boolean {
    // The tag of a Map can be changed, and `dataOf` goes by that.
    const isDisguised =
      (types.isMap(instance) || types.isSet(instance)) &&
      !/^(?:Map|Set)$/.test(instance[Symbol.toStringTag]);
    return !isDisguised && !types.isProxy(instance) && this.areSafe(hiddenEntries(instance), place);
  }

  private areSafe(entries: [PropertyKey, unknown][], place: Redaction): boolean {
    const searcher = (this.searcher ??= this.another());
    searcher.searcher = searcher;
    searcher.isInInstance = true;
    const { changes, found } = searcher;
    for (const [key, value] of entries) {
      if (searcher.room < 0) searcher.changes++;
      else searcher.copyAt(key, value, place);
    }
    if (searcher.found > found) this.changes++;
    return searcher.changes === changes;
  }

  protected override isFaithfulTo(): boolean {
    return false;
  }
}

/** The text that an instance gives `util.inspect`, without the values of secret keys. */
function inspectedText(text: string, place: Redaction): string {
  const isSecret = (key: string): boolean => place.names(key) || place.step(key).hides(key);
  return hideAll(place.text(text), [namedFinder({ isSecret })], () => REDACTED);
}
