import type { Format } from 'logform';
import type Transport from 'winston-transport';
import type { User } from '../pipeline/output';
import { ListedWeakSet } from '../pipeline/weak-set';
import type { WriteSide } from '../pipeline/wrappers/wrapped-write';
import type { Call } from '../record/call';
import { Layer, NO_LAYERS } from '../record/layer';
import type { Info } from '../record/record';
import { configuration } from '../transports/epoch';
import type { Fields } from '../values/properties';
import type { Methods } from '../logger/calls/binding';
import type { BoundMethod, LightChildClass } from '../logger/calls/light-child';
import type { Dialect } from '../logger/dialect';
import type { Capture } from './capture';
import type { Unrouted } from './unrouted';
import type { Route } from './route';
import { NO_SETTINGS, type Settings } from './settings';

/** Where a logger keeps its scope. */
export const SCOPE = Symbol('huelog.scope');

/** Matches no epoch, so the next call compiles a route. */
const STALE = { epoch: -1, floor: 0 } as Route;

/**
 * A logger's place in its tree, and its state. A light child is one made with fields, as by
 * `log.child({ id })`. Programs make one for each request, so a scope starts small.
 */
export class Scope implements User, WriteSide {
  settings = NO_SETTINGS;
  route: Route;
  /** The fields of this light child and of those that it was made from, outermost first. */
  readonly layers: readonly Layer[];
  /** Until there are any, a change here concerns no other logger. */
  hasChildren = false;
  /** The methods that have been read from a light child, bound to it. */
  methods: BoundMethod | undefined = undefined;
  /** The object that this is the scope of. Any other that has it is derived from that one. */
  logger: object | undefined = undefined;
  /** Set on the scope that holds the settings of a derived logger. */
  declare isDerived?: boolean;
  /** A prototype that only this logger has, which then holds its methods. */
  declare ownPrototype?: object;
  /** The prototype of the logger's class, whose methods its bound ones call. A light child has none. */
  declare classMethods: Methods;
  /** While its methods are bound on first use: how often its logger has read an inherited property. */
  declare lateReads?: number;
  /** What a light child inherits from, if that is not the owner. */
  declare base?: object;
  /** The named children, by the last part of their names. */
  declare named?: Map<string, Scope>;
  declare LightChild?: LightChildClass;
  /** The functions that have listened to its events. */
  declare listeners?: WeakSet<object>;
  declare captures?: readonly Capture[];
  /** Calls that wait for the logger's first transport, as they do in winston. */
  declare waiting?: Call[];
  declare retiring?: Set<Transport>;
  declare returning?: { info?: Info };
  declare defaultFormat?: Format;
  declare unrouted?: Unrouted;
  /**
   * `log.child({ id }).child('db')` copies the first child under `shop.db`. This is the original,
   * with the settings that the copy last took from it.
   */
  declare private copied?: { original: Scope; settings: Settings };

  constructor(
    /** The logger that has the events and the stream. A light child shares its parent's. */
    readonly owner: NodeJS.EventEmitter,
    readonly parent: Scope | undefined,
    readonly name: string,
    readonly dialect: Dialect,
    /** Set for a light child. Nothing but that child refers to its scope, so both can be collected. */
    readonly fields?: Fields,
  ) {
    if (fields && parent) {
      this.route = parent.route;
      this.layers = parent.fields ? [...parent.layers, new Layer(fields)] : [new Layer(fields)];
    } else {
      this.route = STALE;
      this.layers = NO_LAYERS;
    }
    if (parent) parent.hasChildren = true;
  }

  /** This scope and its ancestors, nearest first. */
  lineage(): Scope[] {
    const scopes: Scope[] = [this];
    for (let scope = this.parent; scope; scope = scope.parent) scopes.push(scope);
    return scopes;
  }

  /** This scope and the named ones below it. */
  family(): Scope[] {
    const scopes: Scope[] = [this];
    for (const scope of scopes) for (const child of scope.named?.values() ?? []) scopes.push(child);
    return scopes;
  }

  /** Makes this a copy of `original`: it has the same settings and captures, until it is given its own. */
  follow(original: Scope): void {
    this.copied = { original, settings: this.settings };
    this.route = STALE;
    original.hasChildren = true;
    this.catchUp();
  }

  /** Brings this copy, and any among the light children above it, up to date with the original. */
  catchUp(): void {
    if (this.parent?.fields) this.parent.catchUp();
    const { copied } = this;
    if (!copied) return;
    const { original } = copied;
    original.catchUp();
    if (this.settings === copied.settings) this.settings = copied.settings = original.settings;
    if (original.captures) this.captures = original.captures;
  }

  /** Changes settings that involve no transport. */
  update(changes: Partial<Settings>): void {
    this.settings = { ...this.settings, ...changes };
    this.invalidate();
  }

  /** Has the routes that depend on this scope compiled again. */
  invalidate(): void {
    if (this.hasChildren) configuration.epoch++;
    else this.route = STALE;
  }
}

// A getter, so that a deep copy of a logger, as lodash makes one, takes the scope by reference.
Object.defineProperty(Scope.prototype, Symbol.toStringTag, { get: () => 'Scope' });

/** Every logger but the light children, which inherit their methods. */
export const everyLogger = new ListedWeakSet<Scope>();

/** For the hottest code, which reads `SCOPE` itself. V8 makes `scopeOf` slow, as that sees loggers in each stage of their making. */
export type Holder = { [SCOPE]: Scope };

export function scopeOf(logger: object): Scope {
  return (logger as Holder)[SCOPE];
}
