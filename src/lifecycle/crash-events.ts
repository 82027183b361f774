import { holdUntilExit, releaseAtExit } from '../process/exit';
import { nodeFlag } from '../process/node-flags';
import type { CrashKind } from '../route/settings';

// One listener on the process for all loggers and each kind of crash, as Node warns of the eleventh.

export type Catcher = (thrown: unknown) => void;

const catchers: Record<CrashKind, Set<Catcher>> = { exception: new Set(), rejection: new Set() };

function dispatch(kind: CrashKind, thrown: unknown): void {
  for (const catcher of [...catchers[kind]]) catcher(thrown);
}

/**
 * With `--unhandled-rejections=strict`, Node raises a rejection as an exception first, and emits it
 * as a rejection only if that is handled. This is such an exception, until the rejection follows.
 */
let raised: { thrown: unknown } | undefined;

/** No rejection follows if the program exits first, or if it was the main ES module that threw. */
const unfollowed = {
  finishSync(): void {
    const crash = takeRaised();
    if (crash) dispatch(catchers.exception.size > 0 ? 'exception' : 'rejection', crash.thrown);
  },
};

function takeRaised(): typeof raised {
  const crash = raised;
  raised = undefined;
  releaseAtExit(unfollowed);
  return crash;
}

function beforeException(thrown: unknown, origin: string): void {
  if (origin !== 'unhandledRejection') return;
  unfollowed.finishSync();
  raised = { thrown };
  // For this once only, so that a real exception still ends the program in Node's way.
  process.once('uncaughtException', () => {});
  process.nextTick(unfollowed.finishSync);
  holdUntilExit(unfollowed);
}

function onException(thrown: unknown): void {
  if (!raised || raised.thrown !== thrown) dispatch('exception', thrown);
}

function onRejection(thrown: unknown): void {
  takeRaised();
  dispatch('rejection', thrown);
}

function listenersFor(kind: CrashKind): [string, (thrown: unknown, origin: string) => void][] {
  if (kind === 'exception') return [['uncaughtException', onException]];
  const listeners: ReturnType<typeof listenersFor> = [['unhandledRejection', onRejection]];
  if (nodeFlag('unhandled-rejections') === 'strict')
    listeners.push(['uncaughtExceptionMonitor', beforeException]);
  return listeners;
}

const emitter: NodeJS.EventEmitter = process;

export function addCatcher(kind: CrashKind, catcher: Catcher): void {
  catchers[kind].add(catcher);
  for (const [event, listener] of listenersFor(kind))
    if (!emitter.listeners(event).includes(listener)) emitter.on(event, listener);
}

export function removeCatcher(kind: CrashKind, catcher: Catcher): void {
  if (!catchers[kind].delete(catcher) || catchers[kind].size > 0) return;
  for (const [event, listener] of listenersFor(kind)) emitter.removeListener(event, listener);
}
