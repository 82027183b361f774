import { Writable } from 'node:stream';
import { MESSAGE } from 'triple-beam';
import { headOfInfo } from '../../interop/info/read';
import { layoutOfInfo } from '../../interop/info/text';
import type { Info } from '../../record/record';
import type { Output } from './store';

/**
 * Stands for both streams inside winston's File, `_stream` and `_dest`. Programs wait for them to
 * finish before they exit, and subclasses write to them. Records do not pass through it.
 */
export class InnerStream extends Writable {
  readonly #output: Output;
  readonly #eol: string;

  constructor(output: Output, eol: string) {
    super();
    this.#output = output;
    this.#eol = eol;
    // winston's `_stream` has a readable side too.
    this.once('finish', () => this.emit('end'));
  }

  get path(): string | undefined {
    return this.#output.currentPath();
  }

  get fd(): number | null {
    return this.#output.descriptor?.() ?? null;
  }

  /** For `_stream.unpipe(_dest)`. */
  unpipe(): this {
    return this;
  }

  close(done?: () => void): void {
    this.end(done);
  }

  /** Ends it, if the program has not, and resolves when its listeners have heard. */
  complete(): Promise<void> {
    return new Promise((resolve) => {
      if (this.closed) return resolve();
      this.once('close', resolve);
      if (!this.destroyed) this.end();
    });
  }

  /** Each chunk becomes a record, so that rotation counts it and the file stays plain. */
  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    const output = this.#output;
    const text = String(chunk);
    const ending = [this.#eol, '\n'].find((end) => text.endsWith(end)) ?? '';
    const info: Info = { level: 'info', message: '' };
    info[MESSAGE] = text.slice(0, text.length - ending.length);
    if (text === '') output.flush?.();
    else output.add(headOfInfo(info), layoutOfInfo(info), true);
    done();
  }

  override _final(done: () => void): void {
    void this.#output.drain().then(() => done());
  }
}
