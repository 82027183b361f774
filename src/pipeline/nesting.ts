import { sizeOfCall } from '../interop/size';
import { Allowance } from '../process/allowance';
import { beforeSecondExit, holdUntilExit, isExiting } from '../process/exit';
import type { Call } from '../record/call';

// A getter, a format, a transport or a listener may log while a record is being written. That call
// waits for the one in hand, so that no layout is entered twice and no line is written into another.

/** How long a chain of calls within calls may get: a getter can log its own object. */
const MOST_NESTED = 4;

/** Writes a call to its logger's sinks. It reports what goes wrong, and throws only if the stack is full. */
type Write = (call: Call, hasWaited: boolean) => void;

/** How many log calls led to the code that is running. */
let depth = 0;
/** Whether the outermost of them began in an `exit` listener. */
let beganWhileExiting = false;
let waiting: { run(): void; depth: number }[] = [];
let written = 0;
/** What `resumeAtExit` was given, outermost first. */
const underWay: (() => void)[] = [];
const allowance = new Allowance();
let dropped: (call: Call) => void = () => {};

/** Sets what hears of a call that is dropped, because it is nested too deep or there is no room for it. */
export function onNestedDrop(listener: (call: Call) => void): void {
  dropped = listener;
}

/** Whether the code that is running was called from within a log call. */
export function isWriting(): boolean {
  return depth > 0;
}

function writeWaiting(): void {
  try {
    while (written < waiting.length) {
      const next = waiting[written++];
      depth = next.depth;
      next.run();
    }
    [waiting, written] = [[], 0];
    allowance.clear();
  } finally {
    depth = 0;
  }
}

function resume(steps: () => void): void {
  // First, so that the guard below comes before it.
  guardSecondExit();
  // What has ended the process may run again for the next transport. A second exit would skip the
  // other exit listeners.
  const { exitCode } = process;
  const undo = beforeSecondExit(() => {
    process.exitCode = exitCode;
    throw new Error('process.exit() was called while a record was being written');
  });
  try {
    steps();
  } finally {
    undo();
  }
}

/** If code within a log call has called `process.exit()`, that call will never go on by itself. */
function takeOverAtExit(): void {
  if (beganWhileExiting) return;
  beganWhileExiting = true;
  underWay.splice(0).reverse().forEach(resume);
  writeWaiting();
}

const atExit = { finishSync: takeOverAtExit };

let isWatching = false;

/** Until `dontResume`: if one of `steps` ends the process, it is called again, to go on with the next. */
export function resumeAtExit(steps: () => void): void {
  if (!isWatching) holdUntilExit(atExit);
  isWatching = true;
  underWay.push(steps);
}

export function dontResume(): void {
  underWay.pop();
}

let isGuarding = false;

function guardSecondExit(): void {
  if (!isGuarding) beforeSecondExit(writeWaiting);
  isGuarding = true;
}

function enqueue(run: () => void): void {
  waiting.push({ run, depth });
  if (beganWhileExiting) guardSecondExit();
  else holdUntilExit(atExit);
}

function defer(call: Call, write: Write): void {
  if (depth >= MOST_NESTED || allowance.isExceeded) return dropped(call);
  const outer = depth++;
  try {
    // Its getters run now, and what they log follows it.
    enqueue(() => write(call, true));
    call = call.freeze();
    allowance.add(sizeOfCall(call, allowance.counted));
  } finally {
    depth = outer;
  }
}

/** Starts `action` now or, within a log call, once the calls so far are written. So a flush or a close cannot overtake them. */
export function afterWaitingCalls<T>(action: () => Promise<T>): Promise<T> {
  return depth === 0 ? action() : new Promise((resolve) => enqueue(() => resolve(action())));
}

/** Writes a call now or, if it is made within another, once that one is written. */
export function writeOrDefer(call: Call, write: Write): void {
  const isLate = isExiting();
  if (depth > 0 && isLate) takeOverAtExit();
  if (depth > 0) return defer(call, write);
  beganWhileExiting = isLate;
  depth = 1;
  try {
    write(call, false);
  } finally {
    depth = 0;
  }
  if (waiting.length > 0) writeWaiting();
}
