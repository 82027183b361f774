import type { Verbatim } from './verbatim';

const CSI_START = '(?:\\x1b\\[|\\x9b)[0-?]*[ -/]*';
// OSC, DCS, SOS, PM and APC. A body ends at the next introducer, which keeps matching linear, and
// at a line's end, so that a sequence that is never closed cannot swallow the lines after it.
const STRING_START =
  '(?:\\x1b[\\]PX^_]|[\\x90\\x98\\x9d-\\x9f])[^\\x07\\n\\x1b\\x90\\x98\\x9b-\\x9f]*';
const ESCAPE_START = '\\x1b[ -/]*';

const INTRODUCER = /[\x1b\x90\x98\x9b-\x9f]/;
const SEQUENCE = new RegExp(
  `${CSI_START}[@-~]?|${STRING_START}(?:\\x07|\\x1b\\\\|\\x9c)|${ESCAPE_START}[0-~]?|${INTRODUCER.source}`,
  'g',
);
const UNFINISHED = new RegExp(`(?:${CSI_START}|${STRING_START}\\x1b?|${ESCAPE_START})$`);

/**
 * Removes escape sequences: colours, cursor movements, titles, links and the rest. The result never
 * holds an ESC character.
 */
export function stripAnsi(text: string | Verbatim): string {
  const plain = String(text);
  return INTRODUCER.test(plain) ? plain.replace(SEQUENCE, '') : plain;
}

/** Where a sequence starts that the end of `text` cuts short, or the text's length if none does. */
export function unfinishedAt(text: string): number {
  return UNFINISHED.exec(text)?.index ?? text.length;
}
