import type { Writable } from 'node:stream';
import type { ColorOption } from '../../ansi/depth';
import type { Layout } from '../../formats/layout';
import type { Origin } from '../../interop/info/origin';
import { lighten } from '../../interop/size';
import type { Info, LogRecord } from '../../record/record';
import { defineOptions } from '../../validation/options';
import { BuiltIn, hasOwnLog } from '../built-in';
import { EOL, type TransportOptions, readOptions, transportRules } from '../options';
import { StreamsDestination } from './destination';

/** The options of the Stream transport. */
export interface StreamOptions extends TransportOptions {
  /** Gets one write a record: a line, or in object mode the info. It is never ended. */
  stream: NodeJS.WritableStream;
  /** Default `'auto'`: variables such as `FORCE_COLOR` and `NO_COLOR`, then whether the stream is a terminal. */
  color?: ColorOption;
  /** What ends a line. Default: the system's. */
  eol?: string;
}

/** @internal */
export const streamOptions = defineOptions<StreamOptions>(
  (rules) => ({
    ...transportRules(rules),
    stream: rules.v.custom(
      (value) => typeof (value as Writable).write === 'function',
      'must be a writable stream.',
    ),
    color: rules.color,
    eol: rules.text,
  }),
  { stream: 'process.stderr' },
);

/** Writes to any writable stream, in colour if that is a terminal. */
export class Stream extends BuiltIn {
  /** What ends a line. */
  eol: string;
  /** Whether the stream takes infos and not text. */
  readonly isObjectMode: boolean;
  /**
   * The stream, under winston's name for it. A program may put another in its place.
   * @internal
   */
  _stream: Writable;

  constructor(input: StreamOptions) {
    const options = readOptions(streamOptions, input, new.target === Stream);
    super('stream', options, (self) => new StreamDestination(self, options.color));
    this._stream = options.stream as Writable;
    this.eol = options.eol ?? EOL;
    const { _writableState } = options.stream as { _writableState?: { objectMode: boolean } };
    this.isObjectMode = _writableState?.objectMode ?? false;
    // With a `log` of its own, a transport is given infos.
    if (this.isObjectMode && !hasOwnLog(this)) this.log = (info, next) => super.log(info, next);
  }
}

class StreamDestination extends StreamsDestination<Stream> {
  override start(): void {
    this.writerOf(this.transport._stream);
  }

  accept(record: LogRecord, layout: Layout): void {
    this.writerOf(this.transport._stream).write(record, layout, this.transport.eol);
  }

  override acceptInfo(info: Info, origin: Origin | undefined): void {
    if (!this.transport.isObjectMode) return super.acceptInfo(info, origin);
    lighten(info, this.backlog());
    this.writerOf(this.transport._stream).send(info);
    this.announce(info);
  }
}
