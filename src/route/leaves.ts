import { infoFromCall } from '../interop/info/from-call';
import type { MakeInfo } from '../interop/info/origin';
import { type Sink, tee } from '../pipeline/sink';
import { redacted } from '../pipeline/steps/redaction';
import { type Upstream, transportSink } from '../pipeline/transport-sink';
import type { Call } from '../record/call';
import type { Scope } from './scope';
import { nearest } from './inherit';
import { noTransportSink } from './unrouted';
import type { Reach, Reached } from './reach';

// The bottom of a route: the sinks that write.

export function infoMakerOf(scope: Scope): MakeInfo {
  return nearest(scope.lineage(), 'makeInfo') ?? infoFromCall;
}

/** The sink that writes to some of the transports that a logger's records reach. */
export function sinkFor(scope: Scope, { least, isStock }: Reach, chosen: readonly Reached[]): Sink {
  const makeInfo = infoMakerOf(scope);
  const upstream: Upstream = {
    source: (call) => makeInfo(redacted(call), isStock),
    least,
    floor: Math.min(...chosen.map((one) => one.least)),
    queueSize: nearest(scope.lineage(), 'queueSize'),
  };
  return tee(chosen.map((one, at) => transportSink(one, upstream, at === chosen.length - 1)));
}

/** Where the records end: in a test's captures, in transports, or nowhere. */
export function leavesOf(scope: Scope, reach: Reach): Sink {
  if (reach.captures.length > 0) return tee(reach.captures);
  const ordinary = reach.active.filter(({ only }) => !only);
  const { end, least, hasNoTransport } = reach;
  const isMissed =
    hasNoTransport && (nearest(end.lineage(), 'holdsRecords') || end.settings.isClosed);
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
