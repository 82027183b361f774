import type { LineBuffer } from '../line-buffer';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Up to this length, one pass in JavaScript beats a scan and a call to the native encoder. */
const LOOP_LENGTH = 64;

const NEEDS_ESCAPE = /["\\\x00-\x1f\x80-\x9f\ud800-\udfff]/;
// JSON.stringify leaves these raw, but a terminal takes them for escape sequences.
const C1_CONTROLS = /[\x80-\x9f]/g;

function appendNatively(out: LineBuffer, text: string): void {
  if (NEEDS_ESCAPE.test(text)) {
    out.text(
      JSON.stringify(text).replace(
        C1_CONTROLS,
        (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
      ),
    );
  } else {
    out.byte(QUOTE);
    out.text(text);
    out.byte(QUOTE);
  }
}

/** Appends a string in quotes, as JSON has it. */
export function appendString(out: LineBuffer, text: string): void {
  const count = text.length;
  if (count > LOOP_LENGTH) return appendNatively(out, text);
  const bytes = out.reserve(count * 3 + 2);
  let at = out.length;
  bytes[at++] = QUOTE;
  for (let index = 0; index < count; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x80 && code >= 0x20) {
      if (code === QUOTE || code === BACKSLASH) bytes[at++] = BACKSLASH;
      bytes[at++] = code;
    } else if (code < 0xa0 || (code >= 0xd800 && code <= 0xdfff)) {
      return appendNatively(out, text);
    } else {
      if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
      } else {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      }
      bytes[at++] = 0x80 | (code & 0x3f);
    }
  }
  bytes[at++] = QUOTE;
  out.length = at;
}
