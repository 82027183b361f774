import type { Writable } from 'node:stream';
import type Transport from 'winston-transport';
import type { ColorOption } from '../../ansi/depth';
import { Destination } from '../destination';
import { StreamWriter } from './stream-writer';

/** What Console and Stream have in common: a writer for each stream, which the program may swap. */
export abstract class StreamsDestination<Face extends Transport> extends Destination<Face> {
  readonly #writers: StreamWriter[] = [];

  constructor(
    transport: Face,
    private readonly color: ColorOption | undefined,
  ) {
    super(transport);
  }

  backlog(): number {
    return this.#writers.reduce((sum, writer) => sum + writer.backlog(), 0);
  }

  override mark(): () => number {
    const marks = this.#writers.map((writer) => writer.mark());
    return () => marks.reduce((sum, left) => sum + left(), 0);
  }

  async drain(): Promise<void> {
    await Promise.all(Object.values(this.#writers).map((writer) => writer.drain()));
  }

  release(): Promise<void> {
    return this.drain();
  }

  override tellCounts(): void {
    super.tellCounts();
    this.#writers.forEach((writer) => writer.tellCount());
  }

  /** `slot` is 0, or 1 for a console's stderr. */
  protected writerOf(stream: Writable, slot = 0): StreamWriter {
    const writer = this.#writers[slot];
    return writer?.stream === stream
      ? writer
      : (this.#writers[slot] = new StreamWriter(stream, this, this.color));
  }
}
