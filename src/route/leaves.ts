import { type Report, report } from '../pipeline/problems';
import { type Sink, tee } from '../pipeline/sink';
import { type Upstream, transportSink } from '../pipeline/transport-sink';
import type { Call } from '../record/call';
import { type Scope, scopeOf } from './scope';
import { nearest } from './inherit';
import { noTransportSink } from './unrouted';
import type { Reach, Reached } from './reach';

// The bottom of a route: the sinks that write.

/** Loggers can share sinks, so a problem goes to the one that was called. */
export const reportToCaller: Report = ({ logger }, problem, transport) =>
  report(scopeOf(logger as object), problem, transport);

/** The sink that writes to some of the transports that a logger's records reach. */
export function sinkFor(scope: Scope, { least }: Reach, chosen: readonly Reached[]): Sink {
  const upstream: Upstream = {
    rules: scope.dialect,
    least,
    floor: Math.min(...chosen.map((one) => one.least)),
    queueSize: nearest(scope.lineage(), 'queueSize'),
    report: reportToCaller,
  };
  return tee(chosen.map((one, at) => transportSink(one, upstream, at === chosen.length - 1)));
}

/** Where the records end: in a test's captures, in transports, or nowhere. */
export function leavesOf(scope: Scope, reach: Reach): Sink {
  if (reach.captures.length > 0) return tee(reach.captures);
  const ordinary = reach.active.filter(({ only }) => !only);
  const { end, least, hasNoTransport } = reach;
  const isMissed = hasNoTransport && (end.dialect.waitsForTransport || end.settings.isClosed);
  return isMissed ? noTransportSink(end, least) : sinkFor(scope, reach, ordinary);
}

/** Where a call goes that is below the logger's level and is written after all: to what follows that level. */
export function followersOf(scope: Scope, reach: Reach): Sink {
  const transports = reach.active
    .filter(({ only, backtraceFloor }) => !only && backtraceFloor < Infinity)
    .map((one) => ({ ...one, least: one.backtraceFloor }));
  const captures = reach.captures
    .filter(({ isFollowing }) => isFollowing)
    .map(({ floor, write }) => ({
      floor: 0,
      write: (call: Call) => call.level.number < floor && write(call),
    }));
  // With no level of the logger's, mail gets none of them as the context of an alert.
  return tee([sinkFor(scope, { ...reach, least: Infinity }, transports), ...captures]);
}
