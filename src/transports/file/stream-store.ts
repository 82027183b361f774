import { dirname } from 'node:path';
import { finished } from 'node:stream';
import { heapLimit } from '../../process/allowance';
import { failure, records } from '../../process/report';
import type { Batch } from './batch';
import type { Store, StoreEvents } from './store';
import { tryMakingFolder } from './system';

/** The share of the heap's limit that lines may take while the stream holds them. */
const HEAP_SHARE = 1 / 4;
/** The memory that a held line takes besides its text. */
const LINE_OVERHEAD = 200;

/** winston's `stream` option: the user's stream stands in for the file, and stays the user's. */
export class StreamStore implements Store {
  private readonly mostMemory = heapLimit() * HEAP_SHARE;
  private memory = 0;
  /** The records that the stream has not called back for. */
  private held = 0;
  /** Those of them that were given up at exit. */
  private abandoned = 0;
  /** The records that it has failed on since the last report. */
  private failed = 0;
  private lastError?: Error;
  private listening = false;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly stream: NodeJS.WritableStream,
    private readonly events: StoreEvents,
  ) {}

  currentPath(): string | undefined {
    const { path } = this.stream as { path?: unknown };
    return typeof path === 'string' ? path : undefined;
  }

  open(): void {
    if (this.listening) return;
    this.listening = true;
    const file = this.currentPath();
    // A stream that was made in this tick has yet to open its file.
    if (file) tryMakingFolder(dirname(file));
    // It stays after `close`, because an error with no listener would end the program.
    this.stream.on?.('error', (error) => {
      if (error !== this.lastError) this.events.troubled(failure('the stream failed', error));
    });
  }

  write(batch: Batch): void {
    this.open();
    for (; batch.written < batch.count; batch.written++) {
      if (this.stream.writable === false) throw new Error('it is closed');
      if (this.memory >= this.mostMemory) throw new Error('it is not keeping up');
      const [start, end] = [batch.offsetOf(batch.written), batch.offsetOf(batch.written + 1)];
      this.send(batch.buffer.bytes.toString('utf8', start, end), end - start);
    }
  }

  close(): void {}

  async end(): Promise<void> {
    const { stream } = this;
    const isAwaited = ['finish', 'close'].some((event) => stream.listenerCount?.(event) > 0);
    if (!isAwaited || !stream.end || stream === process.stdout || stream === process.stderr) return;
    await new Promise((resolve) => {
      finished(stream, { readable: false }, resolve);
      stream.end();
    });
  }

  inFlight(): number {
    return this.held - this.abandoned;
  }

  async settled(): Promise<void> {
    if (this.held > 0) await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  abandon(): number {
    this.reportFailed();
    // One that holds nothing has written it all, and only its callbacks are still to come.
    const { writableLength, errored } = this.stream as { writableLength?: number; errored?: Error };
    const count = writableLength || errored ? this.inFlight() : 0;
    this.abandoned = this.held;
    return count;
  }

  private send(line: string, bytes: number): void {
    // An object that only looks like a stream may never call back.
    if (!('writableLength' in this.stream)) return void this.stream.write(line);
    // One character beyond Latin-1 makes a string take two bytes for each.
    const memory = (line.length === bytes ? bytes : 2 * line.length) + LINE_OVERHEAD;
    this.held++;
    this.memory += memory;
    try {
      this.stream.write(line, (error) => this.confirm(memory, error));
    } catch (error) {
      // The record stays in the batch.
      this.held--;
      this.memory -= memory;
      throw error;
    }
  }

  private confirm(memory: number, error?: Error | null): void {
    this.held--;
    this.memory -= memory;
    if (error) {
      this.failed++;
      this.lastError = error;
      this.events.lost(1);
    }
    if (this.held > 0) return;
    this.reportFailed();
    this.events.drained();
    if (this.held === 0) for (const resolve of this.waiting.splice(0)) resolve();
  }

  private reportFailed(): void {
    const { failed, lastError } = this;
    this.failed = 0;
    if (failed > 0)
      this.events.troubled(failure(`dropped ${records(failed)}, as the stream failed`, lastError));
  }
}
