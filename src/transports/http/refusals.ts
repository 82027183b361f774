import { type LossKind, loss } from '../../process/report';
import { Tally } from '../../process/tally';
import { lines } from '../network/queued-destination';

export interface Refusal {
  /** How many lines are lost. With none, it is a server's warning. */
  readonly refused: number;
  /** Absent if all went well. */
  readonly problem?: string;
  readonly status?: number;
  readonly cause?: unknown;
}

const REFUSED: LossKind = ({ count, subject }) => `dropped ${lines(count)}, as ${subject}`;

/**
 * Reports the first of a run of refusals at once, and adds the others up. A listener that logs each
 * report would otherwise make another line to refuse, without end.
 */
export class Refusals {
  private last: Refusal = { refused: 0 };
  private readonly repeats = new Tally((count) => this.tell(count));

  constructor(private readonly report: (problem: Error) => void) {}

  add(refusal: Refusal): void {
    const { refused, problem, status } = refusal;
    const isRepeat = problem && this.last.problem && status === this.last.status;
    if (isRepeat && refused === 0) return;
    if (!isRepeat) this.settle();
    this.last = refusal;
    if (isRepeat) this.repeats.add(refused);
    else if (problem) this.tell(refused);
  }

  /** Reports now what it has added up. */
  settle(): void {
    this.repeats.settle();
  }

  private tell(count: number): void {
    const { problem: subject, status, cause } = this.last;
    const error = count > 0 ? loss(REFUSED, count, { subject, cause }) : new Error(subject);
    this.report(status ? Object.assign(error, { status }) : error);
  }
}
