import timers from 'node:timers';
import {
  type Unfinished,
  finishAll,
  holdUntilExit,
  isExiting,
  releaseAtExit,
  resume,
} from './exit';
import { isListening, listen, stopListening } from './signal-listener';
import { SignalWitness } from './signal-witness';
import { restoreStdio } from './terminal';

// A listener keeps its signal from stopping a busy loop. So huelog listens for SIGTERM only while
// records are pending, and for SIGINT only if the program asks for that.

/** Something that holds records which need the event loop to get where they are going. */
export interface Pending extends Unfinished {
  /** Sends them now. Never rejects. */
  drain(): Promise<void> | void;
}

/** How long a dying process waits for its mail and other slow transports. */
export const LAST_FLUSH_MS = 3000;
/** How long the listener outlasts the last pending record, so that a stream of records keeps one. */
const LINGER_MS = 10;
/** Taken now, before a test's fake timers replace them. */
const { clearTimeout, setImmediate, setTimeout } = timers;

const pending = new Set<Pending>();
/** What `flushOnSignals` flushes. While it is set, both signals are listened for. */
let flushAll: (() => Promise<void>) | undefined;
let linger: NodeJS.Timeout | undefined;
let leaving = Promise.resolve();
let witness: SignalWitness | undefined;
/** Runs from a signal until the process dies of it. */
let deadline: NodeJS.Timeout | undefined;

const isNeeded = (): boolean =>
  pending.size > 0 || flushAll !== undefined || deadline !== undefined;
const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** As `holdUntilExit`, and until `releaseSent` a SIGTERM waits for `holder.drain()`. */
export function holdUntilSent(holder: Pending): void {
  if (!pending.has(holder) && !isExiting()) {
    pending.add(holder);
    listen('SIGTERM', onSignal);
  }
  holdUntilExit(holder);
}

export function releaseSent(holder: Pending): void {
  releaseAtExit(holder);
  if (pending.delete(holder)) leaveSoon();
}

/** Has SIGTERM and SIGINT wait for `flush`, whether or not anything is pending. Undefined ends that. */
export function flushOnSignals(flush: typeof flushAll): void {
  if (flush === flushAll) return;
  flushAll = flush;
  if (flush) {
    listen('SIGTERM', onSignal);
    listen('SIGINT', onSignal);
  } else {
    stopListening('SIGINT');
    leaveSoon();
  }
}

/** If nothing is pending, resolves once SIGTERM acts as it would without huelog. */
export function restoreSigterm(): Promise<void> {
  if (linger) leaving = leaving.then(leave);
  clearTimeout(linger);
  linger = undefined;
  return leaving;
}

function leaveSoon(): void {
  if (isNeeded() || isExiting()) return;
  // It keeps the program alive, or one that ends now would not hear of a signal that it has caught.
  linger = linger?.refresh() ?? setTimeout(() => void restoreSigterm(), LINGER_MS);
}

async function leave(): Promise<void> {
  if (isNeeded()) return;
  if (!isListening('SIGTERM')) return stopListening('SIGTERM');
  const current = (witness = new SignalWitness());
  // Two, to be sure of a poll, which delivers what was caught before the witness came.
  await nextTurn();
  await nextTurn();
  if (isNeeded() || witness !== current) return current.close();
  stopListening('SIGTERM');
  const isHeard = process.listenerCount('SIGTERM') > 0;
  if ((await current.testify()) && !isHeard) process.kill(process.pid, 'SIGTERM');
}

function onSignal(signal: NodeJS.Signals, isAlone: boolean): void {
  witness?.close();
  witness = undefined;
  // A program with a listener of its own decides for itself when to end.
  if (!isAlone) {
    void drainPending();
    return leaveSoon();
  }
  if (deadline) return die(signal);
  const end = (): void => {
    if (deadline === timer) die(signal);
  };
  const timer = (deadline = setTimeout(end, LAST_FLUSH_MS));
  void drainPending().then(end);
}

async function drainPending(): Promise<void> {
  const round = (): Promise<unknown> => Promise.all([...pending].map(async (one) => one.drain()));
  // The second round is for what the first has logged, such as a throttle's count.
  await Promise.all([flushAll?.(), round().then(round)]);
}

function die(signal: NodeJS.Signals): void {
  clearTimeout(deadline);
  deadline = undefined;
  // The first process of a container is not killed by a signal that it does not handle. It runs on,
  // as it would without huelog, but SIGKILL is to be expected.
  if (process.pid === 1 && !flushAll) {
    for (const holder of [...pending]) holder.finishSync();
    return leaveSoon();
  }
  finishAll();
  stopListening(signal);
  restoreStdio(signal);
  // A listener that only passes the signal on gets it now, as no later turn is sure to come.
  if (!process.emit(signal, signal)) process.kill(process.pid, signal);
  if (process.pid === 1) process.exit(signal === 'SIGINT' ? 130 : 143);
  // That listener has chosen to keep the process.
  pending.clear();
  resume();
}
