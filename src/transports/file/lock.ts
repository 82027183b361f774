import fs from 'node:fs';
import { fateOf, newToken } from './owner';
import { codeOf, remove, sleep } from './system';

/** How long one hold of the lock is waited for. A hold takes microseconds, or a few renames. */
const PATIENCE_MS = 1000;
/** The age at which a lock is taken from a holder who cannot be shown to be alive. */
export const STALE_MS = 5000;

const NO_SYMLINKS = new Set(['EPERM', 'ENOSYS', 'ENOTSUP', 'EOPNOTSUPP', 'EINVAL', 'EIO']);

/**
 * A lock between processes and threads that outlives no holder. Node has no `flock`, so it is a
 * symbolic link whose target names the holder: one call both takes and signs it, and needs no
 * space on a full disk. Where there are no such links it is a small file.
 */
export class Lock {
  private token?: string;
  private takenAt = 0;
  /** The hold that was waited for in vain, and is not waited for again. */
  private stuck?: string;
  private symlinks = process.platform !== 'win32';

  /** @param repair Runs, with the lock held, when it was taken from a holder who never finished. */
  constructor(
    readonly path: string,
    private readonly repair?: () => void,
  ) {}

  /** Takes the lock if it is free or abandoned. Throws if the folder allows no lock. */
  tryTake(): boolean {
    return this.create() || this.takeOver();
  }

  /** Waits its turn. Returns false if one holder, a stopped process perhaps, does not let go. */
  take(): boolean {
    let waitingFor: string | undefined;
    let since = 0;
    while (!this.tryTake()) {
      const holder = this.holder();
      if (holder === undefined) continue;
      if (holder === this.stuck) return false;
      if (holder !== waitingFor) [waitingFor, since] = [holder, performance.now()];
      else if (performance.now() - since >= PATIENCE_MS) this.stuck = holder;
      sleep(0.1 + Math.random() / 2);
    }
    this.stuck = undefined;
    return true;
  }

  /** False if it was never taken, or was taken away during a long pause. */
  isHeld(): boolean {
    if (this.token === undefined) return false;
    return performance.now() - this.takenAt < PATIENCE_MS || this.holder() === this.token;
  }

  /** Shows those who cannot see this process that a long hold is not an abandoned one. */
  renew(): void {
    try {
      if (this.isHeld()) fs.lutimesSync(this.path, new Date(), new Date());
    } catch {
      // At worst it is taken away, which `isHeld` tells.
    }
  }

  release(): void {
    try {
      if (this.isHeld()) remove(this.path);
    } finally {
      this.token = undefined;
    }
  }

  private create(): boolean {
    const token = newToken();
    try {
      if (this.symlinks) fs.symlinkSync(token, this.path);
      else this.createFile(token);
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
      if (!this.symlinks || !NO_SYMLINKS.has(codeOf(error) ?? '')) throw error;
      this.symlinks = false;
      return this.create();
    }
    [this.token, this.takenAt] = [token, performance.now()];
    return true;
  }

  private createFile(token: string): void {
    const fd = fs.openSync(this.path, 'wx');
    try {
      fs.writeFileSync(fd, token);
    } catch (error) {
      remove(this.path);
      throw error;
    } finally {
      fs.closeSync(fd);
    }
  }

  /** The holder's token, or undefined if the lock is free. */
  private holder(): string | undefined {
    try {
      const stats = fs.lstatSync(this.path, { throwIfNoEntry: false });
      if (!stats) return undefined;
      if (stats.isSymbolicLink()) return fs.readlinkSync(this.path);
      return fs.readFileSync(this.path, 'latin1');
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  private isAbandoned(holder: string): boolean {
    const fate = fateOf(holder);
    if (fate !== 'unknown') return fate === 'dead';
    const stats = fs.lstatSync(this.path, { throwIfNoEntry: false });
    return stats !== undefined && Math.abs(Date.now() - stats.mtimeMs) >= STALE_MS;
  }

  private takeOver(): boolean {
    const holder = this.holder();
    if (holder === undefined) return this.create();
    if (!this.isAbandoned(holder)) return false;
    // Under a lock of its own: of two who both saw the dead holder, the slower one would otherwise
    // replace the faster. That lock then becomes this one, so that nobody gets in before the repair.
    const guard = new Lock(`${this.path}~`);
    if (!guard.tryTake()) return false;
    try {
      if (this.holder() !== holder) return false;
      fs.renameSync(guard.path, this.path);
      [this.token, this.takenAt, guard.token] = [guard.token, guard.takenAt, undefined];
    } finally {
      guard.release();
    }
    this.repair?.();
    return true;
  }
}
