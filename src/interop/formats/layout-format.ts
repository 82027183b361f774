import type { Format } from 'logform';
import { MESSAGE } from 'triple-beam';
import { type ColorDepth, type ColorOption, colorDepth } from '../../ansi/depth';
import { degrade } from '../../ansi/sgr';
import { type Layout, render } from '../../formats/layout';
import type { Info, LogRecord } from '../../record/record';
import { TOO_LARGE } from '../../values/limits';
import { Rendering, renderings } from '../info/notes';
import { currentOrigin } from '../info/origin';
import { recordOfInfo } from '../info/read';
import { markStock } from './whose';

/** How a layout colours its text for a transport that is not huelog's. */
export interface ForeignColor {
  color?: ColorOption;
  stream?: object;
}

/** A built-in layout as a logform format. Built-in transports take its `layout` and skip `transform`. */
export class LayoutFormat implements Format {
  options = {};

  constructor(
    readonly layout: Layout,
    private readonly foreign: ForeignColor = {},
  ) {
    markStock(this);
  }

  transform = (info: Info): Info => this.fill(info, recordOfInfo(info, currentOrigin()));

  /** Puts the text for `record` into `info`. */
  fill(info: Info, record: LogRecord): Info {
    const { layout } = this;
    const colored = render(layout, record, 3);
    const text = degrade(colored, this.foreignDepth(record));
    // Colours count towards the size limit, so a line that it may have cut is laid out again.
    const again = colored.includes(TOO_LARGE) ? { layout, record } : undefined;
    info[MESSAGE] = text;
    renderings.set(info, new Rendering(text, colored, again));
    return info;
  }

  /** In a huelog logger nothing is known of a foreign transport's destination, so it gets plain text. */
  private foreignDepth({ call }: LogRecord): ColorDepth {
    const { color = 'auto', stream } = this.foreign;
    return color === 'auto' && !stream && call ? 0 : colorDepth(stream ?? process.stdout, color);
  }
}
