import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { type Unfinished, holdUntilExit, isExiting, releaseAtExit } from '../../process/exit';
import { codeOf, failure, lacksDescriptors } from '../../process/report';
import { Lock, PATIENCE_MS, STALE_MS } from './lock';
import { newToken } from './owner';
import { createLike } from './permissions';
import { type Member, type Series, listFiles } from './series';
import {
  BUSY_MS,
  isBusy,
  isSameFile,
  patiently,
  permission,
  remove,
  rename,
  setTime,
  statOf,
} from './system';

const BUSY_TRIES = 10;

/**
 * A draft must be on the disk before its original is deleted, or a power cut could take both. The
 * permission model allows no fsync, so there each write waits for the disk.
 */
const DRAFT_FLAGS = permission ? fs.constants.O_SYNC : 0;

const isWaiting = ({ plain, zipped }: Member): boolean => plain && !zipped;

/**
 * Compresses rotated files in the background, one process at a time. Each goes to a hidden draft
 * first, and keeps its place in the series until that is whole, so rotation never waits for this.
 */
export class Compressor implements Unfinished {
  private readonly gzipLock: Lock;
  private running?: Promise<void>;
  private draft?: string;
  private timer?: NodeJS.Timeout;
  private failing = false;

  /** @param hidden The start of the path of each hidden file. */
  constructor(
    private readonly series: Series,
    private readonly hidden: string,
    private readonly writeLock: Lock,
    private readonly onError: (error: Error) => void,
  ) {
    this.gzipLock = new Lock(`${hidden}.gzip-lock`);
  }

  /** Sees to it that every rotated file gets compressed. */
  wake(): void {
    if (!isExiting()) this.running ??= this.run();
  }

  async settled(): Promise<void> {
    while (this.running) await this.running;
  }

  /** Stops waiting for another process. Work that has begun goes on. */
  rest(): void {
    clearTimeout(this.timer);
  }

  /** The original stays as it is, and the next start compresses it. */
  finishSync(): void {
    if (this.draft) remove(this.draft);
    this.gzipLock.release();
  }

  private async run(tries = 1): Promise<void> {
    // Off the logging path, and out of the lock that the caller holds.
    await Promise.resolve();
    this.rest();
    try {
      // It looks again after each turn: a process that rotated meanwhile has left its file to us.
      while (this.series.archives().some(isWaiting) || this.gzipLock.exists()) {
        if (this.gzipLock.tryTake() && (await this.compressAll())) continue;
        // Whoever is in the way may die before it is done.
        this.wakeIn(STALE_MS);
        break;
      }
      this.failing = false;
      this.running = undefined;
    } catch (error) {
      if (isBusy(error) && !this.failing && tries < BUSY_TRIES) {
        await delay(BUSY_MS / BUSY_TRIES);
        return this.run(tries + 1);
      }
      this.running = undefined;
      if (lacksDescriptors(error)) this.wakeIn(PATIENCE_MS);
      if (!this.failing) {
        this.failing = true;
        this.onError(failure('cannot compress a rotated file', error));
      }
    }
  }

  private wakeIn(milliseconds: number): void {
    this.timer = setTimeout(() => this.wake(), milliseconds).unref();
  }

  /** Returns false if it had to give way. */
  private async compressAll(): Promise<boolean> {
    const renewal = setInterval(() => this.gzipLock.renew(), PATIENCE_MS / 4).unref();
    holdUntilExit(this);
    try {
      this.removeDrafts();
      for (let next; (next = this.series.archives().find(isWaiting));) {
        if (!(await this.compress(next.path))) return false;
      }
      return true;
    } finally {
      clearInterval(renewal);
      releaseAtExit(this);
      this.gzipLock.release();
    }
  }

  private removeDrafts(): void {
    const { dir, base } = path.parse(`${this.hidden}.gzip-draft-`);
    for (const name of listFiles(dir)) if (name.startsWith(base)) remove(path.join(dir, name));
  }

  private async compress(file: string): Promise<boolean> {
    let source: fs.promises.FileHandle;
    try {
      source = await fs.promises.open(file, 'r');
    } catch (error) {
      // A rotation has moved it on, unless it is a link that leads nowhere.
      const entry = fs.lstatSync(file, { throwIfNoEntry: false });
      if (codeOf(error) === 'ENOENT' && !entry?.isSymbolicLink()) return true;
      throw error;
    }
    const draft = (this.draft = `${this.hidden}.gzip-draft-${newToken()}`);
    try {
      const stats = await source.stat({ bigint: true });
      const fd = createLike(draft, stats, DRAFT_FLAGS);
      await pipeline(
        source.createReadStream({ autoClose: false }),
        createGzip(),
        fs.createWriteStream(draft, { fd, flush: !permission }),
      );
      return this.publish(draft, stats);
    } finally {
      this.draft = undefined;
      // Open until here, so that no new file can have got its inode number.
      await source.close();
      remove(draft);
    }
  }

  /** Puts the draft in the original's place, wherever rotations have moved that meanwhile. */
  private publish(draft: string, original: fs.BigIntStats): boolean {
    if (!this.gzipLock.isHeld() || !this.writeLock.take()) return false;
    try {
      for (const { path: file } of this.series.archives().filter(isWaiting)) {
        const stats = statOf(file);
        if (!isSameFile(original, stats)) continue;
        // Something has written to it since. It is compressed again later.
        if (stats?.size !== original.size) return false;
        // Retention by age goes by this time.
        patiently(`stamp ${draft}`, () => setTime(draft, Number(stats.mtimeMs)));
        rename(draft, `${file}.gz`);
        remove(file);
        break;
      }
      return true;
    } finally {
      this.writeLock.release();
    }
  }
}
