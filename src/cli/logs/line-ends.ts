import type { Dialect } from './dialects';
import { behindPrefix } from './frames';
import { readLineEntry } from './line-entry';
import { parseObject } from './parse-json';
import { readTextEntry } from './text-entry';

const LINES_TRIED = 20;

/**
 * Whether CR alone ends the lines of a log that begins with `text`. A progress bar has CRs and no
 * LF too, so there must be a record, or some JSON, before one of them.
 */
export function endsLinesWithCr(text: string, dialects: Dialect[]): boolean {
  if (text.includes('\n') || !/\r[^\r]/.test(text)) return false;
  return text
    .split('\r', LINES_TRIED)
    .slice(0, -1)
    .map((line) => behindPrefix(line)?.text ?? line)
    .some((line) => parseObject(line) ?? readTextEntry(line) ?? readLineEntry(line, dialects));
}
