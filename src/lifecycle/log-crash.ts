import { clearTimeout, setTimeout } from 'node:timers';
import { safeText } from '../formats/text/escape';
import { CURRENT_SCOPE, type Front, LOG } from '../front/front';
import { type Output, outputOf } from '../pipeline/output';
import { offer, tee } from '../pipeline/sink';
import { takesLevel } from '../pipeline/transport-sink';
import { withBacktrace } from '../pipeline/wrappers/backtrace';
import { holdUntilExit, releaseAtExit } from '../process/exit';
import { messageOf } from '../process/report';
import { LAST_FLUSH_MS } from '../process/signals';
import type { Call } from '../record/call';
import { levelNamed } from '../record/levels';
import { ValueFormatter } from '../record/message';
import { sinkFor } from '../route/leaves';
import { reachOf } from '../route/reach';
import { routeOf } from '../route/route';
import { type Scope } from '../route/scope';
import type { CrashKind } from '../route/settings';
import { isError } from '../values/kinds';
import { RedactedSnapshot } from '../values/redacted-snapshot';
import { CRASHES } from './crash-details';
import { drainEverything } from './flush';

let exiting: Promise<void> | undefined;

// After the turn, so that every logger that handles the crash has logged it.
export function flushAndExit(): void {
  process.exitCode = 1;
  exiting ??= Promise.resolve()
    .then(drainEverything)
    .then(() => {
      exiting = undefined;
      process.exit(1);
    });
}

/** A transport that was given a crash, and how many records it had dropped before. */
export interface Taker {
  readonly output: Output;
  readonly dropped: number;
}

/** A crash as the built-in layouts show it: briefly. Formats still get all its details. */
function briefly(call: Call, kind: CrashKind, thrown: unknown): Call {
  // A wrapper of the program's may have scrubbed the details.
  if (call.isIntercepted) return call;
  const text = isError(thrown) || typeof thrown !== 'object' ? messageOf(thrown) : '(not an Error)';
  const args = ['%s: %s', CRASHES[kind].event, text, { [kind]: true, error: thrown }];
  return Object.assign(call.with({ shape: 'arguments', args }), { forFormats: call });
}

/** Logs a crash. Returns the transports that took it, or undefined if the program has silenced them. */
export function logCrash(
  logger: Front,
  kind: CrashKind,
  thrown: unknown,
  details: object,
  takesAll: boolean,
): Taker[] | undefined {
  const scope = logger[CURRENT_SCOPE]();
  const { levels, keeping, prepare } = routeOf(scope);
  const level = levelNamed('error', levels);
  const reach = reachOf(scope);
  const ordinary = reach.active.filter(({ only }) => !only);
  const handlers = reach.active.filter(({ only }) => only === kind);
  const flagged = ordinary.filter(({ transport }) => transport.handleExceptions);
  // As in winston, a rejection goes to every transport, and an exception to those that asked.
  const others =
    kind === 'rejection' || takesAll || flagged.length + handlers.length === 0 ? ordinary : flagged;
  const chosen = [
    ...handlers,
    ...others.filter(({ transport }) => !handlers.some((one) => one.transport === transport)),
  ];
  // A capture takes a crash whatever its level.
  const captures = reach.captures.map(({ write }) => ({ floor: 0, write }));
  const leaves = tee([sinkFor(scope, reach, chosen), ...captures]);
  const sink = withBacktrace(keeping, leaves);
  const takers = chosen
    .filter((one) => takesLevel(one, level) && !one.transport.silent)
    .map(({ transport }) => outputOf(transport))
    .map((output) => ({ output, dropped: output.dropped }));
  logger[LOG](level, 'entry', [details], undefined, (call) => {
    // A wrapper of `write` has been given the call prepared.
    if (call.shape === 'written') return offer(sink, call);
    const brief = briefly(call, kind, thrown);
    offer(sink, prepare ? prepare(brief) : brief);
  });
  // winston writes to a handler even if that is silent.
  const isSilenced =
    chosen.length > 0
      ? chosen.every(({ transport, only }) => transport.silent && !only)
      : scope.settings.silent;
  return isSilenced ? undefined : takers;
}

/**
 * Calls `print` unless one of the transports turns out to have written all that it was given. The
 * crash may have the same cause as their failure, such as a full disk or no descriptor left.
 */
export function unlessWritten(takers: Taker[], print: () => void): void {
  const isWritten = ({ output, dropped }: Taker): boolean =>
    output.backlog === 0 && output.dropped === dropped;
  const check = {
    finishSync(): void {
      clearTimeout(timer);
      releaseAtExit(check);
      if (!takers.some(isWritten)) print();
    },
  };
  const timer = setTimeout(check.finishSync, LAST_FLUSH_MS).unref();
  if (takers.length === 0) check.finishSync();
  else holdUntilExit(check);
}

export function describe(scope: Scope, thrown: unknown): string {
  try {
    const { limits, redaction, secrets } = routeOf(scope);
    const shown = redaction
      ? new RedactedSnapshot(limits).copy(thrown, redaction.forArgument(thrown))
      : thrown;
    const text = secrets.text(new ValueFormatter({ limits, secrets }).text(shown, 'O'), Infinity);
    return safeText(text, { depth: 0, active: '', indent: undefined });
  } catch {
    return messageOf(thrown);
  }
}
