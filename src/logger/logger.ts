import { Transform, type Writable } from 'node:stream';
import type * as winston from 'winston';
import type Transport from 'winston-transport';
import { fieldsOf, lightScopes, namedScope } from '../front/children';
import { CURRENT_SCOPE, type Front, LOG } from '../front/front';
import { lineStream } from '../front/line-stream';
import { type Timer, startMeasurement } from '../front/timers';
import { firstPinoChild, isPinoOptions } from '../integrations/pino';
import { crashHandlerOf } from '../lifecycle/crash';
import { type FlushOptions, type FlushResult, flushLogger } from '../lifecycle/flush';
import { finishTransports, isReading, startReading } from '../lifecycle/stream-side';
import { ListedWeakSet } from '../pipeline/weak-set';
import { type LevelMap, levelNamed, levelSetFor, sharedLevels } from '../record/levels';
import { levelsOf } from '../route/inherit';
import { isEnabled, routeOf } from '../route/route';
import { SCOPE, Scope } from '../route/scope';
import { NO_SETTINGS } from '../route/settings';
import { closeScope, shapingOf } from '../setup/configure';
import { attachmentFor } from '../setup/from-options';
import type { LoggerOptions } from '../setup/options';
import { addTransport, clearTransports, removeTransport, transportsOf } from '../setup/transports';
import { isObject } from '../values/kinds';
import { define } from '../values/properties';
import { lightChild } from './child';
import { configureScope, readOptions } from './configure';
import { findLevel, logAt, logCall, logEntry } from './log';
import { type WithMethods, addCommonMethods, addLevelMethods } from './methods';
import { startProfiler } from './profiler';
import { addProperties } from './properties';
import { follow } from './search';

/** What this class uses of Node's Transform, whose types declare as fields what has to be accessors here. */
interface Stream extends NodeJS.EventEmitter {
  pipe(target: NodeJS.WritableStream, options?: { end?: boolean }): unknown;
  unpipe(target?: NodeJS.WritableStream): unknown;
}
const Stream = Transform as new (options: object) => Stream;

/** Every logger but the light children, which inherit their methods. */
export const everyLogger = new ListedWeakSet<Scope>();

/** Where a logger stands in the tree of names. One that is given this starts with no configuration. */
export class Place {
  constructor(
    readonly parent: Scope | undefined,
    readonly name: string,
  ) {}
}

/** The logger of `huelog`. Its state is in its scope, and `methods.ts` gives it those of its levels. */
export class Logger extends Stream implements Front {
  declare [SCOPE]: Scope;
  declare level: string | number | undefined;
  profilers: object = {};
  exitOnError: LoggerOptions['exitOnError'] = true;

  constructor(options?: LoggerOptions | Place) {
    super({ objectMode: true, autoDestroy: false });
    // It would never be called, and it may be there to hide something.
    if ((this as { _transform?: unknown })._transform !== Transform.prototype._transform)
      throw new TypeError('This Logger calls no _transform. Use a format, or huelog/winston.');
    const place = options instanceof Place ? options : undefined;
    const scope = (this[SCOPE] = new Scope(this, place?.parent, place?.name ?? ''));
    everyLogger.add(scope);
    addCommonMethods(this as Front as WithMethods);
    if (place) refreshMethods(scope);
    else reconfigure(scope, readOptions(options));
  }

  get name(): string {
    return this[SCOPE].name;
  }

  set name(value: string) {
    // Programs written for winston may label their loggers.
    define(this, 'name', value);
  }

  get levels(): LevelMap {
    return levelsOf(this[SCOPE]).map;
  }

  set levels(levels: LevelMap) {
    this[SCOPE].update({ levels: levelSetFor(levels) });
    refreshMethods(this[SCOPE]);
  }

  get transports(): Transport[] {
    return transportsOf(this[SCOPE]);
  }

  get exceptions(): winston.ExceptionHandler {
    return crashHandlerOf(this[SCOPE], 'exception');
  }

  get rejections(): winston.RejectionHandler {
    return crashHandlerOf(this[SCOPE], 'rejection');
  }

  /** A stream's flag, which here is also the function that makes a line stream. */
  get writable(): false | ((level?: string) => Writable) {
    const isOpen = Reflect.get(Transform.prototype, 'writable', this);
    return isOpen && ((level = 'info') => lineStream(this, level));
  }

  [CURRENT_SCOPE](): Scope {
    return this[SCOPE];
  }

  [LOG](...call: Parameters<Front[typeof LOG]>): void {
    logCall(this[SCOPE], ...call);
  }

  log(levelOrEntry: unknown, ...args: unknown[]): this {
    logAt(this[SCOPE], levelOrEntry, args, this.log);
    return this;
  }

  exception(...args: unknown[]): this {
    this[LOG](levelNamed('error', levelsOf(this[SCOPE])), 'arguments', args, this.exception);
    return this;
  }

