import { clearImmediate, setImmediate } from 'node:timers';
import type * as V8 from 'node:v8';
import type * as Threads from 'node:worker_threads';
import { nodeFlag } from './node-flags';

/** The share of the heap that all queues together may fill. */
const SHARE = 1 / 2;
/**
 * A queue may hold this many times what is still free of that share. So one alone gets three
 * quarters of it, several get equal parts, and there is always some left for another.
 */
const GREED = 3;

/** The heap is measured once for this many records. */
const MEASURE_EVERY = 16;
/**
 * The share in use, garbage included, at which the heap is filling up. It is higher for a queue
 * whose transport has had no turn of the event loop yet, and so may well be healthy.
 */
const FILLING = { behind: 0.6, inBurst: 0.85 };
/** A queue is blamed for that only if, while it held records, the heap grew by this share more than was estimated. */
const UNEXPLAINED = 0.2;

// Node's own modules, which need no file. Most programs never have a record wait.
const v8 = (): typeof V8 => require('node:v8') as never;
const threads = (): typeof Threads => require('node:worker_threads') as never;

let limit: number | undefined;
/** What all queues hold. */
let total = 0;

/** The room for objects that last. V8's own figure includes that for new ones, which can be larger. */
export function heapLimit(): number {
  if (limit) return limit;
  const megabytes =
    Number(nodeFlag('max-old-space-size')) || threads().resourceLimits.maxOldGenerationSizeMb;
  const { heap_size_limit: whole } = v8().getHeapStatistics();
  return (limit = Math.min(whole, (megabytes || Infinity) * 2 ** 20));
}

function heapUsed(): number {
  const spaces = v8().getHeapSpaceStatistics();
  return spaces.reduce(
    (sum, space) => sum + (space.space_name.startsWith('new_') ? 0 : space.space_used_size),
    0,
  );
}

/** One queue's part of the budget that all share: the bytes that it holds, and whether that is too much. */
export class Allowance {
  /** The objects whose size is in the count already, since many records may share one. */
  counted = new WeakSet<object>();
  private bytes = 0;
  /** How many records were added since the queue was empty. */
  private added = 0;
  private turn: NodeJS.Immediate | undefined;
  private isBehind = false;
  /** The least that was in use outside the queues, since this one was empty. */
  private leastOutside = Infinity;
  /** A tighter bound, from when it had to shrink until it is empty. */
  private ceiling = Infinity;

  /** @param sizes Whether the sizes that it is given may be far too low, as those of objects can be. */
  constructor(private readonly sizes: 'estimated' | 'exact' = 'estimated') {}

  get isExceeded(): boolean {
    const { bytes } = this;
    return bytes > 0 && bytes > Math.min(this.ceiling, GREED * (heapLimit() * SHARE - total));
  }

  add(size: number): void {
    if (size === 0) return;
    this.bytes += size;
    total += size;
    if (this.sizes === 'estimated' && ++this.added % MEASURE_EVERY === 0) this.measure();
  }

  remove(size: number): void {
    this.bytes -= size;
    total -= size;
    if (this.bytes > 0 || this.added === 0) return;
    this.counted = new WeakSet();
    this.added = 0;
    clearImmediate(this.turn);
    [this.turn, this.isBehind] = [undefined, false];
    this.leastOutside = this.ceiling = Infinity;
  }

  /** Says how much the queue holds now, for one that keeps its own count. */
  resize(size: number): void {
    if (size > this.bytes) this.add(size - this.bytes);
    else this.remove(this.bytes - size);
  }

  clear(): void {
    this.remove(this.bytes);
  }

  /**
   * An estimate cannot see all that a record keeps alive, such as the long string that a short one
   * was cut from. So a queue also shrinks if the heap fills up while it holds records.
   */
  private measure(): void {
    this.turn ??= setImmediate(() => (this.isBehind = true)).unref();
    const used = heapUsed();
    const outside = used - total;
    this.leastOutside = Math.min(this.leastOutside, outside);
    if (used < heapLimit() * (this.isBehind ? FILLING.behind : FILLING.inBurst)) return;
    if (outside - this.leastOutside < heapLimit() * UNEXPLAINED) return;
    this.ceiling = this.bytes / 2;
    this.leastOutside = outside;
  }
}

const allowances = new WeakMap<object, Allowance>();
const collected = new FinalizationRegistry<Allowance>((allowance) => allowance.clear());

/** For a list of records that may never be emptied. Its part is free again once it has left memory. */
export function allowanceOf(list: object): Allowance {
  let allowance = allowances.get(list);
  if (allowance) return allowance;
  allowances.set(list, (allowance = new Allowance()));
  collected.register(list, allowance);
  return allowance;
}
