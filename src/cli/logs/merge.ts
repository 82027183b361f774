import { LineBuffer } from '../../formats/line-buffer';
import type { Lines } from '../../input/lines';
import { BATCH_CAPACITY } from '../lines';
import { print } from '../output';
import type { Block, Feed } from './feed';

/** A feed's batch, and how much of it has been printed. */
interface Cursor {
  feed: Feed;
  batches: AsyncGenerator<Block[], void>;
  blocks: Block[];
  next: number;
}

/** Takes the next batch, and returns whether there was one. */
async function refill(cursor: Cursor): Promise<boolean> {
  const { value } = await cursor.batches.next();
  [cursor.blocks, cursor.next] = [value ?? [], 0];
  return value !== undefined;
}

const timeOf = ({ blocks, next }: Cursor): number => blocks[next].time;

/**
 * Prints the logs interleaved by time, holding one batch of each. Each log keeps its own order. At
 * equal times the first log goes first, which also keeps a record's lines together across batches.
 */
export async function printMerged(logs: [Feed, Lines][], isLast: boolean): Promise<void> {
  const out = new LineBuffer(BATCH_CAPACITY);
  const cursors: Cursor[] = [];
  for (const [feed, lines] of logs) {
    const cursor: Cursor = { feed, batches: feed.batches(lines, isLast), blocks: [], next: 0 };
    if (await refill(cursor)) cursors.push(cursor);
  }
  while (cursors.length > 0) {
    const cursor = cursors.reduce((first, other) =>
      timeOf(other) < timeOf(first) ? other : first,
    );
    const { start, end } = cursor.blocks[cursor.next++];
    out.append(cursor.feed.out.bytes.subarray(start, end));
    if (cursor.next < cursor.blocks.length) continue;
    await print(out.bytes.subarray(0, out.length));
    out.clear();
    if (!(await refill(cursor))) cursors.splice(cursors.indexOf(cursor), 1);
  }
}
