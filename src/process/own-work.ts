import type * as Hooks from 'node:async_hooks';

// While the console is captured, what a transport or an `error` listener prints must not be logged:
// that would reach the transport again. They may print long after they were called.

let storage: Hooks.AsyncLocalStorage<true> | undefined;

/** Until this is called nothing is tracked, as that slows down every promise on Node 20 and 22. */
export function trackOwnWork(): void {
  storage ??= new (require('node:async_hooks') as typeof Hooks).AsyncLocalStorage();
}

/** Runs a program's code on the logger's behalf. */
export function asOwnWork<T>(run: () => T): T {
  return storage ? storage.run(true, run) : run();
}

/** Whether the code that is running was started by `asOwnWork`. */
export function isOwnWork(): boolean {
  return storage?.getStore() === true;
}
