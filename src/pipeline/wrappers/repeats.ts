import { MESSAGE } from 'triple-beam';
import { stripAnsi } from '../../ansi/strip';
import { render } from '../../formats/layout';
import { Rendering, renderings } from '../../interop/info/notes';
import type { Call } from '../../record/call';
import { recordOf } from '../../record/read';
import type { Info } from '../../record/record';

function isJsonObject(text: string): boolean {
  try {
    return text.startsWith('{') && Object.keys(JSON.parse(text) as object).length > 0;
  } catch {
    return false;
  }
}

/** JSON stays JSON. In other text the count ends the first line, since the rest may be a stack. */
function withCount(text: string, count: number): string {
  return isJsonObject(text)
    ? text.replace(/\}(?=\s*$)/, `,"repeats":${count}}`)
    : text.replace(/$/m, ` repeats=${count}`);
}

/** Adds a throttle's count to the text of its record, if the format has not printed that field. */
export function showRepeats(info: Info, call: Call, count: number): void {
  const text = info[MESSAGE];
  if (typeof text !== 'string' || new RegExp(`\\brepeats\\W+${count}\\b`).test(stripAnsi(text)))
    return;
  const shown = (info[MESSAGE] = withCount(text, count));
  const rendering = renderings.get(info);
  if (rendering?.text !== text) return;
  const colored = render(rendering, recordOf(call), 3);
  renderings.set(info, new Rendering(shown, withCount(colored, count)));
}
