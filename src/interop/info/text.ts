import { MESSAGE } from 'triple-beam';
import type { ColorDepth } from '../../ansi/depth';
import { stripAnsi } from '../../ansi/strip';
import type { Layout } from '../../formats/layout';
import type { LineBuffer } from '../../formats/line-buffer';
import { templateLayout } from '../../formats/template';
import { safeText } from '../../formats/text/escape';
import type { Info, LogRecord } from '../../record/record';
import type { Bounds } from '../../values/secrets/secrets';
import { printed, renderings } from './notes';
import { DEFAULT_BOUNDS, type Origin } from './origin';

/** A colour sequence as JSON or `util.inspect` spells it, or an escaped backslash that could hide one. */
const SPELLED_COLOR = /\\\\|\\(?:u001b|x1B)\[[\d;]{0,64}m/g;
/** Far quicker to look for, as a stack in JSON is full of backslashes. */
const SPELLED_ESCAPE = /\\(?:u001b|x1B)/;

export function withoutSpelledColors(text: string): string {
  if (!text.includes('\\') || !SPELLED_ESCAPE.test(text)) return text;
  return text.replace(SPELLED_COLOR, (match) => (match.length === 2 ? match : ''));
}

/** Whether the bytes from `start` on are all printable ASCII. */
function isPrintable(out: LineBuffer, start: number): boolean {
  const { length } = out;
  out.reserve(4);
  const { words } = out;
  // Spaces fill up the last word.
  words.setInt32(length, 0x20202020);
  let found = 0;
  for (let at = start; at < length; at += 4) {
    const word = words.getInt32(at, true);
    // A byte's top bit gets set if it is above "~" or below the space.
    found |= (word + 0x01010101) | (word - 0x20202020) | word;
  }
  return (found & 0x80808080) === 0;
}

/** The text of a user's format. It keeps its newlines; colours follow the destination. */
class Preformatted implements Layout {
  constructor(private readonly text: string) {}

  write(out: LineBuffer, _record: LogRecord, depth: ColorDepth): void {
    const text = depth === 0 ? withoutSpelledColors(this.text) : this.text;
    // Most lines need nothing done, and their bytes tell that faster than a pattern does.
    const start = out.length;
    out.text(text);
    if (isPrintable(out, start)) return;
    out.length = start;
    out.text(safeText(text, { depth, active: '', indent: undefined }));
  }
}

/** Markup is for terminals, and nothing is known of where a third-party transport writes. */
export function stripColors(info: Info): void {
  if (typeof info.message === 'string') info.message = stripAnsi(info.message);
  const text = info[MESSAGE];
  if (typeof text === 'string') info[MESSAGE] = stripAnsi(withoutSpelledColors(text));
}

/** The text of a format without the secrets in it. The program's own formats have seen the true values. */
export function searchedLine(text: string, { secrets }: Bounds): string {
  return text === printed.last ? text : secrets.text(text, Infinity);
}

let fallback: Layout | undefined;

/** The layout that gives what the formats left in an info, or the default line if they left no text. */
export function layoutOfInfo(info: Info, origin?: Origin): Layout {
  const text = info[MESSAGE];
  // With no text, winston prints "undefined". A format of the program's may count on that to hide a record.
  if (text === undefined && (origin?.rules.showsMore ?? true))
    return (fallback ??= templateLayout({}));
  const rendering = renderings.get(info);
  return rendering && rendering.text === text
    ? rendering
    : new Preformatted(searchedLine(String(text), origin?.call ?? DEFAULT_BOUNDS));
}
