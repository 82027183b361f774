import timers from 'node:timers';

// Node catches a signal at once, and tells its listeners at the event loop's next poll. If the last
// listener is removed in between, the signal is forgotten, and the process lives on. Nothing public
// shows such a signal. But libuv puts off closing a handle that has one (`uv__finish_close`).

/** Node's handle for one signal. */
interface Handle {
  onsignal(): void;
  start(signal: number): number;
  close(done?: () => void): void;
}

type HandleClass = new () => Handle;

const SIGTERM = 15;
/** Taken now, before a test's fake timers replace it. */
const { setImmediate } = timers;

/** Null where `process.on` makes no such handle, as in a worker, in jest, on Windows and in Bun. */
let Signal: HandleClass | null | undefined;

/** Node sets `onsignal` on each new handle. An async hook would see it too, but slows every later `await`. */
function findHandleClass(): HandleClass | null {
  let found: HandleClass | null = null;
  Reflect.defineProperty(Object.prototype, 'onsignal', {
    configurable: true,
    set(this: Handle) {
      found = this.constructor as HandleClass;
    },
  });
  // A process ignores this signal anyway, so to listen for a moment changes nothing.
  const ignore = (): void => {};
  process.on('SIGURG', ignore).off('SIGURG', ignore);
  Reflect.deleteProperty(Object.prototype, 'onsignal');
  return found;
}

/** Notices a SIGTERM that is caught too late for a listener. The signal cannot kill while it is open. */
export class SignalWitness {
  private readonly handle: Handle | undefined;

  constructor() {
    if (Signal === undefined) Signal = findHandleClass();
    if (!Signal) return;
    this.handle = new Signal();
    this.handle.onsignal = () => {};
    this.handle.start(SIGTERM);
  }

  close(): void {
    this.handle?.close();
  }

  /** Closes it, and says whether a SIGTERM has come since the last poll. Call it from an immediate. */
  async testify(): Promise<boolean> {
    const { handle } = this;
    if (!handle || !Signal) return false;
    let isClosed = false;
    handle.close(() => (isClosed = true));
    // One that has caught nothing shows when the close was due.
    const idle = new Signal();
    await new Promise((resolve) => idle.close(() => setImmediate(resolve)));
    return !isClosed;
  }
}
