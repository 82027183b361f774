import path from 'node:path';
import type { Layout } from '../../formats/layout';
import { ERROR } from '../../record/levels';
import type { LogRecord } from '../../record/record';
import { warn } from '../../record/report';
import type { ConfigError } from '../../validation/config-error';
import { Destination, readOptions } from '../destination';
import { type FileOptions, bytesIn, fileOptions } from './options';
import { PlainFile } from './plain-file';
import { type FilePlan, planFile } from './plan';
import type * as Query from './query';
import type * as Rotating from './rotating-file';
import type { Sink, SinkEvents } from './sink';
import type * as Streaming from './stream-sink';
import type * as Tail from './tail';
import { Writer } from './writer';

/** Names for a descriptor. Where one leads to a file, that is still not ours to rename. */
const DESCRIPTOR = /^\/(dev\/(stdout$|stderr$|fd\/)|proc\/)/;

type QueryCallback = (error: Error | null, results?: Record<string, unknown>[]) => void;

const ignore = (error: ConfigError): void => warn(`ignored option ${error.message}`);

/**
 * Writes plain text to a file, with rotation by size and time that several processes can share.
 * Emits `open` (path), `rotate` (rotated file, new file), `logged`, `finish`, `closed` and `error`.
 * The properties show its options: setting one changes nothing.
 */
export class File extends Destination {
  /** The name of the file in use, without its folder. */
  filename: string;
  /** The file's folder, as it was given. */
  dirname: string;
  /** The `flags` and `mode` that files are opened with. */
  options: object;
  /** The most bytes in a file. */
  maxsize: number | null;
  /** How many files are kept. */
  maxFiles: number | null;
  /** What names new files. */
  // eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- winston's own type
  rotationFormat: Function | boolean;
  /** Whether rotated files are compressed. */
  zippedArchive: boolean;
  /** Whether the newest records always have the same file name. */
  tailable: boolean;
  /** Whether the file is opened by the first record. */
  lazy: boolean;
  /** What ends a record. */
  eol: string;

  // Hard private, so that no name collides with one in a subclass written for winston's File.
  readonly #sync: boolean;
  readonly #sink: Sink;
  readonly #writer: Writer;

  constructor(options: FileOptions = {}) {
    const exact = new.target === File;
    const checked = readOptions(fileOptions, options, exact);
    const plan = planFile(checked, exact ? undefined : ignore);
    super('file', checked);
    this.options = checked.options ?? { flags: checked.mode ?? 'a' };
    this.maxsize = bytesIn(checked.maxsize) || null;
    this.maxFiles = checked.maxFiles || null;
    this.rotationFormat = checked.rotationFormat ?? false;
    this.zippedArchive = checked.zippedArchive ?? false;
    this.tailable = checked.tailable ?? false;
    this.lazy = checked.lazy ?? false;
    this.eol = plan.eol;
    this.#sync = checked.sync ?? false;

    const target = plan.place && path.resolve(plan.place.dirname, plan.place.filename);
    this.#sink = createSink(target, plan, checked, this.#sinkEvents());
    this.#writer = new Writer(this.#sink, this, target ?? 'its stream', plan.eol);
    this.filename = plan.place?.filename ?? '';
    this.dirname = plan.place?.dirname ?? path.dirname(this.#sink.currentPath() ?? '');
    this.on('pipe', () => this.start());
  }

  /** @internal */
  accept(record: LogRecord, layout: Layout): void {
    this.#writer.add(record, layout, record.level.number >= ERROR || this.#sync);
  }

  /** @internal */
  override start(): void {
    if (!this.lazy) this.open();
  }

  /** @internal */
  backlog(): number {
    return this.#writer.backlog();
  }

  /** @internal */
  drain(): Promise<void> {
    return this.#writer.drain();
  }

  /** @internal */
  release(): Promise<void> {
    this.#writer.close();
    return this.#sink.settled?.() ?? Promise.resolve();
  }

  /** Opens the file now, if it is not open. A failure goes to the `error` listeners. */
  open(): void {
    this.#writer.open();
  }

  /** Writes what is waiting, closes the file, and opens its path again. It never empties it. */
  reopen(): void {
    this.#writer.close();
    this.#writer.open();
  }

  /** Finds records among the JSON lines of the file in use. Other lines are passed over. */
  query(callback: QueryCallback): void;
  query(options: Query.QueryOptions | undefined, callback: QueryCallback): void;
  query(first?: Query.QueryOptions | QueryCallback, second?: QueryCallback): void {
    const [options, callback] = typeof first === 'function' ? [{}, first] : [first, second];
    const { queryFile } = require('./query') as typeof Query;
    this.#writer.flush();
    const find = async (): Promise<Record<string, unknown>[]> =>
      queryFile(this.#sink.currentPath(), options ?? {});
    // Outside the promise, so that what the callback throws is an ordinary exception.
    find().then(
      (results) => process.nextTick(() => callback?.(null, results)),
      (error: Error) => process.nextTick(() => callback?.(error)),
    );
  }

  /** Follows the file as `tail -F` does, and keeps the program running, until `destroy()`. */
  stream(options: Tail.TailOptions = {}): Tail.LogTail {
    const { LogTail } = require('./tail') as typeof Tail;
    return new LogTail(() => this.#sink.currentPath(), options);
  }

  #sinkEvents(): SinkEvents {
    const shown = (file: string): string => path.join(this.dirname, path.basename(file));
    return {
      opened: (file) => {
        this.filename = path.basename(file);
        process.nextTick(() => this.emit('open', shown(file)));
      },
      rotated: (archive, current) =>
        process.nextTick(() => {
          if (this.lazy) this.emit('fileclosed');
          this.emit('rotate', shown(archive), shown(current));
        }),
      troubled: (error) => this.#writer.tell(error),
      lost: () => this.dropped++,
      drained: () => this.#writer.flush(),
    };
  }
}

function createSink(
  target: string | undefined,
  plan: FilePlan,
  { stream }: FileOptions,
  events: SinkEvents,
): Sink {
  if (target === undefined) {
    const { StreamSink } = require('./stream-sink') as typeof Streaming;
    return new StreamSink(stream as NodeJS.WritableStream, events);
  }
  if (!plan.rotation || DESCRIPTOR.test(target)) return new PlainFile(target, plan.opening, events);
  const { RotatingFile } = require('./rotating-file') as typeof Rotating;
  return new RotatingFile(target, plan, plan.rotation, events);
}
