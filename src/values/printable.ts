import { inspect, types } from 'node:util';
import { isClientError } from './client-errors';
import { addToJSON, errorData, hasOwnSerializer } from './errors';
import { sealedSecret } from './hidden';
import { httpData } from './http';
import { hasOwnText, inspectedData, isBare, ownDataOf } from './instances';
import { className, isCopied, isError, isObject, isPlain, isVerbatim } from './kinds';
import { type Limits, TOO_LARGE, shareOf } from './limits';
import { type Fields, nameOf, read } from './properties';
import { RedactedSnapshot } from './redacted-snapshot';
import { Redaction, httpPlace } from './redaction';
import type { Secrets } from './secrets/secrets';
import { OVERHEAD, Snapshot } from './snapshot';

/** A printer that is not huelog's: `JSON.stringify` and its kin, or `util.inspect`. */
export type Printer = 'json' | 'inspect';

/**
 * What JSON is to show of an error: its `own` properties, or the `whole` of it. As `data` it shows
 * whole too, and is a plain object from then on.
 */
export type ErrorsAs = 'own' | 'whole' | 'data';

let usualRules: Redaction | undefined;

/** Has `util.inspect` show the class of `instance` in front of the data that stands for it. */
function labelled(data: unknown, instance: object): unknown {
  if (!isPlain(data) || isPlain(instance)) return data;
  const name = className(instance);
  return Object.setPrototypeOf(data, { [name]: class {} }[name].prototype);
}

/**
 * A Snapshot that is safe to give to a printer that knows no limits. It looks into each instance as
 * that printer will. One in which something has to be cut or hidden is replaced by its data.
 */
export class PrintableSnapshot extends Snapshot {
  constructor(
    limits: Limits,
    private readonly printer: Printer,
    private readonly secrets: Secrets,
    private readonly errorsAs: ErrorsAs = 'whole',
  ) {
    super(limits, { http: httpPlace(secrets) });
  }

  override copy(given: unknown): unknown {
    // `redact: true` also covers all that `util.inspect` alone can show.
    const isWide = this.depth === 0 && this.secrets.reach === 2;
    const value = isWide ? this.redacted(given) : given;
    if (typeof value === 'string') return super.copy(this.withoutSecrets(value, this.secrets));
    if (this.depth > 0) return super.copy(value);
    const { room, changes } = this;
    const copy = super.copy(value);
    if (this.changes === changes) return copy;
    // Something in it is replaced, so no instance that points back at an original may stay.
    [this.room, this.isLoopAChange] = [room, true];
    const again = super.copy(value);
    this.isLoopAChange = false;
    return again;
  }

  private redacted(value: unknown): unknown {
    const snapshot = new RedactedSnapshot(this.limits);
    const copy = snapshot.copy(value, (usualRules ??= Redaction.from(true)));
    this.changes += snapshot.changes;
    this.cuts += snapshot.cuts;
    return copy;
  }

  protected override copyAt(
    key: PropertyKey,
    value: unknown,
    _place?: Redaction,
    holder: object = {},
  ): unknown {
    let shown = typeof key === 'number' ? value : this.secrets.field(nameOf(key), value, holder);
    if (Array.isArray(shown)) shown = this.secrets.items(shown, nameOf(key));
    return this.copy(Object.is(shown, value) ? value : this.changed(shown));
  }

  protected override copyObject(object: object): unknown {
    if (this.depth > 1) return this.copyAny(object);
    // A huge argument or field leaves room for those after it.
    const spared = Math.max(0, this.room - shareOf(this.room));
    this.room -= spared;
    const copy = this.copyAny(object);
    this.room = Math.max(this.room, 0) + spared - OVERHEAD;
    return copy;
  }

  private copyAny(object: object): unknown {
    const isJson = this.printer === 'json';
    if (Array.isArray(object) && !('toJSON' in object)) {
      const items = this.secrets.items(object, '');
      return this.copyArray(items === object ? items : this.changed(items));
    }
    if (isPlain(object) && isBare(object)) return this.copyPlain(object);
    if (isVerbatim(object) || (isJson && typeof object === 'function')) return object;
    if (types.isTypedArray(object)) return this.copyBytes(object);
    if (isError(object) && !(isJson && this.errorsAs === 'own')) {
      if (this.isSummarised(object) || !hasOwnSerializer(object)) return this.copyWhole(object);
      if (this.errorsAs === 'data') return this.changed(this.copyPrinted(object));
    }
    const before = this.changes;
    const copy = this.copyPrinted(object);
    if (this.changes === before) return object;
    return isError(object) && !isJson ? this.copyShownParts(object, false) : copy;
  }

