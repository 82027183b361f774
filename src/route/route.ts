import { report } from '../pipeline/problems';
import { type Sink, offer } from '../pipeline/sink';
import { type Keeping, withBacktrace } from '../pipeline/wrappers/backtrace';
import { withCallSite } from '../pipeline/wrappers/call-site';
import { withFilters } from '../pipeline/wrappers/filters';
import { withPinoCalls } from '../pipeline/wrappers/pino-calls';
import { withRedaction } from '../pipeline/wrappers/redaction';
import { withSerializers } from '../pipeline/wrappers/serializers';
import { withThrottle } from '../pipeline/wrappers/throttle';
import { withWrappedWrite } from '../pipeline/wrappers/wrapped-write';
import type { Call, CallOptions } from '../record/call';
import type { Layer } from '../record/layer';
import type { Level } from '../record/levels';
import { configuration } from '../transports/epoch';
import { DEFAULT_LIMITS } from '../values/limits';
import type { Redaction } from '../values/redaction';
import { callingNode } from '../logger/derived';
import { type Scope, scopeOf } from './scope';
import { NO_SETTINGS } from './settings';
import { defaultsAlong, levelsOf, nearest, redactionAlong, serializersAlong } from './inherit';
import { followersOf, leavesOf, reportToCaller } from './leaves';
import { type Reach, reachOf } from './reach';
import { leastFor } from './thresholds';

/** All that a log call needs, compiled from a logger's settings and its ancestors'. It is good for one epoch. */
export interface Route extends CallOptions {
  readonly epoch: number;
  /** The top of the tree of sinks. */
  readonly sink: Sink;
  /** The bottom of that tree, for a call that has passed the wrappers earlier. */
  readonly leaves: Sink;
  /** If the logger has a backtrace: how that applies, and where the calls below its level go. */
  readonly keeping?: Keeping & { readonly leaves: Sink };
  /** The sink's floor, at hand for the level check. */
  readonly floor: number;
  /** Set while its records have nowhere to go. */
  readonly hasNoTransport: boolean;
  /** The floor if nothing were silent, which is what winston's `isLevelEnabled` goes by. */
  readonly enabledFloor: number;
  /** Levels that are not enabled, though they may be above that floor. */
  readonly untaken?: ReadonlySet<string>;
  /** The logger's effective level, as it was written. */
  readonly level: string | number;
  /** Each `defaultMeta`, from the root down. */
  readonly defaults: readonly Layer[];
}

/** The route of a call that is written late: its logger's by now or, if that has lost its transports, the one that it was made on. */
export function routeOfLate(call: Call, scope: Scope): Route {
  const route = routeOf(scope);
  return route.hasNoTransport ? (call.options as Route) : route;
}

const routeNow = (call: Call): Route => routeOfLate(call, callingNode(call.logger as object));
const writeCount = (call: Call): void => offer(routeNow(call).leaves, call);

function writeKept(call: Call): void {
  const { keeping } = routeNow(call);
  if (keeping) offer(keeping.leaves, call);
}

function keepingOf(scope: Scope, reach: Reach): Route['keeping'] {
  const backtrace = nearest(scope.lineage(), 'backtrace');
  if (!backtrace) return undefined;
  const [level, trigger] = [backtrace.level, backtrace.trigger].map((one) =>
    leastFor(one, levelsOf(scope), 'a backtrace'),
  );
  const leaves = followersOf(scope, reach);
  const floor = Math.max(level, leaves.floor);
  return { backtrace, floor, least: reach.least, trigger, writeKept, leaves };
}

/** Has a logger's serializers applied, and then its redaction, so that this covers what they give. */
export function withValueRules(scope: Scope, redaction: Redaction | undefined, next: Sink): Sink {
  const serializers = serializersAlong(scope.lineage());
  return withSerializers(
    serializers,
    redaction,
    (problem) => report(scope, problem),
    withRedaction(redaction, next),
  );
}

/** Most named loggers have nothing of their own, and write just as an ancestor does. */
function sharedLeaves(lineage: Scope[], { level, setAt }: Reach): Sink | undefined {
  const index = lineage.findIndex(
    ({ settings, captures, parent }, at) =>
      settings !== NO_SETTINGS || captures || !parent || at === setAt,
  );
  if (index === 0 || lineage[index].settings.disabled) return undefined;
  const route = routeOf(lineage[index]);
  // HUELOG_LEVEL may have been set since that was compiled.
  return route.level === level ? route.leaves : undefined;
}

function compile(scope: Scope): Route {
  const lineage = scope.lineage();
  const reach = reachOf(scope);
  const { filters = [] } = scopeOf(scope.owner).settings;
  const redaction = redactionAlong(lineage);
  const leaves = sharedLeaves(lineage, reach) ?? leavesOf(scope, reach);
  const keeping = keepingOf(scope, reach);

  // From the inside out: a call meets the last wrapper first.
  let sink = withBacktrace(keeping, leaves);
  sink = withThrottle(nearest(lineage, 'throttle'), leaves.floor, writeCount, sink);
  sink = withFilters(filters, reportToCaller, sink);
  sink = withWrappedWrite(scopeOf(scope.owner), scope.dialect, redaction, sink);
  sink = withValueRules(scope, redaction, sink);
  sink = withPinoCalls(nearest(lineage, 'takesPinoCalls'), sink);
  sink = withCallSite(nearest(lineage, 'callSite'), sink);

  return {
    epoch: configuration.epoch,
    sink,
    leaves,
    keeping,
    floor: sink.floor,
    hasNoTransport: reach.hasNoTransport && reach.captures.length === 0,
    enabledFloor: reach.enabledFloor,
    untaken: reach.untaken,
    level: reach.level,
    defaults: defaultsAlong(lineage),
    name: scope.name,
    levels: levelsOf(scope),
    limits: nearest(lineage, 'limits') ?? DEFAULT_LIMITS,
    redaction,
    markup: nearest(lineage, 'markup'),
    highlights: nearest(lineage, 'highlights'),
  };
}

/** What `isLevelEnabled` answers. */
export function isEnabled(route: Route, { number, name }: Level): boolean {
  const { enabledFloor, untaken, keeping } = route;
  if (keeping && number >= keeping.floor && number < keeping.least) return true;
  return number >= enabledFloor && !untaken?.has(name);
}

/** A logger's route, compiled anew if the configuration has changed. */
export function routeOf(scope: Scope): Route {
  if (scope.route.epoch === configuration.epoch) return scope.route;
  scope.catchUp();
  const { parent } = scope;
  const differsInFieldsOnly =
    parent && scope.fields && scope.settings === NO_SETTINGS && !scope.captures;
  return (scope.route = differsInFieldsOnly ? routeOf(parent) : compile(scope));
}