  isLevelEnabled(name: unknown): boolean {
    const route = routeOf(this[SCOPE]);
    const level = findLevel(String(name), route.levels);
    return level !== undefined && isEnabled(route, level);
  }

  getHighestLogLevel(): number {
    const ranks = [this, ...this.transports].map(({ level }) => this.levels[String(level)] ?? -1);
    return Math.max(...ranks);
  }

  time(label: string, fields?: object): Timer {
    return startMeasurement(this, label, fields);
  }

  startTimer(): winston.Profiler {
    return startProfiler(this);
  }

  child(nameOrFields: string | object, options?: unknown): Front {
    return isPinoOptions(options)
      ? firstPinoChild(this, nameOrFields, options, childOf)
      : childOf(this, nameOrFields, options);
  }

  configure(options?: LoggerOptions): void {
    const scope = this[SCOPE];
    const checked = { propagate: false, ...readOptions(options) };
    configureScope(scope, shapingOf(scope.settings), checked, levelsOf(scope));
    refreshMethods(scope);
    this.profilers = {};
  }

  setLevel(level: string | number | undefined): this {
    this.level = level;
    return this;
  }

  add(spec: unknown): this {
    addTransport(this[SCOPE], attachmentFor(spec, levelsOf(this[SCOPE])));
    return this;
  }

  remove(transport: unknown): this {
    removeTransport(this[SCOPE], transport);
    return this;
  }

  clear(): this {
    clearTransports(this[SCOPE]);
    return this;
  }

  close(): this {
    closeScope(this[SCOPE]);
    if (!this[SCOPE].fields) this.emit('close');
    return this;
  }

  flush(options?: FlushOptions): Promise<FlushResult> {
    return flushLogger(this[SCOPE], options);
  }

  stream(options?: object): NodeJS.ReadableStream {
    return follow(this[SCOPE], options);
  }

  override pipe<T extends NodeJS.WritableStream>(target: T, options?: { end?: boolean }): T {
    if ('log' in target && !('transports' in target)) this.add(target);
    else super.pipe(target, options);
    return target;
  }

  override unpipe(target?: NodeJS.WritableStream): this {
    super.unpipe(target);
    return target ? this.remove(target) : this.clear();
  }

  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- EventEmitter's own type
  override on(event: string | symbol, listener: (...args: any[]) => void): this {
    if (isReading(event)) startReading(this[SCOPE], Transform.prototype.push);
    return super.on(event, listener);
  }

  /** Logs an entry at once. The stream would hold one back that is written within another. */
  write(entry: unknown, ...rest: unknown[]): boolean {
    logEntry(this[SCOPE], entry, 'written', this.write);
    for (const done of rest) if (typeof done === 'function') process.nextTick(done);
    return true;
  }

  _write(entry: unknown, _encoding: string, done: () => void): void {
    this.write(entry);
    done();
  }

  _final(done: () => void): void {
    const { base } = this[SCOPE];
    void finishTransports(base).then(() => {
      closeScope(base);
      done();
    });
  }

  static {
    this.prototype.addListener = this.prototype.on;
    addProperties(this.prototype);
  }
}

/** Gives a logger and its named descendants a method for each of their levels. */
export function refreshMethods(scope: Scope): void {
  for (const member of scope.base.family()) addLevelMethods(member, Logger.prototype);
}

/** Replaces all of a logger's options. */
export function reconfigure(scope: Scope, options: LoggerOptions): void {
  const inherited = scope.parent ? levelsOf(scope.parent) : sharedLevels;
  configureScope(scope, { ...NO_SETTINGS }, { propagate: false, ...options }, inherited);
  refreshMethods(scope);
}

/** The descendant at a dotted path. It is the same object each time, unless `from` has fields. */
export function namedChild(from: Scope, path: string): Front {
  const named = namedScope(from.base, path, (parent, name) => {
    return new Logger(new Place(parent, name))[SCOPE];
  });
  return lightScopes(from).reduce((logger, original) => {
    const copy = lightChild(logger[SCOPE], original.fields ?? {});
    copy[SCOPE].follow(original);
    return copy;
  }, named.owner as Front);
}

function childOf(parent: Front, nameOrFields: string | object, options?: unknown): Front {
  const isGiven = isObject(options) && Object.keys(options).length > 0;
  const checked = isGiven ? readOptions(options) : undefined;
  const child =
    typeof nameOrFields === 'string'
      ? namedChild(parent[SCOPE], nameOrFields)
      : lightChild(parent[SCOPE], fieldsOf(nameOrFields));
  if (!checked) return child;
  const scope = child[SCOPE];
  configureScope(scope, scope.settings, checked, levelsOf(scope));
  if (checked.levels) refreshMethods(scope);
  return child;
}
