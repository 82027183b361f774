import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeOf } from '../../process/report';
import { sleep } from '../../process/sleep';

const hasCode =
  (...codes: string[]) =>
  (error: unknown): boolean =>
    codes.includes(codeOf(error) ?? '');

/** On Windows, a file that is being deleted gives EPERM, and one that a scanner has open EBUSY. */
export const isBusy = hasCode('EPERM', 'EBUSY');
export const isDiskFull = hasCode('ENOSPC', 'EDQUOT');
/** Refused by the system, or by Node's permission model. */
export const isDenied = hasCode('EACCES', 'ERR_ACCESS_DENIED');

/** How long a busy file is waited for: less than others wait for the lock that is held meanwhile. */
export const BUSY_MS = 500;

/** The tasks that were repeated in vain. They get one try at a time until they have worked. */
const stayedBusy = new Set<string>();

/** Does `work`, and repeats it for a while if its file is busy. `task` names the two. */
export function patiently<T>(task: string, work: () => T): T {
  for (let waited = 0, pause = 1; ; waited += pause, pause = Math.min(pause * 2, 32)) {
    try {
      const result = work();
      if (stayedBusy.size > 0) stayedBusy.delete(task);
      return result;
    } catch (error) {
      if (!isBusy(error) || stayedBusy.has(task)) throw error;
      if (waited >= BUSY_MS) stayedBusy.add(task);
      else sleep(pause);
    }
  }
}

/** Does work whose failure needs no report. Returns whether it was done. */
export function attempt(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** Node's permission model, if it is on. */
export const permission = (
  process as { permission?: { has(scope: string, path: string): boolean } }
).permission;

/** A leading dot keeps our own files out of patterns such as `app.log*`. */
export const hiddenPathFor = (file: string): string => join(dirname(file), `.${basename(file)}`);

/** In bigints, because a double cannot tell all inode numbers apart. */
export function statOf(path: string): fs.BigIntStats | undefined {
  return patiently(`stat ${path}`, () =>
    fs.statSync(path, { bigint: true, throwIfNoEntry: false }),
  );
}

export function isSameFile(one: fs.BigIntStats, other: fs.BigIntStats | undefined): boolean {
  return one.ino === other?.ino && one.dev === other.dev;
}

/** Deletes a file that may be gone already. */
export function remove(path: string): void {
  try {
    patiently(`remove ${path}`, () => fs.unlinkSync(path));
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
}

export function rename(from: string, to: string): void {
  patiently(`rename ${from}`, () => fs.renameSync(from, to));
}

/** Sets a file's time of last change. */
export function setTime(file: string | number, time: number): void {
  // Mid-millisecond, so that no rounding on the way makes it the one before.
  const seconds = (time + 0.5) / 1000;
  if (typeof file === 'number') fs.futimesSync(file, seconds, seconds);
  else fs.utimesSync(file, seconds, seconds);
}

/** Up to the last `count` bytes of a file, and its size. */
export function readEnd(path: string, count: number): { bytes: Buffer; size: number } {
  const fd = patiently(`read ${path}`, () => fs.openSync(path, 'r'));
  try {
    const { size } = fs.fstatSync(fd);
    const bytes = Buffer.alloc(Math.min(size, count));
    fs.readSync(fd, bytes, 0, bytes.length, size - bytes.length);
    return { bytes, size };
  } finally {
    fs.closeSync(fd);
  }
}

/** Makes a missing folder ahead of its file. A failure is told when that is opened. */
export function tryMakingFolder(folder: string): void {
  attempt(() => fs.mkdirSync(folder, { recursive: true }));
}
