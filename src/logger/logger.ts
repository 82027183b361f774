import type { Transform, Writable } from 'node:stream';
import type Transport from 'winston-transport';
import { WinstonLogger } from '../interop/winston-parts';
import { setStockTransform } from '../pipeline/wrappers/wrapped-write';
import { sharedLevels } from '../record/levels';
import type { Info } from '../record/record';
import { define } from '../values/properties';
import type { Methods } from './calls/binding';
import { logEntry } from './calls/by-name';
import { addCommonMethods, bindCommonMethods } from './calls/common-methods';
import { bindLate } from './calls/late-binding';
import { callingNode } from './derived';
import { ExceptionHandler, RejectionHandler } from '../lifecycle/crash';
import { type FlushOptions, type FlushResult, flushLogger } from '../lifecycle/flush';
import { finishTransports, startReading } from '../lifecycle/stream-side';
import { Scope, SCOPE, everyLogger, scopeOf } from '../route/scope';
import { addProperties, ownProperties } from './properties';
import { levelsOf } from '../route/inherit';
import { change } from '../route/apply';
import { adjust, closeScope, configure } from '../setup/configure';
import { attachmentFor } from '../setup/from-options';
import type { LoggerOptions } from '../setup/options';
import { type Place, childOf, fieldsOf, namedChild } from './tree/children';
import { childOptions, equipChild } from '../integrations/pino';

/** What this class uses of winston's, whose types declare as fields what has to be accessors here. */
interface WinstonBase extends NodeJS.EventEmitter {
  pipe(target: NodeJS.WritableStream, options?: { end?: boolean }): unknown;
  unpipe(target?: NodeJS.WritableStream): unknown;
  push(info: Info | null): boolean;
}

const IS_WRITABLE = Symbol('huelog.writable');

/** winston's class without its constructor, which would call `configure` before there is a scope. */
const Base = function (this: object): void {
  Reflect.apply(Object.getPrototypeOf(WinstonLogger) as () => void, this, [{ objectMode: true }]);
} as unknown as new () => WinstonBase;
Object.setPrototypeOf(Base, WinstonLogger).prototype = WinstonLogger.prototype;

let stockAdd: unknown;

/** The classes that wait for their one logger. */
const unused = new WeakSet<object>();

/** A subclass for one logger, as winston's `createLogger` makes. Its prototype gets the logger's methods. */
export function withOwnPrototype<Class extends object>(Logger: Class): Class {
  class DerivedLogger extends (Logger as new () => object) {}
  unused.add(DerivedLogger);
  return DerivedLogger as Class;
}

/** The logger behind both entry points. It holds no state of its own: that is in its scope. */
export class CoreLogger extends Base {
  declare [SCOPE]: Scope;
  declare private [IS_WRITABLE]: boolean;
  declare level: string | number | undefined;
  declare readonly transports: Transport[];
  exceptions: ExceptionHandler;
  rejections: RejectionHandler;
  profilers: object = {};
  exitOnError: LoggerOptions['exitOnError'] = true;

  constructor({ parent, name = '', dialect }: Place) {
    super();
    const scope = new Scope(this, parent, name, dialect);
    scope.logger = this;
    if (unused.delete(new.target)) scope.ownPrototype = new.target.prototype;
    scope.classMethods = Object.getPrototypeOf(scope.ownPrototype ?? this) as Methods;
    define(this, SCOPE, scope);
    ownProperties(this);
    this.exceptions = new ExceptionHandler(this as never);
    this.rejections = new RejectionHandler(this as never);
    everyLogger.add(scope);
    if (new.target === NamedLogger) {
      scope.classMethods = CoreLogger.prototype as unknown as Methods;
      scope.lateReads = 0;
    } else bindCommonMethods(this);
  }

  get name(): string {
    return this[SCOPE].name;
  }

  set name(value: string) {
    // Programs written for winston may label their loggers.
    Object.defineProperty(this, 'name', {
      value,
      writable: true,
      configurable: true,
      enumerable: true,
    });
  }

  /** A stream's flag, which in `huelog` is also the function that makes a line stream. */
  get writable(): boolean | ((level?: string) => Writable) {
    return this[IS_WRITABLE] && this[SCOPE]?.dialect.writable(this);
  }

  set writable(isWritable: boolean) {
    this[IS_WRITABLE] = isWritable;
  }

  child(nameOrFields: string | object, options?: LoggerOptions): object {
    const scope = this[SCOPE];
    const checked = options && childOptions(options, scope, typeof nameOrFields === 'string');
    const child =
      typeof nameOrFields === 'string'
        ? namedChild(callingNode(this), nameOrFields, namedLogger)
        : childOf(this, scope, fieldsOf(nameOrFields));
    if (!checked) return child;
    adjust(child, checked);
    equipChild(child, options);
    return child;
  }

