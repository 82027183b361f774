import fs from 'node:fs';
import { hostname } from 'node:os';
import { lacksDescriptors } from '../../process/descriptors';
import { codeOf } from '../../process/report';
import { shortHash } from '../node-crypto';

/** A thread, told apart from every other that has had or will have its number. */
interface Identity {
  /** Where its number means something: one boot of one machine, and one pid namespace. */
  scope: string;
  /** The thread's id on Linux, and the process's elsewhere. */
  id: number;
  /** When it started, where the system tells. */
  born: string;
}

let own: Identity | undefined;
// A bundle may hold two copies of this module in one thread.
let serial = Math.floor(Math.random() * 2 ** 32);

const digest = (text: string): string => shortHash(text, 12);

function readThread(id: number): { state: string; born: string } {
  const stat = fs.readFileSync(`/proc/${id}/stat`, 'latin1');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { state: fields[0], born: fields[19] };
}

function identify(): Identity {
  if (own) return own;
  let isFinal = true;
  try {
    const [pid, , id] = fs.readlinkSync('/proc/thread-self').split('/').map(Number);
    if (pid === process.pid) {
      const boot = fs.readFileSync('/proc/sys/kernel/random/boot_id', 'latin1');
      const scope = digest(boot + fs.readlinkSync('/proc/self/ns/pid'));
      return (own = { scope, id, born: readThread(id).born });
    }
  } catch (error) {
    // Otherwise it is not Linux, or /proc is missing or forbidden.
    isFinal = !lacksDescriptors(error);
  }
  const rough = { scope: digest(hostname()), id: process.pid, born: '' };
  if (isFinal) own = rough;
  return rough;
}

/** Text that names this thread, and is new each time. It is safe in a file name. */
export function newToken(): string {
  const { id, born, scope } = identify();
  return `${id}-${born}-${scope}-${(serial++).toString(36)}`;
}

/**
 * Whether the thread that made `token` still runs. Another container's or machine's is unknown.
 * Without /proc, Linux can only say `missing`: containers that share a host name share no pids.
 */
export function fateOf(token: string): 'alive' | 'dead' | 'missing' | 'unknown' {
  const [digits, born, scope] = token.split('-');
  const id = Number(digits);
  if (scope !== identify().scope || !(id > 0)) return 'unknown';
  try {
    const thread = readThread(id);
    // A zombie still has its number, and its parent may be the one that waits here.
    if (born) return thread.born === born && !'ZX'.includes(thread.state) ? 'alive' : 'dead';
  } catch {
    // It is gone, or hidden from this user. The signal tells which.
  }
  try {
    process.kill(id, 0);
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return born || process.platform !== 'linux' ? 'dead' : 'missing';
  }
  return 'unknown';
}