  private copyWhole(error: Error): unknown {
    if (this.printer === 'inspect') return this.copyShownParts(error, this.isSummarised(error));
    this.changes++;
    if (this.errorsAs === 'data')
      return this.copyInPlace(this.enter(error, errorData(error, this.rules.http)));
    const copy = this.copyShownParts(error, isClientError(error));
    addToJSON(copy);
    return copy;
  }

  /** With credentials shown, a client's error prints as in winston, but for one that only huelog shows. */
  private isSummarised(error: Error): boolean {
    const isOurs = this.errorsAs === 'data' || (this.isInError && this.errorsAs === 'whole');
    return (isOurs || this.secrets.reach > 0) && isClientError(error);
  }

  protected override copyInPlace(fields: Fields): Fields {
    super.copyInPlace(fields);
    for (const key of this.printer === 'inspect' ? Object.getOwnPropertySymbols(fields) : [])
      Reflect.set(fields, key, this.copyAt(key, read(fields, key)));
    return fields;
  }

  private copyBytes(bytes: NodeJS.TypedArray): unknown {
    const isJson = this.printer === 'json';
    const most = Math.max(0, this.room) / OVERHEAD;
    // `util.inspect` prints only the first few, and says how many there are.
    if (!isJson) return bytes.length > this.limits.size ? this.cut(bytes) : bytes;
    this.room -= Math.min(bytes.length, most + 1) * OVERHEAD;
    return bytes.length > most ? this.cut(ownDataOf(bytes, most)) : bytes;
  }

  private copyPrinted(instance: object): unknown {
    const own = this.enter(instance, this.ownFields(instance));
    const http =
      this.secrets.reach > 0
        ? (httpData(instance) ?? sealedSecret(instance, this.secrets))
        : undefined;
    if (http !== undefined) return this.changed(this.copyData(http));
    const chosen = this.printer === 'inspect' ? this.chosenData(instance) : instance;
    if (chosen !== instance) return this.changed(labelled(this.copyData(chosen), instance));
    const data = this.printedData(instance);
    if (data !== instance) return this.copyData(data);
    const { changes } = this;
    this.copyInPlace(own);
    // `%s` calls its `toString`, and the others show the name of its class.
    if (
      this.changes > changes &&
      this.printer === 'inspect' &&
      typeof own === 'object' &&
      !(inspect.custom in instance)
    )
      this.copyClass(instance, own);
    return own;
  }

  /** What an object's `toJSON` gives, if `util.inspect` would show a field that this hides. Otherwise the object. */
  protected chosenData(object: object): unknown {
    if (typeof read(object, 'toJSON') !== 'function' || types.isDate(object)) return object;
    const data = ownDataOf(object, 0);
    // A value such as a URL or an id has a text of its own.
    if (!isObject(data) && inspect.custom in object) return object;
    const isShown = ([key, value]: [string, unknown]): boolean =>
      typeof value === 'function' || (isObject(data) && Object.is(read(data, key), value));
    const fields = Object.entries(object);
    // An instance that keeps all in private fields would show as empty.
    const isEmpty = fields.length === 0 && !isCopied(object) && !(inspect.custom in object);
    return isEmpty || !fields.every(isShown) ? data : object;
  }

  /** What the printer shows of an instance. The instance itself stands for its own properties. */
  private printedData(instance: object): unknown {
    if (this.printer === 'json') {
      const { toJSON } = instance as { toJSON?: unknown };
      if (typeof toJSON === 'function') return toJSON.call(instance, '') as unknown;
      return types.isBoxedPrimitive(instance) ? instance.valueOf() : instance;
    }
    const inspected = inspectedData(instance);
    if (typeof inspected === 'string' || isObject(inspected)) return inspected;
    const isRead =
      types.isMap(instance) || types.isSet(instance) || types.isBoxedPrimitive(instance);
    return isRead ? ownDataOf(instance, this.room / OVERHEAD + 1) : instance;
  }

  private ownFields(instance: object): Fields {
    if (typeof instance === 'function') return this.standInFor(instance);
    return types.isBoxedPrimitive(instance) ? {} : this.readFields(instance);
  }

  protected override isFaithfulTo(object: object): boolean {
    return this.printer === 'inspect' && hasOwnText(object);
  }
}

/** Text that a printer made of a value that was cut. The printer may have left the marker out. */
export function withMarker(text: string): string {
  return text.includes(TOO_LARGE) ? text : `${text} ${TOO_LARGE}`;
}
