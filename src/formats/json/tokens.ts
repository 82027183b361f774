import { type LineBuffer, chunkOf } from '../line-buffer';

export const [TRUE, FALSE, NULL] = ['true', 'false', 'null'].map(chunkOf);

export const COMMA = 0x2c;
export const COLON = 0x3a;
export const CLOSE_BRACE = 0x7d;
const [OPEN_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = [0x7b, 0x5b, 0x5d];

/** Puts brackets around the members from `start` on. Each begins with a comma, and the first one's becomes the bracket. */
export function enclose(out: LineBuffer, start: number, isList: boolean): void {
  if (out.length === start) out.byte(COMMA);
  out.bytes[start] = isList ? OPEN_BRACKET : OPEN_BRACE;
  out.byte(isList ? CLOSE_BRACKET : CLOSE_BRACE);
}
