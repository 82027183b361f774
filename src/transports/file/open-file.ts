import fs from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../../process/report';
import { sleep } from '../../process/sleep';
import type { Batch } from './batch';
import { DescriptorFinder } from './descriptor';
import type { Opening } from './settings';
import {
  isBusy,
  isDenied,
  isSameFile,
  patiently,
  permission,
  readEnd,
  setTime,
  statOf,
} from './system';

const { O_APPEND, O_CREAT, O_NONBLOCK = 0, O_WRONLY } = fs.constants;
// O_APPEND also after 'w': it keeps the lines of several writers apart, and leaves no hole when
// the file is truncated. Without O_NONBLOCK, opening a named pipe that has no reader would hang.
const APPEND = O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK;

export const PAGE_BYTES = 4096;
const LONGEST_TORN_LINE = 2 * 1024 * 1024;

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
  private firstFlags: number;

  constructor(
    private readonly opening: Opening,
    private readonly onOpen: (path: string) => void,
  ) {
    this.firstFlags = opening.firstFlags;
  }

  open(path: string): OpenFile {
    const external = this.descriptors.find(path);
    const file = new OpenFile(path, external ?? this.create(path), external !== undefined);
    this.firstFlags = 0;
    this.onOpen(path);
    return file;
  }

  private create(path: string): number {
    const { flags, permissions } = this.opening;
    const open = (): number =>
      patiently(`open ${path}`, () =>
        fs.openSync(path, APPEND | flags | this.firstFlags, permissions),
      );
    try {
      return open();
    } catch (error) {
      // Only now, as a program may be allowed its file and not the folder.
      if (codeOf(error) !== 'ENOENT') throw error;
      fs.mkdirSync(dirname(path), { recursive: true });
      return open();
    }
  }
}

/** A descriptor that whole records are appended to. */
export class OpenFile {
  /** As it was when it was opened. */
  readonly stats: fs.BigIntStats;

  /** @param isExternal The descriptor is the program's, as stdout is, and stays open. */
  constructor(
    readonly path: string,
    readonly fd: number,
    readonly isExternal: boolean,
  ) {
    this.stats = fs.fstatSync(fd, { bigint: true });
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

  /** Writes the batch's unwritten records before index `until`. */
  append(batch: Batch, until: number): void {
    const { buffer, torn } = batch;
    const { bytes } = buffer;
    const end = batch.offsetOf(until);
    let at = batch.offsetOf(batch.written);
    if (torn && isSameFile(torn.file, this.stats)) at += torn.bytes;
    batch.torn = undefined;
    try {
      while (at < end) at += this.writeSome(bytes, at, end);
      batch.written = until;
    } catch (error) {
      while (batch.offsetOf(batch.written + 1) <= at) batch.written++;
      const fragment = bytes.subarray(batch.offsetOf(batch.written), at);
      if (fragment.length > 0 && !this.takeBack(fragment)) {
        batch.torn = { file: this.stats, bytes: fragment.length };
      }
      throw error;
    }
  }

  /** Sets the time of last change. */
  stamp(time: number): void {
    try {
      // The permission model allows it by path only.
      setTime(permission ? this.path : this.fd, time);
    } catch {
      // Only a file's owner may. The system's own time is near enough.
    }
  }

  close(): void {
    try {
      if (!this.isExternal) fs.closeSync(this.fd);
    } catch {
      // The descriptor is gone either way.
    }
  }

  private writeSome(bytes: Buffer, start: number, end: number): number {
    try {
      return fs.writeSync(this.fd, bytes, start, end - start);
    } catch (error) {
      if (isBusy(error)) {
        return patiently(`write ${this.path}`, () =>
          fs.writeSync(this.fd, bytes, start, end - start),
        );
      }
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
