import { identityOf } from '../../formats/identity';
import { isExiting } from '../../process/exit';
import { holdUntilSent, releaseSent } from '../../process/signals';
import type { Call } from '../../record/call';
import { keep } from '../../record/keep';
import { Layer } from '../../record/layer';
import { recordOf } from '../../record/read';
import { isPlain } from '../../values/kinds';
import { type Fields, freeKey } from '../../values/properties';
import { writeOrDefer } from '../nesting';
import type { Sink } from '../sink';

const MOST_RECORDS = 10_000;
const MOST_CHARACTERS = 2_000_000;

/** Writes a call past the wrappers, to where its logger's records go by now. */
type Write = (call: Call) => void;

/** The calls in one interval that differ only in their time. */
interface Interval {
  start: number;
  count: number;
  repeats?: Repeats;
}

/** Those that were counted and not written. The first stands for them all. */
interface Repeats {
  count: number;
  readonly sample: Call;
  readonly write: Write;
  readonly timer: NodeJS.Timeout;
}

const untold = new Set<Interval>();
const atExit = { finishSync: writeAllRepeats, drain: writeAllRepeats };

/** The same fields, with the key `repeats` free for the count. */
function withoutRepeats<T>(value: T): T | Fields {
  if (!isPlain(value) || !Object.hasOwn(value, 'repeats')) return value;
  const { repeats, ...others } = value;
  return { ...others, [freeKey(value, 'repeats')]: repeats };
}

/** The call as of now, with the field `repeats`. */
function withCount(sample: Call, repeats: number): Call {
  const layers = sample.layers.map((one) => new Layer(withoutRepeats(one.source), one.isDefault));
  const call = sample.with({
    args: sample.args.map(withoutRepeats),
    layers: [...layers, new Layer({ repeats })],
    time: Date.now(),
  });
  call.forFormats &&= withCount(call.forFormats, repeats);
  return call;
}

/** Within the wrapper it is this call's turn, so the count stands before the call that ends the interval. */
function writeRepeats(interval: Interval, hasTurn = false): void {
  if (!interval.repeats) return;
  const { count, sample, write, timer } = interval.repeats;
  interval.repeats = undefined;
  clearTimeout(timer);
  untold.delete(interval);
  if (untold.size === 0) {
    releaseSent(atExit);
    process.off('beforeExit', writeAllRepeats);
  }
  const writeCount = (call: Call): void => write(Object.assign(call, { repeats: count }));
  if (hasTurn) writeCount(withCount(sample, count));
  else writeOrDefer(withCount(sample, count), writeCount);
}

/** Writes every count now, before a flush, an exit, or the end of a transport. */
export function writeAllRepeats(): void {
  for (const interval of untold) writeRepeats(interval);
}

/** One `throttle` option. All the loggers that inherit it share its table. */
export class Throttle {
  private readonly table = new Map<string, Interval>();
  private characters = 0;

  constructor(
    private readonly first = 10,
    private readonly length = 1000,
  ) {}

  /** Counts a call. Returns whether it is to be written. */
  admits(call: Call, write: Write): boolean {
    const { time } = call;
    const interval = this.intervalOf(call);
    if (!this.isRunning(interval, time)) {
      writeRepeats(interval, true);
      [interval.start, interval.count] = [time, 0];
    }
    // At exit no count could follow.
    if (++interval.count <= this.first || isExiting()) return true;
    (interval.repeats ??= this.startRepeats(interval, call, write)).count++;
    return false;
  }

  /** The clock can be set back too. */
  private isRunning({ start }: Interval, time: number): boolean {
    return time >= start && time < start + this.length;
  }

  private intervalOf(call: Call): Interval {
    const key = identityOf(recordOf(call));
    let interval = this.table.get(key);
    if (!interval) {
      if (this.fills(1)) this.makeRoom(call.time);
      this.table.set(key, (interval = { start: call.time, count: 0, repeats: undefined }));
      this.characters += key.length;
    }
    return interval;
  }

  private fills(share: number): boolean {
    return this.table.size >= MOST_RECORDS * share || this.characters >= MOST_CHARACTERS * share;
  }

  /** Forgets all but the floods, and those too if they fill half of the table. */
  private makeRoom(time: number): void {
    this.forget((interval) => interval.count < this.first || !this.isRunning(interval, time));
    if (this.fills(1 / 2)) this.forget(() => true);
  }

  private forget(isChosen: (interval: Interval) => boolean): void {
    for (const [key, interval] of this.table) {
      if (!isChosen(interval)) continue;
      this.table.delete(key);
      this.characters -= key.length;
      writeRepeats(interval, true);
    }
  }

  private startRepeats(interval: Interval, call: Call, write: Write): Repeats {
    const sample = keep(call);
    const timer = setTimeout(
      () => {
        // The timer's clock is not that of the calls.
        interval.start = -Infinity;
        writeRepeats(interval);
      },
      interval.start + this.length - call.time,
    );
    // A timer is a number in jsdom.
    timer.unref?.();
    if (untold.size === 0) {
      // At `exit` it is too late for mail and other transports that need the event loop.
      process.on('beforeExit', writeAllRepeats);
      holdUntilSent(atExit);
    }
    untold.add(interval);
    return { count: 0, sample, write, timer };
  }
}

/** Of equal calls, passes on the first in each interval, and counts the rest. Calls below `least` are not written, so they pass. */
export function withThrottle(
  throttle: Throttle | false | undefined,
  least: number,
  write: Write,
  next: Sink,
): Sink {
  if (!throttle) return next;
  return {
    floor: next.floor,
    write(call) {
      if (call.level.number < least || throttle.admits(call, write)) next.write(call);
    },
  };
}
