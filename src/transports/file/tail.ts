import fs from 'node:fs';
import { Stream } from 'node:stream';
import { codeOf } from '../../process/report';
import { LineSplitter, parseEntry } from './lines';
import { isSameFile, statOf } from './system';

/** Where `stream` begins. */
export interface TailOptions {
  /** Begins after the line with this number, counted from 0. Default: at the first line. */
  start?: number;
}

const POLL_MS = 100;
const CHUNK_BYTES = 64 * 1024;

/** Emits `data` for each line of a file, and `log` with the record of each line of JSON. */
export class LogTail extends Stream {
  /** True after `destroy()` or an error. */
  destroyed = false;
  readonly #locate: () => string | undefined;
  readonly #splitter = new LineSplitter();
  readonly #chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  #skip: number;
  #fd?: number;
  #position = 0;
  #timer: NodeJS.Timeout;

  /** @internal */
  constructor(locate: () => string | undefined, { start }: TailOptions) {
    super();
    this.#locate = locate;
    this.#skip = (start ?? -1) + 1;
    this.#timer = setTimeout(() => this.#poll());
  }

  /** Stops following, and closes the file. */
  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    clearTimeout(this.#timer);
    this.#closeFile();
    this.emit('end');
    this.emit('close');
  }

  #poll(): void {
    let lines: string[] | undefined;
    try {
      lines = this.#read();
    } catch (error) {
      this.emit('error', error);
      return this.destroy();
    }
    // One chunk a turn, so that a large file does not hold up the program.
    this.#timer = setTimeout(() => this.#poll(), lines ? 0 : POLL_MS);
    for (const line of lines ?? []) {
      if (this.destroyed) return;
      if (this.#skip-- > 0) continue;
      this.emit('data', line);
      const entry = parseEntry(line);
      if (entry) this.emit('log', entry);
    }
  }

  /** The next lines, or undefined if there is nothing new. */
  #read(): string[] | undefined {
    // Before reading: a file that was replaced by then has all that it will ever have.
    const path = this.#locate();
    const atPath = path === undefined ? undefined : statOf(path);
    if (this.#fd === undefined) return path && atPath && this.#openFile(path) ? [] : undefined;
    const count = fs.readSync(this.#fd, this.#chunk, 0, CHUNK_BYTES, this.#position);
    this.#position += count;
    if (count > 0) return this.#splitter.push(this.#chunk.subarray(0, count));
    const stats = fs.fstatSync(this.#fd, { bigint: true });
    if (stats.size >= this.#position && (!atPath || isSameFile(stats, atPath))) return undefined;
    this.#closeFile();
    return this.#splitter.end();
  }

  #openFile(path: string): boolean {
    try {
      this.#fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      return true;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return false;
      throw error;
    }
  }

  #closeFile(): void {
    if (this.#fd !== undefined) fs.closeSync(this.#fd);
    this.#fd = undefined;
    this.#position = 0;
  }
}
