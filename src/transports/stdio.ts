import { writeSync } from 'node:fs';
import type { Writable } from 'node:stream';
import type { LineBuffer } from '../formats/line-buffer';

/** process.stdout or process.stderr of the main thread. */
export interface Stdio extends Writable {
  fd: number;
  isTTY?: boolean;
  _handle?: { setBlocking?(blocking: boolean): void };
  writableBuffer?: { chunk: string | Buffer }[];
}

export function isStdio(stream: object): stream is Stdio {
  const { fd } = stream as Partial<Stdio>;
  return (fd === 1 && stream === process.stdout) || (fd === 2 && stream === process.stderr);
}

/**
 * Node queues what a full pipe will not take, and `process.exit()` drops that queue. A blocking
 * pipe has none, for the program's own `console.log` either, so the two stay in order.
 */
export function makeBlocking(stream: Stdio): void {
  stream._handle?.setBlocking?.(true);
}

/** Whether the stream may be bypassed: nothing waits in it, and nobody has wrapped its `write`. */
export function canBypass(stream: Stdio): boolean {
  // A Windows console takes text through its own API, not bytes.
  if (stream.isTTY && process.platform === 'win32') return false;
  return stream.writableLength === 0 && !Object.hasOwn(stream, 'write');
}

let pause: Int32Array | undefined;

/** Writes all the bytes, or throws. */
export function writeAll(
  fd: number,
  { bytes, length }: Pick<LineBuffer, 'bytes' | 'length'>,
): void {
  for (let done = 0; done < length;) {
    try {
      done += writeSync(fd, bytes, done, length - done);
    } catch (error) {
      // Another process that shares the pipe can make it non-blocking again.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait((pause ??= new Int32Array(new SharedArrayBuffer(4))), 0, 0, 1);
    }
  }
}

/** Writes what Node had queued behind output from before the pipe was made blocking. */
export function writeQueued(stream: Stdio): void {
  for (const { chunk } of stream.writableBuffer?.splice(0) ?? []) {
    const bytes = Buffer.from(chunk);
    writeAll(stream.fd, { bytes, length: bytes.length });
  }
}
