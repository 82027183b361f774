import fs from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../../process/report';
import { sleep } from '../../process/sleep';
import { PipeLock } from '../console/pipe-lock';
import type { Batch } from './batch';
import { DescriptorFinder } from './descriptor';
import { createLike } from './permissions';
import type { Opening } from './settings';
import {
  attempt,
  isDenied,
  isSameFile,
  patiently,
  permission,
  readEnd,
  setTime,
  statOf,
} from './system';

const { O_APPEND, O_CREAT, O_EXCL, O_NONBLOCK = 0, O_WRONLY } = fs.constants;
// O_APPEND also after 'w': it keeps the lines of several writers apart, and leaves no hole when
// the file is truncated. Without O_NONBLOCK, opening a named pipe that has no reader would hang.
const APPEND = O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK;

const PAGE_BYTES = 4096;
const LONGEST_TORN_LINE = 2 * 1024 * 1024;
/** Long enough for another process to finish a write. */
const SETTLE_MS = 20;

/** Removes the half line that is left when the kernel kills a writer between two pages. */
export function cutTornLine(path: string, eol: string): void {
  const stats = statOf(path);
  if (eol === '' || !stats || Number(stats.size) % PAGE_BYTES !== 0) return;
  const { bytes, size } = readEnd(path, LONGEST_TORN_LINE);
  const last = bytes.lastIndexOf(eol);
  const torn = bytes.length - (last < 0 ? 0 : last + Buffer.byteLength(eol));
  if (torn > 0 && torn < LONGEST_TORN_LINE) fs.truncateSync(path, size - torn);
}

/** Opens one file after another for one transport. */
export class Opener {
  private readonly descriptors = new DescriptorFinder();
  private hasOpened = false;

  constructor(
    private readonly opening: Opening,
    private readonly eol: string,
    private readonly onOpen: (path: string) => void,
  ) {}

  /** @param model Gives the file whose permissions this one gets, if it is new. */
  open(path: string, model?: () => fs.BigIntStats | undefined): OpenFile {
    const external = this.descriptors.find(path);
    const fd = external ?? this.openOrCreate(path, model);
    const file = new OpenFile(path, fd, external !== undefined);
    if (!this.hasOpened) file.endLastLine(this.eol);
    this.hasOpened = true;
    this.onOpen(path);
    return file;
  }

  /** Returns the descriptor of a new file. Throws if it exists. */
  create(path: string, model: fs.BigIntStats | undefined): number {
    const { flags, permissions } = this.opening;
    if (permissions === undefined) return createLike(path, model, APPEND | flags);
    return this.openWith(path, O_EXCL);
  }

  private openOrCreate(path: string, model?: () => fs.BigIntStats | undefined): number {
    const flags = this.hasOpened ? 0 : this.opening.firstFlags;
    try {
      if (model && !statOf(path)) return this.create(path, model());
    } catch {
      // It is a link to a file that is yet to be made, or the usual way tells what is wrong.
    }
    try {
      return this.openWith(path, flags);
    } catch (error) {
      // Only now, as a program may be allowed its file and not the folder.
      if (codeOf(error) !== 'ENOENT') throw error;
      fs.mkdirSync(dirname(path), { recursive: true });
      return this.openWith(path, flags);
    }
  }

  private openWith(path: string, more: number): number {
    const { flags, permissions } = this.opening;
    return patiently(`open ${path}`, () => fs.openSync(path, APPEND | flags | more, permissions));
  }
}

/** A descriptor that whole records are appended to. */
export class OpenFile {
  /** As it was when it was opened. */
  readonly stats: fs.BigIntStats;
  private readonly pipeLock?: PipeLock;

  /** @param isExternal The descriptor is the program's, as stdout is, and stays open. */
  constructor(
    readonly path: string,
    readonly fd: number,
    readonly isExternal: boolean,
  ) {
    this.stats = fs.fstatSync(fd, { bigint: true });
    if (!this.isStdio) return;
    const { isMainThread } = require('node:worker_threads') as typeof import('node:worker_threads');
    this.pipeLock = new PipeLock(fd, !isMainThread);
  }

  /** False for a device, a pipe or the program's descriptor, which are not ours to rename or cut. */
  get isRegular(): boolean {
    return !this.isExternal && this.stats.isFile();
  }

  get isStdio(): boolean {
    return this.isExternal && this.fd <= 2;
  }

  /** Its present state, or undefined if its path now leads elsewhere or nowhere. */
  look(): fs.BigIntStats | undefined {
    try {
      const stats = this.isExternal ? fs.fstatSync(this.fd, { bigint: true }) : statOf(this.path);
      return isSameFile(this.stats, stats) ? stats : undefined;
    } catch (error) {
      // A program may be allowed to write to what it cannot see.
      return isDenied(error) ? fs.fstatSync(this.fd, { bigint: true }) : undefined;
    }
  }

  /** Ends a line that a killed writer left unfinished, so that it does not swallow the next. */
  endLastLine(eol: string): void {
    if (!eol.endsWith('\n') || !this.isRegular || this.stats.size === 0n) return;
    try {
      const { bytes, size } = readEnd(this.path, 1);
      if (bytes.toString() === '\n') return;
      sleep(SETTLE_MS);
      if (fs.fstatSync(this.fd).size === size) fs.writeSync(this.fd, eol);
    } catch {
      // A program may be allowed to write to what it cannot read.
    }
  }

  /** Writes the batch's unwritten records before index `until`. */
  append(batch: Batch, until: number): void {
    const { torn } = batch;
    const { bytes } = batch.buffer;
    const end = batch.offsetOf(until);
    let at = batch.offsetOf(batch.written);
    if (torn && isSameFile(torn.file, this.stats)) at += torn.bytes;
    batch.torn = undefined;
    try {
      this.pipeLock?.take();
      while (at < end) at += this.writeSome(bytes, at, end);
      batch.written = until;
    } catch (error) {
      while (batch.offsetOf(batch.written + 1) <= at) batch.written++;
      const fragment = bytes.subarray(batch.offsetOf(batch.written), at);
      if (fragment.length > 0 && !this.takeBack(fragment)) {
        batch.torn = { file: this.stats, bytes: fragment.length };
      }
      throw error;
    } finally {
      this.pipeLock?.release();
    }
  }

  /** Sets the time of last change. Only a file's owner may, but the system's own is near enough. */
  stamp(time: number): void {
    // The permission model allows it by path only.
    attempt(() => setTime(permission ? this.path : this.fd, time));
  }

  close(): void {
    if (!this.isExternal) attempt(() => fs.closeSync(this.fd));
  }

  private writeSome(bytes: Buffer, start: number, end: number): number {
    try {
      return patiently(this.path, () => fs.writeSync(this.fd, bytes, start, end - start));
    } catch (error) {
      // A full pipe holds its writer back, as it does for stdout.
      if (codeOf(error) !== 'EAGAIN') throw error;
      sleep(1);
      return 0;
    }
  }

  /** Cuts `fragment` off the end of the file, unless another writer has added to it since. */
  private takeBack(fragment: Buffer): boolean {
    try {
      if (!this.isRegular || !this.look()) return false;
      const { bytes, size } = readEnd(this.path, fragment.length);
      if (!bytes.equals(fragment)) return false;
      fs.ftruncateSync(this.fd, size - fragment.length);
      return true;
    } catch {
      return false;
    }
  }
}
