import { clearTimeout, setTimeout } from 'node:timers';
import type * as winston from 'winston';
import { safeText } from '../formats/text/escape';
import { WinstonExceptionHandler, WinstonRejectionHandler } from '../interop/winston-parts';
import { type Output, outputOf } from '../pipeline/output';
import { writeOrDefer } from '../pipeline/nesting';
import { offer, tee } from '../pipeline/sink';
import { takesLevel } from '../pipeline/transport-sink';
import { withBacktrace } from '../pipeline/wrappers/backtrace';
import { holdUntilExit, releaseAtExit } from '../process/exit';
import { messageOf } from '../process/report';
import { printToStderr, warn } from '../process/stderr';
import { Call } from '../record/call';
import { whereThrown } from '../record/context';
import { levelNamed } from '../record/levels';
import { ValueFormatter } from '../record/message';
import type { Info } from '../record/record';
import { createTransport } from '../transports/registry';
import { isError } from '../values/kinds';
import { RedactedSnapshot } from '../values/redacted-snapshot';
import { layersOf } from '../route/log';
import { type Scope, scopeOf } from '../route/scope';
import { sinkFor } from '../route/leaves';
import { reachOf } from '../route/reach';
import { routeOf, withValueRules } from '../route/route';
import { change } from '../route/apply';
import type { CrashKind } from '../route/settings';
import { type Catcher, addCatcher, removeCatcher } from './crash-events';
import { LAST_FLUSH_MS, drainEverything } from './flush';

const KINDS = {
  exception: { event: 'uncaughtException', flag: 'handleExceptions' },
  rejection: { event: 'unhandledRejection', flag: 'handleRejections' },
} as const;

let exiting: Promise<void> | undefined;

// After the turn, so that every logger that handles the crash has logged it.
function flushAndExit(): void {
  process.exitCode = 1;
  exiting ??= Promise.resolve()
    .then(drainEverything)
    .then(() => {
      exiting = undefined;
      process.exit(1);
    });
}

/** A transport that was given a crash, and how many records it had dropped before. */
interface Taker {
  readonly output: Output;
  readonly dropped: number;
}

/**
 * Logs a crash: briefly in the built-in layouts, and with all of winston's details for its formats.
 * Returns the transports that took it, or undefined if the program has silenced them.
 */
