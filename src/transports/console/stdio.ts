import type { Writable } from 'node:stream';
import type * as Tty from 'node:tty';
import { isExiting } from '../../process/exit';
import { writeAll } from '../../process/write-all';
import { PipeLock } from './pipe-lock';

type Callback = (error?: Error | null) => void;

/** What is used here of process.stdout and process.stderr. */
interface StandardStream extends Writable {
  fd?: number;
  isTTY?: boolean;
  _handle?: { setBlocking?(blocking: boolean): void; writeQueueSize?: number };
  _writableState?: { writecb?: Callback | null };
  writableBuffer?: { chunk: string | Buffer; encoding: BufferEncoding; callback: Callback }[];
}

/** One of huelog's writers. Its lines are known by the callback that they are written with. */
export interface Author {
  readonly confirm: Callback;
  fail(cause: unknown): void;
}

const bytesOf = (chunk: string | Buffer, encoding: BufferEncoding): Buffer =>
  typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;

/**
 * stdout or stderr. huelog's lines go to the descriptor itself, even if they pass through the
 * stream first. So none is left in libuv's queue, which an exit drops, and the stream never sees
 * one fail: it needs no `error` listener, which would hide the failure of the program's own writes.
 */
export class Stdio {
  /** What decides the colours. A worker's stream does not say that it leads to a terminal. */
  readonly terminal: { isTTY?: boolean };
  /** A Windows console takes text through its own API, not bytes. */
  private readonly takesBytes: boolean;
  private readonly lock: PipeLock;
  private readonly authors = new WeakMap<Callback, Author>();
  /** The author whose call of the stream's `write` is under way. */
  private writing: Author | undefined;
  private batching: Writable['_writev'];
  private hasEndedLine = false;

  constructor(
    private readonly stream: StandardStream,
    private readonly fd: number,
    private readonly isWorkers: boolean,
  ) {
    this.terminal = isWorkers ? { isTTY: (require('node:tty') as typeof Tty).isatty(fd) } : stream;
    this.takesBytes = !(this.terminal.isTTY && process.platform === 'win32');
    this.lock = new PipeLock(fd, isWorkers);
    if (!isWorkers) this.intercept();
  }

  /**
   * Whether a line can skip the stream: nobody has wrapped its `write`, and nothing waits in it.
   * What waits in a worker's stream is no reason, since the main thread may never fetch it.
   */
  get canBypass(): boolean {
    const { stream } = this;
    if (!this.takesBytes || Object.hasOwn(stream, 'write')) return false;
    if (stream.writableLength === 0 || this.isWorkers) return true;
    if (isExiting()) this.writeQueued();
    return isExiting();
  }

  /** Writes to the descriptor, or throws. */
  write(bytes: Uint8Array, length: number): void {
    this.lock.hold(() => writeAll(this.fd, bytes, length));
  }

  /** Runs `action`, and takes what it writes to the stream for the author's. */
  attribute(author: Author, action: () => void): void {
    this.writing = author;
    try {
      action();
    } finally {
      this.writing = undefined;
    }
  }

  /** Hands a line to the stream, for a wrapper of its `write` to see, or to keep its place. */
  send(line: unknown, author: Author): void {
    const { stream } = this;
    this.authors.set(author.confirm, author);
    this.attribute(author, () => stream.write(line, author.confirm));
    if (stream.writableLength === 0 || this.isWorkers || !stream._writev) return;
    // Until the stream is empty it must hand over one chunk at a time, for `intercept` to sort them.
    this.batching = stream._writev;
    stream._writev = undefined;
  }

  /** At exit: writes what waits in the stream, behind output that a full pipe did not take. */
  writeQueued(): void {
    const { stream } = this;
    // Node empties a worker's stream itself.
    if (this.isWorkers || !this.takesBytes) return;
    const attempt = (bytes: Buffer, author?: Author): void => {
      try {
        this.write(bytes, bytes.length);
      } catch (error) {
        author?.fail(error);
      }
    };
    // The rest of that output is out of reach, and its last line must not swallow the next.
    if (stream._handle?.writeQueueSize && !this.hasEndedLine) attempt(Buffer.from('\n'));
    this.hasEndedLine = true;
    for (const entry of stream.writableBuffer ?? []) {
      const bytes = bytesOf(entry.chunk, entry.encoding);
      // The stream keeps the entry, and this may run again.
      entry.chunk = '';
      attempt(bytes, this.authors.get(entry.callback));
    }
  }

  private intercept(): void {
    const { stream } = this;
    const original = stream._write.bind(stream);
    stream._write = (chunk: string | Buffer, encoding, done) => {
      const callback = stream._writableState?.writecb;
      const author = this.writing ?? (callback ? this.authors.get(callback) : undefined);
      if (this.batching && stream.writableLength <= chunk.length) {
        stream._writev = this.batching;
        this.batching = undefined;
      }
      if (!author) {
        this.makeBlocking();
        return this.lock.hold(() => original(chunk, encoding, done));
      }
      const finish = (error?: unknown): void => {
        if (error) author.fail(error);
        done();
      };
      if (!this.takesBytes) return original(chunk, encoding, finish);
      let failure: unknown;
      try {
        const bytes = bytesOf(chunk, encoding);
        this.write(bytes, bytes.length);
      } catch (error) {
        failure = error;
      }
      finish(failure);
    };
    this.makeBlocking();
  }

  /**
   * Node queues what a full pipe will not take, and lines would have to wait behind that. A blocking
   * pipe has no queue. It is set before each write, as any Node process that shares the pipe undoes it.
   */
  private makeBlocking(): void {
    if (!this.stream.isTTY) this.stream._handle?.setBlocking?.(true);
  }
}

const known = new WeakMap<object, Stdio>();

/** The `Stdio` for the stream, if that is Node's own stdout or stderr in this thread. */
export function stdioOf(stream: StandardStream): Stdio | undefined {
  const isWorkers = stream.constructor?.name === 'WritableWorkerStdio';
  // In this order, because reading `process.stdout` opens it.
  const isOn = (fd: number, name: 'stdout' | 'stderr'): boolean =>
    (isWorkers || stream.fd === fd) && stream === process[name];
  const fd = isOn(1, 'stdout') ? 1 : isOn(2, 'stderr') ? 2 : undefined;
  if (fd && !known.has(stream) && typeof stream._write === 'function')
    known.set(stream, new Stdio(stream, fd, isWorkers));
  return known.get(stream);
}
