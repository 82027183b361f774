import { asExpected } from '../../process/report';
import { printToStderr } from '../../process/stderr';
import type { Destination } from '../destination';

/** Tells of records that a transport has given up on. */
export class Losses {
  private isReporting = false;

  constructor(private readonly owner: Destination) {}

  /** For the last word at exit, when a listener may be too late to pass it on. */
  tellAll(message: string): void {
    this.tellStderr(`${message}\n`);
    this.tellListeners(message);
  }

  tellStderr(text: string): void {
    printToStderr(`huelog: ${this.owner.name}: ${text}`);
  }

  /** Tells the `error` listeners of a loss that is on stderr already. */
  tellListeners(message: string): void {
    // A listener may log the report, which at exit is lost at once, and so on without end.
    if (this.isReporting) return;
    this.isReporting = true;
    this.owner.report(asExpected(new Error(message)));
    this.isReporting = false;
  }
}