function logCrash(
  scope: Scope,
  kind: CrashKind,
  thrown: unknown,
  details: Info,
  takesAll: boolean,
): Taker[] | undefined {
  const route = routeOf(scope);
  const level = levelNamed('error', route.levels);
  const layers = layersOf(scope, route.defaults);
  const text = isError(thrown) || typeof thrown !== 'object' ? messageOf(thrown) : '(not an Error)';
  const args = ['%s: %s', KINDS[kind].event, text, { [kind]: true, error: thrown }];
  const call = new Call(
    scope.owner,
    level,
    'arguments',
    args,
    layers,
    route,
    undefined,
    Date.now(),
  );
  call.forFormats = call.with({ shape: 'entry', args: [details] });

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
  const sink = withValueRules(scope, route.redaction, withBacktrace(route.keeping, leaves));
  const takers = chosen
    .filter((one) => takesLevel(one, level) && !one.transport.silent)
    .map(({ transport }) => outputOf(transport))
    .map((output) => ({ output, dropped: output.dropped }));
  writeOrDefer(call, (one) => offer(sink, one));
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
function unlessWritten(takers: Taker[], print: () => void): void {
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

function describe(scope: Scope, thrown: unknown): string {
  const { limits, redaction } = routeOf(scope);
  const shown = redaction
    ? new RedactedSnapshot(limits).copy(thrown, redaction.orAt('error'))
    : thrown;
  const text = new ValueFormatter(limits).text(shown, 'O');
  return safeText(text, { depth: 0, active: '', indent: undefined });
}

function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

type Handler = winston.ExceptionHandler & { takesAll: boolean };
type HandlerClass = new (logger: winston.Logger) => winston.ExceptionHandler;

/** winston's handler, for the details that it gathers, with the logging and the exit done anew. */
function crashHandler(
  Base: HandlerClass,
  kind: CrashKind,
): new (logger: winston.Logger) => Handler {
  const { event, flag } = KINDS[kind];
  return class extends Base {
    takesAll = false;

    override handle(...given: (winston.transport | winston.transport[])[]): void {
      const scope = scopeOf(this.logger);
      if (!scope) return super.handle(...given.flat());
      const { attachments } = scope.settings;
      const added = [...new Set(given.flat())]
        .filter(
          (one) => !attachments.some(({ transport, only }) => transport === one && only === kind),
        )
        .map((spec) => ({ transport: createTransport(spec), only: kind, isHidden: true }));
      for (const { transport } of added) transport[flag] = true;
      if (added.length > 0) change(scope, { attachments: [...attachments, ...added] });
      this.catcher ||= (thrown: unknown): void => this.crashed(thrown);
      addCatcher(kind, this.catcher as Catcher);
    }

    override unhandle(): void {
      const scope = scopeOf(this.logger);
      if (!scope) return super.unhandle();
      this.stopListening();
      change(scope, {
        attachments: scope.settings.attachments.filter(({ only }) => only !== kind),
      });
    }

    stopListening(): void {
      removeCatcher(kind, this.catcher as Catcher);
      this.catcher = false;
    }

    // Node reads these from files, and so throws when no descriptor is left or the folder is gone.
    override getProcessInfo(): object {
      return orElse(() => super.getProcessInfo(), {
        pid: process.pid,
        execPath: process.execPath,
        version: process.version,
        argv: process.argv,
      });
    }

    override getOsInfo(): object {
      return orElse(() => super.getOsInfo(), {});
    }

    private crashed(thrown: unknown): void {
      const scope = scopeOf(this.logger);
      let [takers, exits]: [Taker[] | undefined, boolean] = [[], true];
      try {
        const log = (): typeof takers =>
          logCrash(scope, kind, thrown, this.detailsOf(thrown), this.takesAll);
        takers = kind === 'exception' ? whereThrown(log) : log();
        const { exitOnError } = this.logger;
        exits = Boolean(typeof exitOnError === 'function' ? exitOnError(thrown) : exitOnError);
      } catch (error) {
        // Thrown from here, it would take the crash's place, and end the process before any flush.
        warn(`while handling an ${event}: ${messageOf(error)}`);
      }
      if (takers || scope.dialect.printsSilencedCrash)
        unlessWritten(takers ?? [], () => {
          const text = orElse(() => describe(scope, thrown), messageOf(thrown));
          printToStderr(`huelog: ${event}: ${text}\n`);
        });
      if (exits) flushAndExit();
    }

    private detailsOf(thrown: unknown): Info {
      try {
        return this.getAllInfo(thrown as Error) as Info;
      } catch {
        // Anything can be thrown, also what winston cannot describe.
        return { ...this.getAllInfo(messageOf(thrown)), error: thrown } as unknown as Info;
      }
    }
  };
}

/** Logs uncaught exceptions, as winston's class of this name does. A logger has one as `exceptions`. */
export const ExceptionHandler: HandlerClass = crashHandler(WinstonExceptionHandler, 'exception');
export type ExceptionHandler = winston.ExceptionHandler;

/** Logs unhandled rejections, as winston's class of this name does. A logger has one as `rejections`. */
export const RejectionHandler: HandlerClass = crashHandler(WinstonRejectionHandler, 'rejection');
export type RejectionHandler = winston.RejectionHandler;

/**
 * Makes a logger listen for crashes if its transports or `takesAll` ask for it. It stops if neither
 * does, unless `takesAll` leaves that kind undefined.
 * @internal
 */
export function watchCrashes(
  logger: winston.Logger,
  takesAll: Record<CrashKind, boolean | undefined>,
): void {
  const { attachments } = scopeOf(logger).settings;
  for (const kind of ['exception', 'rejection'] as const) {
    const handler = logger[`${kind}s`] as Handler & { stopListening(): void };
    handler.takesAll = takesAll[kind] ?? handler.takesAll;
    const isWanted = attachments.some(
      ({ transport, only }) => only === kind || (!only && transport[KINDS[kind].flag]),
    );
    if (isWanted || handler.takesAll) handler.handle();
    else if (takesAll[kind] !== undefined) handler.stopListening();
  }
}
