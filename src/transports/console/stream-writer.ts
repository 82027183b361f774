import { Writable } from 'node:stream';
import { type ColorDepth, type ColorOption, colorDepth } from '../../ansi/depth';
import { type Layout, render } from '../../formats/layout';
import { LineBuffer } from '../../formats/line-buffer';
import { sizeOfInfo } from '../../interop/size';
import { Allowance } from '../../process/allowance';
import { BoundedQueue } from '../../process/bounded-queue';
import { holdUntilExit } from '../../process/exit';
import { type LossKind, asExpected, failure, loss, records } from '../../process/report';
import { type Pending, holdUntilSent, releaseSent } from '../../process/signals';
import { Tally } from '../../process/tally';
import type { Info, LogRecord } from '../../record/record';
import type { Destination } from '../destination';
import { type Author, type Stdio, stdioOf } from './stdio';

/** The most text that a stream may hold unwritten, however large the heap. */
const MOST_BYTES = 64 * 1024 * 1024;
/** The memory that a stream needs for each chunk that it holds, beside the chunk's contents. */
const CHUNK_SIZE = 64;
const BUFFER_SIZE = 110;

const DROPPED: LossKind = ({ count, reason }) => `dropped ${records(count)}: ${reason}`;
const UNWRITTEN: LossKind = ({ count }) =>
  `up to ${records(count)} ${count === 1 ? 'was' : 'were'} not written at exit. Await flush() first.`;

function sizeOf(chunk: string | Buffer | Info, counted: WeakSet<object>): number {
  // A string that is not Latin-1 takes two bytes for each character.
  if (typeof chunk === 'string') return CHUNK_SIZE + BUFFER_SIZE + chunk.length * 2;
  if (Buffer.isBuffer(chunk)) return CHUNK_SIZE + BUFFER_SIZE + chunk.length;
  return CHUNK_SIZE + sizeOfInfo(chunk, counted);
}

const guarded = new WeakSet<object>();

/** One stream as a transport writes to it: with its own depth of colour, a bound, and no way to crash. */
export class StreamWriter implements Author, Pending {
  private readonly depth: ColorDepth;
  /** The depth for lines that others write to the stream. A worker's may not lead to the terminal. */
  private readonly streamDepth: ColorDepth;
  private readonly line = new LineBuffer();
  private readonly stdio: Stdio | undefined;
  /** Writes that have not called back. Those that were done at once call back a tick late. */
  private unconfirmed = 0;
  /** A place for each of the newest of them, which the stream still holds. */
  private readonly held = new BoundedQueue<null>(new Allowance());
  private readonly drops = new Tally((count) => this.report(loss(DROPPED, count, this.failure)));
  /** Why it last dropped a record, until it works again. */
  private failure: { cause: unknown } | undefined;
  /** The reader has gone, so there is no point in formatting for it. */
  private isBroken = false;

  constructor(
    readonly stream: Writable,
    private readonly owner: Destination,
    color: ColorOption | undefined,
    private readonly mostBytes = MOST_BYTES,
  ) {
    this.stdio = stdioOf(stream);
    this.streamDepth = colorDepth(stream, color);
    this.depth = this.stdio ? colorDepth(this.stdio.terminal, color) : this.streamDepth;
    if (this.stdio || guarded.has(stream)) return;
    // Without a listener a failed write would crash the program. Its callback does the reporting.
    stream.on?.('error', () => {});
    guarded.add(stream);
  }

  write(record: LogRecord, layout: Layout, eol: string): void {
    if (this.isBroken) return this.fail(this.failure?.cause);
    const { line, stdio } = this;
    line.clear();
    layout.write(line, record, this.depth);
    line.text(eol);
    // Rather than drop a line, the console writes it ahead of those that wait.
    if (!stdio || !(stdio.canBypass || this.isFull))
      return this.send(this.takesBytes() ? line.toBuffer() : line.toString());
    try {
      stdio.write(line.bytes, line.length);
    } catch (error) {
      return this.fail(error);
    }
    if (this.failure) this.recover();
  }

