import type { LineBuffer } from '../line-buffer';

const [OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = Buffer.from('{}[]');

export const COMMA = 0x2c;

/** Puts brackets around the members from `start` on. Each begins with a comma, and the first one's becomes the bracket. */
export function enclose(out: LineBuffer, start: number, isList: boolean): void {
  if (out.length === start) out.byte(COMMA);
  out.bytes[start] = isList ? OPEN_BRACKET : OPEN_BRACE;
  out.byte(isList ? CLOSE_BRACKET : CLOSE_BRACE);
}
