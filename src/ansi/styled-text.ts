import { type Codes, RESET, type Slot, sequenceOf } from './codes';
import { codesAfter, nestIn } from './sgr';

/** A style that is in force from its `open` to its `close`. */
export interface Span {
  readonly codes: Readonly<Codes>;
  closed: boolean;
}

/**
 * Builds a string from text and spans of style, which may close in any order. Each step takes
 * constant time on average, however deeply the spans nest.
 */
export class StyledText {
  private output = '';
  /** The text since the last change of style. */
  private run = '';
  private openSpans = 0;
  /** For each slot, the spans that set it, innermost last. Closed ones go when they surface. */
  private readonly stacks = new Map<Slot, Span[]>();
  /** What the text's own sequences have switched on outside any span. */
  private readonly outside: Codes = {};

  add(text: string): void {
    this.run += text;
  }

  open(codes: Readonly<Codes>): Span {
    this.endRun();
    const span = { codes, closed: false };
    for (const slot of Object.keys(codes) as Slot[]) {
      const stack = this.stacks.get(slot);
      if (stack) stack.push(span);
      else this.stacks.set(slot, [span]);
    }
    this.openSpans++;
    const switchesOff = Object.values(codes).includes('');
    this.output += switchesOff ? RESET + sequenceOf(this.current()) : sequenceOf(codes);
    return span;
  }

  close(span: Span): void {
    this.endRun();
    span.closed = true;
    this.openSpans--;
    this.output += RESET + sequenceOf(this.current());
  }

  /** The string, with every span closed. */
  finish(): string {
    this.endRun();
    return this.openSpans > 0 ? this.output + RESET + sequenceOf(this.outside) : this.output;
  }

  private endRun(): void {
    const { run } = this;
    this.run = '';
    if (!run.includes('\x1b')) {
      this.output += run;
    } else if (this.openSpans > 0) {
      this.output += nestIn(run, this.current());
    } else {
      this.output += run;
      Object.assign(this.outside, codesAfter(run));
    }
  }

  private current(): Codes {
    const codes = { ...this.outside };
    for (const [slot, stack] of this.stacks) {
      while (stack.at(-1)?.closed) stack.pop();
      if (stack.length > 0) codes[slot] = stack[stack.length - 1].codes[slot];
    }
    return codes;
  }
}
