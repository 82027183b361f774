import { type Unfinished, holdUntilExit, releaseAtExit } from '../../process/exit';
import type { Destination } from '../destination';
import { tellListeners, tellStderr } from '../report-both';
import { type Letter, bodyOf, countAlerts, indent, recipientsOf, weightOf } from './letter';
import type { Spool } from './spool';

/** Accounts for the letters that this run does not send: they stay in the spool, or are dropped. */
export class Unsent implements Unfinished {
  /** Dropped alerts that are on stderr, and that the listeners have not heard of. */
  private untold = 0;
  /**
   * After one loss the listeners hear of no more until mail works again, or the end. One that logs
   * each report would otherwise make another mail to lose, without end.
   */
  private isQuiet = false;

  constructor(
    private readonly owner: Destination,
    private readonly spool?: Spool,
  ) {}

  /** Leaves letters to the next start, or else to whoever reads stderr. */
  giveUp(letters: Letter[]): void {
    const left = letters.filter((letter) => this.spool?.leave(letter));
    this.drop(letters.filter((letter) => !left.includes(letter)));
    if (left.length === 0) return;
    const count = countAlerts(left.reduce((sum, letter) => sum + weightOf(letter), 0));
    tellStderr(
      this.owner,
      `${count} not mailed, kept in ${this.spool?.folder} for the next start.\n`,
    );
  }

  drop(letters: Letter[]): void {
    if (letters.length === 0) return;
    for (const letter of letters) {
      const count = weightOf(letter);
      this.owner.dropped += count;
      this.untold += count;
      const head = `${countAlerts(count)} not mailed to ${recipientsOf(letter).join(', ')}:`;
      tellStderr(this.owner, `${head}\n${indent(bodyOf(letter))}`);
    }
    if (this.isQuiet) return holdUntilExit(this);
    this.isQuiet = true;
    this.finishSync();
  }

  /** Says that a mail has gone out, or that the transport is closed. */
  catchUp(): void {
    this.isQuiet = false;
    this.finishSync();
  }

  finishSync(): void {
    const { untold } = this;
    if (untold === 0) return;
    this.untold = 0;
    releaseAtExit(this);
    const message = `${countAlerts(untold)} not mailed, and printed to stderr instead.`;
    tellListeners(this.owner, new Error(message));
  }
}
