import fs from 'node:fs';
import { hostname } from 'node:os';
import { lacksDescriptors } from '../../process/report';
import { livenessOf, readThread } from '../liveness';
import { shortHash } from '../short-hash';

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
  const liveness = livenessOf(id, born);
  return liveness === 'dead' && !born && process.platform === 'linux' ? 'missing' : liveness;
}