  configure(options?: LoggerOptions): void {
    // `injectedTransports` calls this on an object that is no logger.
    if (!this[SCOPE]) return WinstonLogger.prototype.configure.call(this, options as never);
    const { dialect } = this[SCOPE];
    const checked = dialect.readOptions(options);
    // In winston each transport comes in through `add`, and programs wrap that.
    const added = dialect.feedsWrappers && this.add !== stockAdd && checked.transports;
    configure(holderOf(this), added ? { ...checked, transports: [] } : checked, true);
    this.profilers = {};
    for (const transport of [added].flat()) if (transport) this.add(transport);
  }

  setLevel(level: string | number | undefined): this {
    this.level = level;
    return this;
  }

  add(spec: unknown): this {
    const scope = scopeOf(holderOf(this));
    const attachment = attachmentFor(spec, levelsOf(scope), scope.dialect);
    const { transport } = attachment;
    const { attachments } = scope.settings;
    if (attachments.some((held) => held.transport === transport && !held.only)) return this;
    change(scope, { attachments: [...attachments, attachment], isClosed: false });
    if (transport.handleExceptions) this.exceptions.handle();
    if (transport.handleRejections) this.rejections.handle();
    return this;
  }

  remove(transport: unknown): this {
    const scope = scopeOf(holderOf(this));
    // A legacy transport is held in a wrapper.
    const isIt = (held: Transport): boolean =>
      held === transport || (transport != null && Reflect.get(held, 'transport') === transport);
    change(scope, {
      attachments: scope.settings.attachments.filter((held) => !isIt(held.transport)),
    });
    return this;
  }

  clear(): this {
    const scope = scopeOf(holderOf(this));
    change(scope, {
      attachments: scope.settings.attachments.filter(({ isHidden, only }) => isHidden && !only),
      isConfigured: true,
    });
    return this;
  }

  close(): this {
    const scope = scopeOf(holderOf(this));
    closeScope(scope);
    if (!scope.fields) this.emit('close');
    return this;
  }

  flush(options?: FlushOptions): Promise<FlushResult> {
    return flushLogger(this[SCOPE], options);
  }

  override pipe<T extends NodeJS.WritableStream>(target: T, options?: { end?: boolean }): T {
    if ('log' in target && !(target instanceof WinstonLogger)) this.add(target);
    else super.pipe(target, options);
    return target;
  }

  override unpipe(target?: NodeJS.WritableStream): this {
    super.unpipe(target);
    return target ? this.remove(target) : this.clear();
  }

  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- EventEmitter's own type
  override on(event: string | symbol, listener: (...args: any[]) => void): this {
    super.on(event, listener);
    // The stream's constructor calls this before there is a scope.
    if (!this[SCOPE]) return this;
    // `once` passes a wrapper.
    const heard = (listener as { listener?: object }).listener ?? listener;
    (scopeOf(this[SCOPE].owner).listeners ??= new WeakSet()).add(heard);
    if (event === 'data' || event === 'readable') startReading(this[SCOPE].owner as Transform);
    return this;
  }

  /** What a program's own `_transform` pushes has been formatted, and goes straight to the transports. */
  override push(info: Info | null): boolean {
    if (info === null) return super.push(info);
    if (info) for (const transport of this.transports) transport.write(info);
    return true;
  }

  _write(info: Info, encoding: string, done: (error?: Error) => void): void {
    this._transform(info, encoding, (error, formatted) => {
      if (formatted) this.push(formatted);
      done(error);
    });
  }

  _transform(info: Info, _encoding: string, done: (error?: Error, formatted?: Info) => void): void {
    const { returning } = scopeOf(this[SCOPE].owner);
    if (returning && !returning.info) returning.info = info;
    else logEntry(this, info, WinstonLogger.prototype.write, 'written');
    // Otherwise the stream would queue one callback a record until the next tick.
    (this as unknown as { _writableState: { sync: boolean } })._writableState.sync = false;
    done();
  }

  _final(done: () => void): void {
    const scope = scopeOf(this[SCOPE].owner);
    void finishTransports(scope).then(() => {
      closeScope(scope);
      done();
    });
  }

  static {
    const { prototype } = this;
    prototype.addListener = prototype.on;
    stockAdd = prototype.add;
    addCommonMethods(prototype);
    addProperties(prototype);
    setStockTransform(prototype._transform);
    // In winston, `for…in` lists these.
    for (const key of ['pipe', 'unpipe', 'on', 'push', '_write'])
      Object.defineProperty(prototype, key, { enumerable: true });
  }
}

class NamedLogger extends CoreLogger {}
bindLate(NamedLogger);

/** Makes a logger below another in the tree of names. */
export function namedLogger(place: Required<Place>): object {
  return new (levelsOf(place.parent) === sharedLevels ? NamedLogger : CoreLogger)(place);
}

function holderOf(logger: CoreLogger): object {
  return logger[SCOPE].dialect.holderOf(logger);
}
