import { asExpected } from '../process/report';
import { printToStderr } from '../process/stderr';
import type { Destination } from './destination';

const reporting = new WeakSet<Destination>();

/** Prints text as it is, past the listeners and with no quiet period. */
export function tellStderr(owner: Destination, text: string): void {
  printToStderr(`huelog: ${owner.name}: ${text}`);
}

/** Tells the `error` listeners of a loss that is on stderr already. */
export function tellListeners(owner: Destination, problem: Error): void {
  // A listener may log the report, which at exit is lost at once, and so on without end.
  if (reporting.has(owner)) return;
  reporting.add(owner);
  owner.report(asExpected(problem));
  reporting.delete(owner);
}

/** For a transport's last report, when a listener may be too late to pass it on. */
export function reportBoth(owner: Destination, problem: Error): void {
  tellStderr(owner, `${problem.message}\n`);
  tellListeners(owner, problem);
}
