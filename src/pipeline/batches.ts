import { clearInterval, setInterval } from 'node:timers';
import type { Outlet } from '../interop/outlet';
import { holdUntilSent, releaseSent } from '../process/signals';
import { ListedWeakSet } from './weak-set';

// A third-party transport that has called back may still hold the record. Until a flush shows that
// it does not, SIGTERM and the end of the program have to flush it.

const CHECK_MS = 100;

interface Batching {
  readonly outlet: Outlet;
  drain(): Promise<void>;
}

const unflushed = new ListedWeakSet<Batching>();
let checks: NodeJS.Timeout | undefined;
let flushesAtEnd = false;

const all = {
  async drain(): Promise<void> {
    await Promise.all(unflushed.list().map((one) => one.drain()));
  },
  // With no event loop, nothing can be asked of them.
  finishSync(): void {},
};

/** Call it for each record, if the transport can be flushed. */
export function noteUnflushed(one: Batching): void {
  unflushed.add(one);
  holdUntilSent(all);
  checks ??= setInterval(check, CHECK_MS).unref();
  // Once only, or a program that logs on each `beforeExit` would never end.
  if (!flushesAtEnd) process.once('beforeExit', flushAtEnd);
  flushesAtEnd = true;
}

export function noteFlushed(one: Batching): void {
  unflushed.delete(one);
  releaseIfNone();
}

/** Confirms the batches that have left by themselves. No batch is cut short for this. */
function check(): void {
  for (const { outlet } of unflushed.list()) if (outlet.isSending) void outlet.flush();
  releaseIfNone();
}

function releaseIfNone(): void {
  if (!checks || !unflushed.isEmpty) return;
  clearInterval(checks);
  checks = undefined;
  releaseSent(all);
}

/** After the program's own listeners, which may log. */
function flushAtEnd(): void {
  process.nextTick(() => void all.drain());
}
