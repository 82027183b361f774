import { setImmediate } from 'node:timers';

// Listens for a signal without changing what the program's own listeners see or do.

/** `isAlone` says that the signal would have killed the process, had huelog not listened. */
type Handler = (signal: NodeJS.Signals, isAlone: boolean) => void;

const handlers = new Map<string | symbol, Handler>();
/** The signal that has lost a listener in this tick. One added with `once` is gone by the time it runs. */
let justLeft: string | symbol | undefined;
let hidden: NodeJS.Signals | undefined;

export function listen(signal: NodeJS.Signals, handler: Handler): void {
  if (handlers.size === 0) process.on('removeListener', onRemoval);
  handlers.set(signal, handler);
  if (hidden !== signal) show(signal);
}

/** False also once the program has removed all the signal's listeners. */
export function isListening(signal: NodeJS.Signals): boolean {
  return process.listeners(signal).includes(onSignal);
}

export function stopListening(signal: NodeJS.Signals): void {
  handlers.delete(signal);
  process.off(signal, onSignal);
  if (handlers.size === 0) process.off('removeListener', onRemoval);
}

function show(signal: NodeJS.Signals): void {
  if (hidden === signal) hidden = undefined;
  if (handlers.has(signal) && !isListening(signal)) process.prependListener(signal, onSignal);
}

function onRemoval(event: string | symbol, listener: unknown): void {
  if (!handlers.has(event) || listener === onSignal) return;
  justLeft = event;
  process.nextTick(() => (justLeft = undefined));
  // Nest now sends the signal again, to die of it. To hear that takes a poll, which an empty loop would skip.
  setImmediate(() => setImmediate(() => {}));
}

function onSignal(signal: NodeJS.Signals): void {
  const isAlone = justLeft !== signal && process.listenerCount(signal) - passiveListeners() <= 1;
  // `process.emit('SIGTERM')` names no signal, and kills nothing.
  handlers.get(signal)?.(signal, isAlone);
  if (!isAlone && handlers.has(signal)) hide(signal);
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

/**
 * Keeps out of sight while the other listeners run, in case they act only when they are alone. It
 * comes back in time to catch the signal if one of them sends it again.
 */
function hide(signal: NodeJS.Signals): void {
  const { kill } = process;
  const showAndKill: typeof kill = (pid, sent) => {
    if (pid === process.pid || pid <= 0) show(signal);
    return kill.call(process, pid, sent);
  };
  process.off(signal, onSignal);
  hidden = signal;
  process.kill = showAndKill;
  process.nextTick(() => {
    if (process.kill === showAndKill) process.kill = kill;
    show(signal);
  });
}
