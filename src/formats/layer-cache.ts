import type { Layer } from '../record/layer';
import { isCompound } from '../record/placeholders';
import type { Secrets } from '../values/secrets/secrets';
import type { Chunk, LineBuffer } from './line-buffer';

// A layer's bytes are reused while its values and the secrets to hide stay the same. `writer` stands for whatever else they
// depend on, such as the layout and its colours.

const MOST_BYTES = 2048;
/** A layer can outlive many configurations, and must not hold all their layouts. */
const MOST_WRITERS = 32;
/** With this much room left in a record, no layout would cut a layer that is kept. */
const AMPLE_ROOM = 8 * MOST_BYTES;

/** Appends the bytes that `keepLayer` has for a layer, if it has any. */
export function appendKept(
  out: LineBuffer,
  layer: Layer,
  writer: object,
  { reach }: Secrets,
  room: number,
): boolean {
  let kept = layer.encoded;
  while (kept !== undefined && (kept.writer !== writer || kept.reach !== reach)) kept = kept.next;
  if (kept === undefined || room < AMPLE_ROOM) return false;
  out.chunk(kept.chunk as Chunk);
  return true;
}

/**
 * Keeps what was appended from `start` on as the layer's bytes, unless it holds an object, whose
 * contents could change unseen. `room` is what the record had left at `start`.
 */
export function keepLayer(
  out: LineBuffer,
  start: number,
  layer: Layer,
  writer: object,
  { reach }: Secrets,
  room: number,
): void {
  if (room < AMPLE_ROOM || out.length - start > MOST_BYTES || layer.values.some(isCompound)) return;
  let count = 0;
  for (let kept = layer.encoded; kept; kept = kept.next) count++;
  const next = count < MOST_WRITERS ? layer.encoded : undefined;
  layer.encoded = { writer, reach, chunk: out.chunkFrom(start), next };
}
