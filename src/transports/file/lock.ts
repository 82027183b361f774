import fs from 'node:fs';
import { codeOf } from '../../process/report';
import { sleep } from '../../process/sleep';
import { fateOf, newToken } from './owner';
import { attempt, isDiskFull, patiently, remove, rename } from './system';

/** How long one hold of the lock is waited for. A hold takes microseconds, or a few renames. */
export const PATIENCE_MS = 1000;
/** The age at which a lock is taken from a holder who cannot be shown to be alive. */
export const STALE_MS = 5000;
const MOST_PAUSE_MS = 100;

/** Stands for the holder of a lock that is in the way, and gone when it is read. */
const VANISHING = '-';

const NO_SYMLINKS = new Set([
  'EPERM',
  'ENOSYS',
  'ENOTSUP',
  'EOPNOTSUPP',
  'EINVAL',
  'EIO',
  'ERR_ACCESS_DENIED',
]);

/**
 * A lock between processes and threads that outlives no holder. Node has no `flock`, so it is a
 * symbolic link whose target names the holder: one call both takes and signs it, and needs no
 * space on a full disk. Where such links are missing or forbidden it is a small file with the same
 * text. Releases share these two forms, so neither may change.
 */
export class Lock {
  private token?: string;
  private takenAt = 0;
  /** The hold that was waited for in vain, and is not waited for again. */
  private stuck?: string;
  /** A hold of our own that is over, but whose lock could not be removed. */
  private leftOver?: string;
  private guard?: Lock;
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
    for (let triedAt = performance.now(); !this.tryTake(); triedAt = performance.now()) {
      const holder = this.holder() ?? VANISHING;
      if (holder === this.stuck) return false;
      const now = performance.now();
      if (holder !== waitingFor) [waitingFor, since] = [holder, now];
      else if (now - since >= PATIENCE_MS) this.stuck = holder;
      // Longer where a try is slow. On Windows a deleted lock stays while anyone has it open, so
      // waiters who look all the time keep it there.
      sleep(0.1 + Math.random() * Math.min(0.5 + 8 * (now - triedAt), MOST_PAUSE_MS));
    }
    this.stuck = undefined;
    return true;
  }

  /** False if it was never taken, or was taken away during a long pause. */
  isHeld(): boolean {
    if (this.token === undefined) return false;
    return performance.now() - this.takenAt < PATIENCE_MS || this.holder() === this.token;
  }

  /** Whether a live thread has it, and no other user has made it up. */
  isHeldByOwnThread(): boolean {
    const [stats, holder] = [this.stats(), this.holder()];
    // If it was given up a moment ago, the next try may get it.
    return (
      !stats ||
      holder === undefined ||
      (stats.uid === process.geteuid?.() && fateOf(holder) === 'alive')
    );
  }

  /** Shows those who cannot see this process that a long hold is not an abandoned one. */
  renew(): void {
    // At worst it is taken away, which `isHeld` tells.
    attempt(() => this.isHeld() && fs.lutimesSync(this.path, new Date(), new Date()));
  }

  /** Never throws. A lock that will not go is taken over by the next `take`. */
  release(): void {
    if (!attempt(() => this.isHeld() && remove(this.path))) this.leftOver = this.token;
    this.token = undefined;
  }

  /** Whether anyone has it, or has left it behind. */
  exists(): boolean {
    return this.stats() !== undefined;
  }

  private stats(): fs.Stats | undefined {
    return patiently(`stat ${this.path}`, () => fs.lstatSync(this.path, { throwIfNoEntry: false }));
  }

  private create(): boolean {
    let token = newToken();
    try {
      if (this.symlinks) fs.symlinkSync(token, this.path);
      else token = this.createFile(token);
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
      if (!this.symlinks || !NO_SYMLINKS.has(codeOf(error) ?? '')) throw error;
      this.symlinks = false;
      return this.create();
    }
    [this.token, this.takenAt] = [token, performance.now()];
    return true;
  }

  /** Returns the text that it got into the file. */
  private createFile(token: string): string {
    const fd = patiently(`create ${this.path}`, () => fs.openSync(this.path, 'wx'));
    try {
      fs.writeFileSync(fd, token);
      return token;
    } catch (error) {
      // Unsigned it is still a lock, and only with one can retention free the disk.
      if (isDiskFull(error)) return '';
      remove(this.path);
      throw error;
    } finally {
      fs.closeSync(fd);
    }
  }

  /** The holder's token, or undefined if the lock is free. */
  private holder(): string | undefined {
    try {
      const stats = this.stats();
      if (!stats) return undefined;
      if (stats.isSymbolicLink()) return fs.readlinkSync(this.path);
      if (!stats.isFile()) return '';
      return patiently(`read ${this.path}`, () => fs.readFileSync(this.path, 'latin1'));
    } catch (error) {
      // EINVAL: the link has gone, and a holder who may make none has put a file there.
      if (codeOf(error) === 'ENOENT' || codeOf(error) === 'EINVAL') return undefined;
      throw error;
    }
  }

  private isAbandoned(holder: string): boolean {
    if (holder && holder === this.leftOver) return true;
    const fate = fateOf(holder);
    if (fate === 'alive' || fate === 'dead') return fate === 'dead';
    const stats = this.stats();
    const limit = fate === 'missing' ? PATIENCE_MS : STALE_MS;
    return stats !== undefined && Math.abs(Date.now() - stats.mtimeMs) >= limit;
  }

  private takeOver(): boolean {
    const holder = this.holder();
    if (holder === undefined) return this.create();
    if (!this.isAbandoned(holder)) return false;
    // Under a lock of its own: of two who both saw the dead holder, the slower one would otherwise
    // replace the faster. That lock then becomes this one, so that nobody gets in before the repair.
    const guard = (this.guard ??= new Lock(`${this.path}~`));
    if (!guard.tryTake()) return false;
    try {
      if (this.holder() !== holder) return false;
      rename(guard.path, this.path);
      [this.token, this.takenAt, guard.token] = [guard.token, guard.takenAt, undefined];
    } finally {
      guard.release();
    }
    this.repair?.();
    return true;
  }
}
