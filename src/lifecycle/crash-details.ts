import type * as Os from 'node:os';
import type * as StackTrace from 'stack-trace';
import { messageOf } from '../process/report';
import type { CrashKind } from '../route/settings';

export const CRASHES = {
  exception: { event: 'uncaughtException', flag: 'handleExceptions' },
  rejection: { event: 'unhandledRejection', flag: 'handleRejections' },
} as const;

/** Call it before a crash too, when a file may no longer open. */
export const loadStackTrace = (): typeof StackTrace => require('stack-trace') as typeof StackTrace;

/** Node reads some facts from files, and so throws when no descriptor is left or the folder is gone. */
function ifKnown<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Describes a crash with the methods and the keys that programs know from winston's handlers. */
export class CrashDetails {
  constructor(protected readonly kind: CrashKind) {}

  getAllInfo(thrown: unknown): object {
    // Anything can be thrown, also what cannot be read.
    const [message, stack] = ['message', 'stack'].map((key) =>
      ifKnown(() => thrown && (thrown as Record<string, unknown>)[key]),
    );
    const text = (typeof thrown === 'string' ? thrown : message) || '(no error message)';
    const frames = messageOf(stack || '  No stack trace');
    return {
      error: thrown,
      level: 'error',
      message: `${CRASHES[this.kind].event}: ${messageOf(text)}\n${frames}`,
      stack,
      [this.kind]: true,
      date: new Date().toString(),
      process: this.getProcessInfo(),
      os: this.getOsInfo(),
      trace: ifKnown(() => this.getTrace(thrown as Error)) ?? [],
    };
  }

  getProcessInfo(): object {
    const { pid, execPath, version, argv } = process;
    const [uid, gid] = [process.getuid?.() ?? null, process.getgid?.() ?? null];
    const [cwd, memoryUsage] = [ifKnown(() => process.cwd()), ifKnown(process.memoryUsage)];
    return { pid, uid, gid, cwd, execPath, version, argv, memoryUsage };
  }

  getOsInfo(): object {
    const os = require('node:os') as typeof Os;
    return { loadavg: ifKnown(os.loadavg), uptime: ifKnown(os.uptime) };
  }

  getTrace(error?: Error): object[] {
    const frames = error ? loadStackTrace().parse(error) : loadStackTrace().get();
    return frames.map((frame) => ({
      column: frame.getColumnNumber(),
      file: frame.getFileName(),
      function: frame.getFunctionName(),
      line: frame.getLineNumber(),
      method: frame.getMethodName(),
      native: frame.isNative(),
    }));
  }
}
