import fs from 'node:fs';
import { attempt, patiently, permission } from './system';

const { O_CREAT, O_EXCL, O_WRONLY } = fs.constants;
const [OWNER, GROUP, EVERYONE] = [0o700, 0o070, 0o777];
const OWNER_WRITES = 0o200;

/**
 * Opens a new file for writing, with the owner, group and permissions of `model`, whatever the umask.
 * At no moment can anyone read it who cannot read the model. Throws if the file exists.
 */
export function createLike(file: string, model: fs.BigIntStats | undefined, flags = 0): number {
  const mode = model ? (Number(model.mode) & EVERYONE) | OWNER_WRITES : undefined;
  const fd = patiently(`create ${file}`, () =>
    fs.openSync(file, O_WRONLY | O_CREAT | O_EXCL | flags, mode && mode & OWNER),
  );
  if (!model || !mode) return fd;
  // The permission model allows these by path only.
  const chown = (uid: number, gid: number): boolean =>
    attempt(() => (permission ? fs.lchownSync(file, uid, gid) : fs.fchownSync(fd, uid, gid)));
  const chmod = (bits: number): boolean =>
    attempt(() => (permission ? fs.chmodSync(file, bits) : fs.fchmodSync(fd, bits)));
  // Only root gives a file away, only a member sets its group, and some file systems have neither.
  const hasGroup = chown(Number(model.uid), Number(model.gid)) || chown(-1, Number(model.gid));
  // Another group gets only what everyone has.
  chmod(hasGroup ? mode : (mode & ~GROUP) | (mode & (mode << 3) & GROUP));
  return fd;
}
