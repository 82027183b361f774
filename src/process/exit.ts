/** Something that holds records which the end of the process must not take with it. */
export interface Unfinished {
  /** Saves what can be saved without the event loop, and says on stderr what cannot. */
  finishSync(): void;
}

/** Kept at hand, as the global is a getter and each log call asks. */
const ownProcess = process as unknown as { _exiting?: boolean; reallyExit(code?: number): never };

const unfinished = new Set<Unfinished>();
let listening = false;
let exiting = false;

/** Runs every `finishSync`. From here on nothing may wait for a later turn of the event loop. */
export function finishAll(): void {
  exiting = true;
  // A listener that hears of a loss may call `process.exit()`, which must not cut the others off.
  const undo = beforeSecondExit(finishEach);
  finishEach();
  undo();
}

/** Says that the process goes on after all, though `finishAll` has run. */
export function resume(): void {
  exiting = false;
}

/**
 * `process.exit()` within an `exit` listener emits no second event. This has `action` run before it
 * ends the process, until the returned function is called.
 */
export function beforeSecondExit(action: () => void): () => void {
  const { reallyExit } = ownProcess;
  const guarded = (code?: number): never => {
    action();
    return reallyExit.call(process, code);
  };
  ownProcess.reallyExit = guarded;
  return () => {
    if (ownProcess.reallyExit === guarded) ownProcess.reallyExit = reallyExit;
  };
}

function finishEach(): void {
  for (const holder of unfinished) {
    unfinished.delete(holder);
    try {
      holder.finishSync();
    } catch {
      // One broken destination must not cost the others their last lines.
    }
  }
}

/** True once the process is on its way out, as it is in the program's own `exit` listeners. */
export function isExiting(): boolean {
  return exiting || ownProcess._exiting === true;
}

/**
 * Has `holder.finishSync()` called when the process exits, or at once if it is exiting already.
 * Call it after taking a record. It keeps `holder` in memory until `releaseAtExit`.
 */
export function holdUntilExit(holder: Unfinished): void {
  if (isExiting()) return holder.finishSync();
  unfinished.add(holder);
  if (!listening) process.on('exit', finishAll);
  listening = true;
}

export function releaseAtExit(holder: Unfinished): void {
  unfinished.delete(holder);
}
