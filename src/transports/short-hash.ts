import { createHash } from 'node:crypto';

/** The start of a text's SHA-256. */
export function shortHash(
  text: string,
  length: number,
  encoding: 'hex' | 'base64url' = 'hex',
): string {
  return createHash('sha256').update(text).digest(encoding).slice(0, length);
}
