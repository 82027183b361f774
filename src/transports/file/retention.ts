import type { Rotation } from './settings';
import { type Member, type Series, filesOf } from './series';
import { readEnd, remove, statOf } from './system';

/** Deletes the rotated files that are too many or too old, oldest first. Needs the lock. */
export function prune(series: Series, { keep, maxAge }: Rotation): void {
  for (const member of surplusOf(series, keep, maxAge)) discard(series, member);
}

/** Deletes the oldest file, if it is surplus after `due` more rotations. Returns whether it was. */
export function pruneAhead(series: Series, { keep, maxAge }: Rotation, due: number): boolean {
  const [oldest] = surplusOf(series, Math.max(keep - due, 0), maxAge);
  if (oldest) discard(series, oldest);
  return oldest !== undefined;
}

function discard(series: Series, member: Member): void {
  filesOf(member).forEach(remove);
  series.forget?.(member.path);
}

function surplusOf(series: Series, keep: number, maxAge: number): Member[] {
  const archives = keep === Infinity && maxAge === Infinity ? [] : series.archives();
  const count = Math.max(archives.length - keep, 0);
  return archives.slice(0, count + countExpired(archives.slice(count), maxAge));
}

/**
 * A wrong clock leaves wrong times, so the order decides too: no file expires before an older one,
 * and one from the future expires with the first that came after it.
 */
function countExpired(archives: Member[], maxAge: number): number {
  if (maxAge === Infinity) return 0;
  const now = Date.now();
  let count = 0;
  for (const [index, archive] of archives.entries()) {
    const changed = Math.max(...filesOf(archive).map((file) => Number(statOf(file)?.mtimeMs ?? 0)));
    if (changed < now - maxAge) count = index + 1;
    else if (changed <= now) break;
  }
  return count;
}

/** Deletes the originals that a killed process had compressed but not yet deleted. Needs the lock. */
export function removeCompressedOriginals(series: Series): void {
  for (const archive of series.archives()) if (hasOwnCopy(archive)) remove(archive.path);
}

/** Our copy has the original's time, and gzip ends with its size. Any other `.gz` is no copy. */
function hasOwnCopy({ path, plain, zipped }: Member): boolean {
  if (!plain || !zipped) return false;
  const [original, copy] = [statOf(path), statOf(`${path}.gz`)];
  if (!original || original.mtimeMs !== copy?.mtimeMs) return false;
  const { bytes } = readEnd(`${path}.gz`, 4);
  return bytes.length === 4 && bytes.readUInt32LE() === Number(original.size % 2n ** 32n);
}
