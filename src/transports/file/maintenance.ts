import { failure } from '../../process/report';

/** Work that writing can go on without. A failure is reported once, until that kind has succeeded. */
export class Maintenance {
  private readonly failing = new Set<string>();

  constructor(
    private readonly path: string,
    private readonly report: (error: Error) => void,
  ) {}

  /** Returns whether the work was done. `verb` is its kind, as in "cannot rotate". */
  run(verb: string, work: () => void): boolean {
    try {
      work();
      this.note(verb, undefined);
      return true;
    } catch (error) {
      this.note(verb, error);
      return false;
    }
  }

  note(verb: string, error: unknown): void {
    if (error === undefined) {
      this.failing.delete(verb);
    } else if (!this.failing.has(verb)) {
      this.failing.add(verb);
      this.report(failure(`cannot ${verb} ${this.path}`, error));
    }
  }
}
