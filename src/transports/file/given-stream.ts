import { dirname } from 'node:path';
import { type Writable, finished } from 'node:stream';
import type { Layout } from '../../formats/layout';
import type { LogRecord } from '../../record/record';
import { StreamWriter } from '../console/stream-writer';
import type { Destination } from '../destination';
import type { Output } from './store';
import { tryMakingFolder } from './system';

/** winston's `stream` option: the program's stream stands in for the file, and stays the program's. */
export class GivenStream implements Output {
  private readonly writer: StreamWriter;

  constructor(
    private readonly stream: Writable,
    owner: Destination,
    private readonly eol: string,
  ) {
    // Plain text, and as much of a burst as fits in memory: the stream mostly leads to a file.
    this.writer = new StreamWriter(stream, owner, false, Infinity);
  }

  currentPath(): string | undefined {
    const { path } = this.stream as { path?: unknown };
    return typeof path === 'string' ? path : undefined;
  }

  open(): void {
    const file = this.currentPath();
    // A stream that was made in this tick has yet to open its file.
    if (file) tryMakingFolder(dirname(file));
  }

  add(record: LogRecord, layout: Layout): void {
    this.writer.write(record, layout, this.eol);
  }

  backlog(): number {
    return this.writer.backlog();
  }

  mark(): () => number {
    return this.writer.mark();
  }

  drain(): Promise<void> {
    return this.writer.drain();
  }

  close(): Promise<void> {
    return this.writer.drain();
  }

  tellCount(): void {
    this.writer.tellCount();
  }

  /** Ends the stream, if the program waits for that. Never rejects. */
  async end(): Promise<void> {
    const { stream } = this;
    const isAwaited = ['finish', 'close'].some((event) => stream.listenerCount?.(event) > 0);
    if (!isAwaited || !stream.end || stream === process.stdout || stream === process.stderr) return;
    await new Promise((resolve) => {
      finished(stream, { readable: false }, resolve);
      stream.end();
    });
  }
}
