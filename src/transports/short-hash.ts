/** The start of a text's SHA-256. */
export function shortHash(
  text: string,
  length: number,
  encoding: 'hex' | 'base64url' = 'hex',
): string {
  // Node's own module needs no file. It is slow to load, and most programs hash nothing.
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha256').update(text).digest(encoding).slice(0, length);
}
