import { quote } from '../validation/suggest';

/** Tags that do not balance, as strict parsing reports them. */
export class MarkupError extends SyntaxError {
  /** The tag as it was written, such as `</b>`. */
  readonly tag: string;
  /** The index of the tag's first character, counted over all the arguments. */
  readonly position: number;

  constructor(tag: string, position: number, problem: string) {
    super(`${quote(tag)} at position ${position} ${problem}`);
    this.tag = tag;
    this.position = position;
  }

  static {
    this.prototype.name = 'MarkupError';
  }
}
