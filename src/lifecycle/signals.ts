import { finishAll } from '../process/exit';
import { restoreStdio } from '../process/terminal';
import type { Scope } from '../route/scope';
import { drainEverything } from './flush';

const SIGNALS = ['SIGTERM', 'SIGINT'] as const;
const signalWatchers = new Set<Scope>();
let isSignalled = false;

function die(signal: NodeJS.Signals): void {
  finishAll();
  process.removeListener(signal, onSignal);
  restoreStdio(signal);
  process.kill(process.pid, signal);
  // The first process of a container is not killed by a signal that it does not handle.
  if (process.pid === 1) process.exit(signal === 'SIGINT' ? 130 : 143);
}

/** The signal-exit package, which many tools bring in, listens only to pass the signal on. */
function passiveListeners(): number {
  const emitters = [
    Reflect.get(globalThis, Symbol.for('signal-exit emitter')),
    Reflect.get(process, '__signal_exit_emitter__'),
  ];
  return emitters.reduce<number>(
    (sum, emitter?: { count?: number }) => sum + (emitter?.count ?? 0),
    0,
  );
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with a listener of its own decides for itself when to end.
  const isAlone = process.listenerCount(signal) - passiveListeners() <= 1;
  if (isAlone && isSignalled) return die(signal);
  isSignalled = isAlone;
  void drainEverything().then(() => isAlone && die(signal));
  if (isAlone) return;
  // Out of sight of the others, in case they too act only when they are alone.
  process.removeListener(signal, onSignal);
  process.nextTick(() => signalWatchers.size > 0 && process.prependListener(signal, onSignal));
}

export function watchSignals(scope: Scope, isWanted: boolean): void {
  const wasListening = signalWatchers.size > 0;
  if (isWanted) signalWatchers.add(scope);
  else signalWatchers.delete(scope);
  if (wasListening === signalWatchers.size > 0) return;
  for (const signal of SIGNALS) {
    // First in line, to count a listener that was added with `once`.
    if (isWanted) process.prependListener(signal, onSignal);
    else process.removeListener(signal, onSignal);
  }
}
