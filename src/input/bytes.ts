import { Readable, pipeline } from 'node:stream';

export type Chunks = AsyncIterable<Buffer>;

/** Enough to tell gzip, a byte order mark, and UTF-16 without one. */
export const HEAD_LENGTH = 6;
export const CHUNK_SIZE = 64 * 1024;

/** The first bytes, and all the chunks again. It never waits beyond the end of the first line. */
export async function peek(chunks: Chunks): Promise<[head: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < HEAD_LENGTH && !head.includes('\n')) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): Chunks {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head.subarray(0, HEAD_LENGTH), all()];
}

export const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** The chunks, unpacked if they are gzip. The content decides, as a pipe has no name. */
export async function* unpacked(chunks: Chunks): Chunks {
  const [head, all] = await peek(chunks);
  if (!isGzip(head)) return yield* all;
  const { createGunzip } = require('node:zlib') as typeof import('node:zlib');
  const gunzip = createGunzip({ chunkSize: CHUNK_SIZE });
  try {
    yield* pipeline(Readable.from(all, { objectMode: false }), gunzip, () => {});
  } catch (error) {
    // A failed stream is not iterated to its end, but what came before the damage is good.
    const rest = gunzip.read() as Buffer | null;
    if (rest) yield rest;
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith('Z_') ? new Error(`the gzip data is damaged: ${message}`) : error;
  }
}
