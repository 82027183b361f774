import fs from 'node:fs';
import { codeOf } from '../process/report';

/** From Linux's /proc. It throws elsewhere, and for a thread that is gone or hidden. */
export function readThread(id: number): { isZombie: boolean; born: string } {
  const stat = fs.readFileSync(`/proc/${id}/stat`, 'latin1');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { isZombie: 'ZX'.includes(fields[0]), born: fields[19] };
}

/**
 * Whether a process or a thread of this machine still runs. Only `born`, from `readThread`, can
 * show that it does: without it, a newer process may have the same id.
 */
export function livenessOf(id: number, born?: string): 'alive' | 'dead' | 'unknown' {
  try {
    const thread = born ? readThread(id) : undefined;
    // A zombie still has its number, and its parent may be the one that asks.
    if (thread) return thread.born === born && !thread.isZombie ? 'alive' : 'dead';
  } catch {
    // It is gone, or hidden from this user. The signal tells which.
  }
  try {
    process.kill(id, 0);
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return 'dead';
  }
  return 'unknown';
}
