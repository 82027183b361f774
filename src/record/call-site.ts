import { fileURLToPath } from 'node:url';

/** Where a log call stands in the user's source. */
export interface CallSite {
  pathname: string;
  lineno: number;
  funcName: string;
}

/** Any function: frames from its latest call inwards are not the user's. */
export type Boundary = (...args: never[]) => unknown;

/** Whether any template shows a call site. Until one does, a call that is kept needs none. */
export const callSites = { areShown: false };

let outermost: Boundary | undefined;

/** Runs a logger's method for a function of huelog's that stands in front of it. */
export function calledThrough<T>(boundary: Boundary, run: () => T): T {
  outermost = boundary;
  try {
    return run();
  } finally {
    outermost = undefined;
  }
}

/** The boundary of a call that is being made: that of such a function, or else the method's `own`. */
export function takeBoundary(own: Boundary | undefined): Boundary | undefined {
  if (outermost === undefined) return own;
  const boundary = outermost;
  outermost = undefined;
  return boundary;
}

const FRAME = /^\s+at (?:async )?(?:(.*?) \((?=.*\)$))?(.+):(\d+):\d+\)?$/;
const LOGGING_MODULES = /[\\/](winston(-transport)?|logform|readable-stream|huelog)[\\/]/;

function parseFrame(line: string): CallSite | undefined {
  const [, callee = '', file, lineno] = FRAME.exec(line) ?? [];
  if (file === undefined) return undefined;
  const name = callee
    .replace(/^new | \[as .*\]$/g, '')
    .split('.')
    .at(-1);
  return {
    pathname: file.startsWith('file://') ? fileURLToPath(file) : file,
    lineno: Number(lineno),
    funcName: name || '<anonymous>',
  };
}

// The stack is read as text, because only that has source maps applied.
function framesBelow(boundary: Boundary, count: number): CallSite[] {
  const holder: { stack?: unknown } = {};
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', count);
  Error.captureStackTrace(holder, boundary);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return String(holder.stack)
    .split('\n')
    .flatMap((line) => parseFrame(line) ?? []);
}

/** The caller of `boundary`. A second frame is taken in case the first is native, like `forEach`. */
export function callerOf(boundary: Boundary): CallSite | undefined {
  return framesBelow(boundary, 2)[0];
}

/** The first frame outside the logging libraries, for a record that plain winston made. */
export function guessCallSite(): CallSite | undefined {
  const frames = framesBelow(guessCallSite, 40);
  const isLogging = ({ pathname }: CallSite): boolean =>
    pathname.includes('node_modules') && LOGGING_MODULES.test(pathname);
  const site = frames[frames.findLastIndex(isLogging) + 1] as CallSite | undefined;
  return frames.some(isLogging) && !site?.pathname.startsWith('node:') ? site : undefined;
}
