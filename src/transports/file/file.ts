import path from 'node:path';
import { warn } from '../../process/stderr';
import type { ConfigError } from '../../validation/config-error';
import { BuiltIn, DESTINATION, defineView } from '../built-in';
import { readOptions } from '../options';
import type { FileDestination } from './destination';
import { type FileOptions, fileOptions } from './options';
import type { QueryOptions } from './query';
import type { LogTail, TailOptions } from './tail';

type QueryCallback = (error: Error | null, results?: Record<string, unknown>[]) => void;

const ignore = (error: ConfigError): void => warn(`ignored option ${error.message}`);

/**
 * Writes plain text to a file, with rotation by size and time that several processes can share.
 * Emits `open` (path), `rotate` (rotated file, new file), `logged`, `finish`, `closed` and `error`.
 * The properties show its options: setting one changes nothing.
 */
export class File extends BuiltIn {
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
  /** @internal */
  declare readonly [DESTINATION]: FileDestination;

  constructor(options: FileOptions = {}) {
    const { FileDestination, fileSettingsOf } =
      require('./destination') as typeof import('./destination');
    const exact = new.target === File;
    const checked = readOptions(fileOptions, options, exact);
    const settings = fileSettingsOf(checked, exact ? undefined : ignore);
    super('file', checked, (self) => new FileDestination(self, checked, settings));
    this.options = checked.options ?? { flags: checked.mode ?? 'a' };
    this.maxsize = checked.maxsize || null;
    this.maxFiles = checked.maxFiles || null;
    this.rotationFormat = checked.rotationFormat ?? false;
    this.zippedArchive = checked.zippedArchive ?? false;
    this.tailable = checked.tailable ?? false;
    this.lazy = checked.lazy ?? false;
    this.eol = settings.eol;
    this.filename = settings.place?.filename ?? '';
    this.dirname =
      settings.place?.dirname ?? path.dirname(this[DESTINATION].output.currentPath() ?? '');
    this.on('pipe', () => this[DESTINATION].start());
  }

  /** Opens the file now, if it is not open. A failure goes to the `error` listeners. */
  open(): void {
    this[DESTINATION].output.open();
  }

  /** Writes what is waiting, closes the file, and opens its path again. It never empties it. */
  reopen(): void {
    void this[DESTINATION].output.close();
    this[DESTINATION].output.open();
  }

  /** Finds records among the JSON lines of the file in use. Other lines are passed over. */
  query(callback: QueryCallback): void;
  query(options: QueryOptions | undefined, callback: QueryCallback): void;
  query(first?: QueryOptions | QueryCallback, second?: QueryCallback): void {
    const [options, callback] = typeof first === 'function' ? [{}, first] : [first, second];
    this[DESTINATION].output.flush?.();
    const find = async (): Promise<Record<string, unknown>[]> =>
      (require('./query') as typeof import('./query')).queryFile(
        this[DESTINATION].output.currentPath(),
        options ?? {},
      );
    // Outside the promise, so that what the callback throws is an ordinary exception.
    find().then(
      (results) => process.nextTick(() => callback?.(null, results)),
      (error: Error) => process.nextTick(() => callback?.(error)),
    );
  }

  /** Follows the file as `tail -F` does, and keeps the program running, until `destroy()`. */
  stream(options: TailOptions = {}): LogTail {
    const { LogTail } = require('./tail') as typeof import('./tail');
    return new LogTail(this[DESTINATION].output, options);
  }

  static {
    for (const key of ['_dest', '_stream'])
      defineView(this.prototype, key, (file) => file[DESTINATION]?.innerStream);
  }
}
