import type { ColorDepth } from '../../ansi/depth';
import { degrade } from '../../ansi/sgr';
import type { Layout } from '../../formats/layout';
import type { LineBuffer } from '../../formats/line-buffer';
import type { Info, LogRecord } from '../../record/record';
import type { Origin } from './origin';

// What one format knows that a later step needs. logform passes on nothing but the info, which must
// look as winston's does, so these are kept beside it.

/** The `text` that a built-in layout left in an info. It writes the same line at any depth of colour. */
export class Rendering implements Layout {
  constructor(
    readonly text: string,
    private readonly colored: string,
    private readonly again?: { layout: Layout; record: LogRecord },
  ) {}

  write(out: LineBuffer, _record: LogRecord, depth: ColorDepth): void {
    if (this.again) this.again.layout.write(out, this.again.record, depth);
    else out.text(degrade(this.colored, depth));
  }
}

export const renderings = new WeakMap<Info, Rendering>();

/** The last line that a stock format has made without secrets. It need not be searched again. */
export const printed = { last: '' };

/** The origins of the infos that are on their way through a built-in transport's replaced `log`. */
export const origins = new WeakMap<Info, Origin>();