  /** Has `print`, such as `console.log`, write the record. Its failure is the transport's, not the program's. */
  writeWith(print: (text: string) => void, record: LogRecord, layout: Layout): void {
    const text = render(layout, record, this.streamDepth);
    if (this.stdio) this.stdio.attribute(this, () => print(text));
    else print(text);
  }

  /** Hands a chunk to the stream itself. */
  send(chunk: string | Buffer | Info): void {
    const { stream, stdio, held } = this;
    if (stream.writableEnded || stream.destroyed || (stream.errored && !stdio))
      return this.fail(stream.errored ?? 'the stream is closed');
    if (this.isFull) return this.fail('the stream does not keep up');
    const droppedBefore = this.owner.dropped;
    this.unconfirmed++;
    try {
      if (stdio) stdio.send(chunk, this);
      else stream.write(chunk, this.confirm);
    } catch (error) {
      this.unconfirmed--;
      throw error;
    }
    if (!this.isHolding) {
      if (this.held.length > 0) this.settle();
      if (this.failure && this.owner.dropped === droppedBefore) this.recover();
      return;
    }
    held.push(null, sizeOf(chunk, held.allowance.counted));
    // A full stdout blocks this thread, and then a listener would keep SIGTERM from ending it.
    if (stdio) holdUntilExit(this);
    else holdUntilSent(this);
  }

  backlog(): number {
    return this.held.length > 0 && this.isHolding ? this.held.length : 0;
  }

  mark(): () => number {
    const left = this.held.mark();
    return () => Math.min(left(), this.backlog());
  }

  async drain(): Promise<void> {
    if (this.backlog() > 0) await this.held.drain();
  }

  tellCount(): void {
    this.drops.settle();
  }

  finishSync(): void {
    if (this.stdio) return this.stdio.writeQueued();
    const count = this.backlog();
    this.held.clear();
    if (count > 0) this.owner.report(loss(UNWRITTEN, count));
  }

  // One function for all writes, which lets Node batch its calls.
  readonly confirm = (error?: Error | null): void => {
    const wasHeld = this.unconfirmed-- <= this.held.length && this.held.length > 0;
    if (wasHeld) this.held.shift();
    if (error) this.fail(error);
    this.held.wake();
    if (!wasHeld || this.held.length > 0) return;
    if (!error && !this.stdio && !this.stream.writableEnded) this.recover();
    this.settle();
  };

  fail(cause: unknown): void {
    const isFirst = !this.failure;
    const { code } = cause as NodeJS.ErrnoException;
    // A parent that closes its socket with lines unread gives ECONNRESET.
    this.isBroken ||= code === 'EPIPE' || (code === 'ECONNRESET' && this.stdio !== undefined);
    this.failure = { cause };
    this.owner.dropped++;
    if (isFirst) this.report(failure('dropping records', cause));
    this.drops.add();
  }

  /**
   * A stand-in stream may never call back, so only one that admits to holding something counts.
   * One whose write has just failed holds nothing, but has yet to call back with the error.
   */
  private get isHolding(): boolean {
    return this.stream.writableLength > 0 || Boolean(this.stream.errored && !this.stdio);
  }

  private get isFull(): boolean {
    if (this.backlog() === 0) return false;
    return this.stream.writableLength > this.mostBytes || this.held.allowance.isExceeded;
  }

  /** Whether the stream would turn a string back into bytes before anyone could see it. */
  private takesBytes(): boolean {
    const { write, _writableState } = this.stream as Writable & {
      _writableState?: { decodeStrings: boolean };
    };
    return (
      write === Writable.prototype.write &&
      _writableState?.decodeStrings === true &&
      !this.stream.writableObjectMode
    );
  }

  /** The stream holds none of its lines any more. */
  private settle(): void {
    this.held.clear();
    releaseSent(this);
    this.held.wake();
  }

  private recover(): void {
    this.drops.settle();
    this.failure = undefined;
  }

  private report(error: Error): void {
    // A reader that has had enough, such as `head`, is no fault.
    this.owner.report(this.isBroken && this.stdio ? asExpected(error) : error);
  }
}
