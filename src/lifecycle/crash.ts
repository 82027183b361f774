import type * as winston from 'winston';
import { type Front, isFront } from '../front/front';
import { messageOf } from '../process/report';
import { printToStderr, warn } from '../process/stderr';
import { whereThrown } from '../record/context';
import { change } from '../route/apply';
import { nearest } from '../route/inherit';
import { SCOPE, type Scope } from '../route/scope';
import type { CrashKind } from '../route/settings';
import { createTransport } from '../transports/registry';
import { ConfigError } from '../validation/config-error';
import { CRASHES, CrashDetails, loadStackTrace } from './crash-details';
import { type Catcher, addCatcher, removeCatcher } from './crash-events';

import { type Taker, describe, flushAndExit, logCrash, unlessWritten } from './log-crash';

/** Logs one kind of crash to a logger, and then ends the process if that is to exit. */
class CrashHandler extends CrashDetails {
  readonly handlers = new Map();
  catcher: Catcher | false = false;
  /** Set if all the logger's transports take such a crash, and not only those that ask for it. */
  takesAll = false;

  constructor(
    readonly logger: winston.Logger,
    kind: CrashKind,
  ) {
    super(kind);
  }

  handle(...given: (winston.transport | winston.transport[])[]): void {
    const { kind, scope } = this;
    const { attachments } = scope.settings;
    const added = [...new Set(given.flat())]
      .filter(
        (one) => !attachments.some(({ transport, only }) => transport === one && only === kind),
      )
      .map((spec) => ({ transport: createTransport(spec), only: kind, isHidden: true }));
    for (const { transport } of added) transport[CRASHES[kind].flag] = true;
    if (added.length > 0) change(scope, { attachments: [...attachments, ...added] });
    loadStackTrace();
    this.catcher ||= (thrown: unknown): void => this.crashed(thrown);
    addCatcher(kind, this.catcher);
  }

  unhandle(): void {
    const { kind, scope } = this;
    this.stopListening();
    change(scope, { attachments: scope.settings.attachments.filter(({ only }) => only !== kind) });
  }

  stopListening(): void {
    if (this.catcher) removeCatcher(this.kind, this.catcher);
    this.catcher = false;
  }

  private get scope(): Scope {
    if (isFront(this.logger)) return this.logger[SCOPE];
    throw new ConfigError('logger', 'must be a logger of huelog to handle crashes.');
  }

  private crashed(thrown: unknown): void {
    const { kind, scope, logger } = this;
    const { event } = CRASHES[kind];
    let [takers, exits]: [Taker[] | undefined, boolean] = [[], true];
    try {
      const log = (): typeof takers =>
        logCrash(logger as unknown as Front, kind, thrown, this.getAllInfo(thrown), this.takesAll);
      takers = kind === 'exception' ? whereThrown(log) : log();
      const { exitOnError } = logger;
      exits = Boolean(typeof exitOnError === 'function' ? exitOnError(thrown) : exitOnError);
    } catch (error) {
      // Thrown from here, it would take the crash's place, and end the process before any flush.
      warn(`while handling an ${event}: ${messageOf(error)}`);
    }
    if (takers || !nearest(scope.lineage(), 'silencesCrashes'))
      unlessWritten(takers ?? [], () => {
        printToStderr(`huelog: ${event}: ${describe(scope, thrown)}\n`);
      });
    if (exits) flushAndExit();
  }
}

type HandlerClass = new (logger: winston.Logger) => winston.ExceptionHandler;

/** Logs uncaught exceptions, as winston's class of this name does. A logger has one as `exceptions`. */
export const ExceptionHandler: HandlerClass = class ExceptionHandler extends CrashHandler {
  constructor(logger: winston.Logger) {
    super(logger, 'exception');
  }
};
export type ExceptionHandler = winston.ExceptionHandler;

/** Logs unhandled rejections, as winston's class of this name does. A logger has one as `rejections`. */
export const RejectionHandler: HandlerClass = class RejectionHandler extends CrashHandler {
  constructor(logger: winston.Logger) {
    super(logger, 'rejection');
  }
};
export type RejectionHandler = winston.RejectionHandler;

const handlers = {
  exception: new WeakMap<Scope, object>(),
  rejection: new WeakMap<Scope, object>(),
};

/**
 * A logger's `exceptions` or `rejections`.
 * @internal
 */
export function crashHandlerOf({ base }: Scope, kind: CrashKind): CrashHandler {
  const Class = kind === 'exception' ? ExceptionHandler : RejectionHandler;
  if (!handlers[kind].has(base)) handlers[kind].set(base, new Class(base.owner as winston.Logger));
  return handlers[kind].get(base) as CrashHandler;
}

/**
 * Makes a logger listen for crashes if its transports or `takesAll` ask for it. It stops if neither
 * does, unless `takesAll` leaves that kind undefined.
 * @internal
 */
export function watchCrashes(scope: Scope, takesAll: Record<CrashKind, boolean | undefined>): void {
  for (const kind of ['exception', 'rejection'] as const) {
    const handler = crashHandlerOf(scope, kind);
    handler.takesAll = takesAll[kind] ?? handler.takesAll;
    const isWanted = scope.settings.attachments.some(
      ({ transport, only }) => only === kind || (!only && transport[CRASHES[kind].flag]),
    );
    if (isWanted || handler.takesAll) handler.handle();
    else if (takesAll[kind] !== undefined) handler.stopListening();
  }
}
