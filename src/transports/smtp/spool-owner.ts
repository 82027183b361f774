// A spool file's name says which process is sending it. Taking one over is a rename, which only one
// of several processes can win.
import { hostname } from 'node:os';
import { livenessOf } from '../liveness';
import { shortHash } from '../short-hash';

/** The owner of a file that a process has left for the next. */
export const NOBODY = 'free';

/** Owners touch their files this often. */
export const HEARTBEAT_MS = 60_000;
const LEASE_MS = 5 * HEARTBEAT_MS;
/** How far two threads of a process may disagree on when it started. */
const START_SLACK_MS = 100;

let hostHash: string | undefined;
const thisHost = (): string => (hostHash ??= shortHash(hostname(), 8));

// In a container, each run of a program has the same process id. Its start tells them apart.
const START = Math.abs(Math.round(Number(process.hrtime.bigint()) / 1e6 - process.uptime() * 1000));

export const thisProcess = (): string => `${thisHost()}-${process.pid}-${START}`;

/** Whether nobody is going to send a file of this owner, last touched at this time. */
export function isAbandoned(owner: string, touchedAt: number): boolean {
  // The lease is for what a process id cannot tell: another machine, or an id that was reused.
  if (owner === NOBODY || Date.now() - touchedAt > LEASE_MS) return true;
  const [host, pid, start] = owner.split('-');
  if (host !== thisHost()) return false;
  if (Number(pid) !== process.pid) return livenessOf(Number(pid)) === 'dead';
  return Math.abs(Number(start) - START) > START_SLACK_MS;
}
