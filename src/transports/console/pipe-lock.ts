import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { sleep } from '../../process/sleep';
import { Lock } from '../file/lock';

/** In memory, and writable also in a container whose files are not. */
const LINUX_FOLDER = '/dev/shm';

/**
 * Has the threads of a process take turns at stdout or stderr. A pipe keeps only writes of up to
 * 4 KiB whole. The lock is a file, since threads share no memory unless their parent arranges it.
 */
export class PipeLock {
  /** Null if the descriptor needs no lock, or none can be made. */
  private lock?: Lock | null;

  constructor(
    private readonly fd: number,
    private readonly isWorker: boolean,
  ) {}

  hold(write: () => void): void {
    this.take();
    try {
      write();
    } finally {
      this.release();
    }
  }

  /** Never throws. */
  take(): void {
    try {
      // Node pipes a worker's stdout into the process's, from its `new Worker()` to its end.
      if (!this.isWorker && process.stdout.listenerCount('unpipe') === 0) return;
      if (this.lock === undefined) this.lock = this.create();
      // A holder waits for as long as the pipe is full.
      while (this.lock && !this.lock.take() && this.lock.isHeldByOwnThread()) sleep(1);
    } catch {
      // A line that may be cut beats none.
      this.lock = null;
    }
  }

  release(): void {
    this.lock?.release();
  }

  private create(): Lock | null {
    const stats = fs.fstatSync(this.fd, { bigint: true });
    if (!stats.isFIFO() && !stats.isSocket()) return null;
    const folder = fs.existsSync(LINUX_FOLDER) ? LINUX_FOLDER : tmpdir();
    // By the pipe, which stdout and stderr may share.
    return new Lock(path.join(folder, `huelog-${process.pid}-${stats.ino}.lock`));
  }
}
