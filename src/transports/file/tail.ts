import { Stream } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { Follower, POLL_MS } from '../../input/follow/follower';
import { parseEntry } from './query';
import type { Output } from './store';

/** Where `stream` begins. */
export interface TailOptions {
  /** Begins after the line with this number, counted from 0. Default: at the first line. */
  start?: number;
}

/** Emits `data` for each line of a file, and `log` with the record of each line of JSON. */
export class LogTail extends Stream {
  /** True after `destroy()` or an error. */
  destroyed = false;
  readonly #follower: Follower;
  readonly #stop = new AbortController();
  #skip: number;

  /** @internal */
  constructor(output: Output, { start }: TailOptions) {
    super();
    this.#skip = (start ?? -1) + 1;
    const current = (): string[] => [output.currentPath() ?? []].flat();
    this.#follower = new Follower([
      {
        watched: current,
        files: () => [...(output.rotatedPaths?.() ?? []), ...current()],
        decoderFor: () => new StringDecoder(),
        longestLine: Infinity,
        onError(_path, error) {
          throw error;
        },
      },
    ]);
    void this.#follow();
  }

  /** Stops following, and closes the file. */
  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.#stop.abort();
    this.emit('end');
    this.emit('close');
  }

  async #follow(): Promise<void> {
    try {
      for (let wait = 0; ; wait = POLL_MS) {
        await setTimeout(wait, undefined, { signal: this.#stop.signal });
        await this.#poll();
      }
    } catch (error) {
      process.nextTick(() => {
        if (!this.destroyed) this.emit('error', error);
        this.destroy();
      });
    }
    this.#follower.close();
  }

  async #poll(): Promise<void> {
    const [news] = await this.#follower.poll();
    for await (const lines of news) {
      // Outside the promise, so that what a listener throws is an ordinary exception.
      process.nextTick(() => this.#emitLines(lines));
      // One chunk a turn, so that a large file does not hold up the program.
      await setImmediate();
      if (this.destroyed) return;
    }
  }

  #emitLines(lines: string[]): void {
    for (const line of lines) {
      if (this.destroyed) return;
      if (line === '' || this.#skip-- > 0) continue;
      this.emit('data', line);
      const entry = parseEntry(line);
      if (entry) this.emit('log', entry);
    }
  }
}
