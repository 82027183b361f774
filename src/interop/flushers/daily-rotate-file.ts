import type Transport from 'winston-transport';
import type { Flusher, Losses } from './flusher';

/** What file-stream-rotator puts in front of the current file's stream. It passes on the events of all the files. */
interface Rotator extends NodeJS.EventEmitter {
  write(text: string, done: (error?: Error | null) => void): void;
  end(...args: unknown[]): void;
}

/** winston-daily-rotate-file has no `flush()`, and its `finish` does not wait for the files that it has rotated. */
export function dailyRotateFile(transport: Transport, losses: Losses): Flusher | undefined {
  const { logStream: rotator } = transport as { logStream?: Rotator };
  if (!rotator || !Object.hasOwn(rotator, 'auditLog')) return undefined;
  let openFiles = 1;
  let isEnded = false;
  let failure: Error | undefined;
  const waiters: (() => void)[] = [];
  const { end } = rotator;
  // A write after the end would destroy the stream, with the lines that it still holds.
  rotator.end = (...args) => {
    isEnded = true;
    end.apply(rotator, args);
  };
  rotator.on('rotate', () => openFiles++);
  rotator.on('close', () => {
    openFiles--;
    for (const wake of waiters.splice(0)) wake();
  });
  rotator.on('error', (error: Error) => losses.report((failure = error)));
  return {
    async flush() {
      // A stream calls back in order, so an empty write waits for those before it.
      const error = isEnded ? null : await new Promise<unknown>((done) => rotator.write('', done));
      while (openFiles > (isEnded ? 0 : 1)) await new Promise<void>((wake) => waiters.push(wake));
      const cause = failure ?? (error as Error | null | undefined);
      // A file that has failed stays closed, so only a later one can work.
      if (openFiles > 0 && !error) failure = undefined;
      if (cause) throw cause;
    },
  };
}
