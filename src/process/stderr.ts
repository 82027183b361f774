import { stripAnsi } from '../ansi/strip';
import { type Loss, countOf, isExpected, lossIn, messageOf, records } from './report';
import { QUIET_PERIOD_MS, Tally } from './tally';
import { writeAll } from './write-all';

const PATIENCE_MS = 2000;
/** How many different reports are shown in one period. Further ones are only counted. */
const MOST_KINDS = 500;
/** The same for the errors of one source, which may each have an id in their text. */
const MOST_KINDS_OF_SOURCE = 20;

/** Writes to stderr at once, also while the process exits. Never throws. */
export function printToStderr(text: string): void {
  try {
    const bytes = Buffer.from(text);
    writeAll(2, bytes, bytes.length, PATIENCE_MS);
  } catch {
    // stderr is the last resort: there is nowhere left to tell.
  }
}

function printLine(message: string): void {
  const line = stripAnsi(message)
    .replace(/[\x00-\x1f\x7f-\x9f\u2028\u2029]+/g, ' ')
    .replace(/[\u202a-\u202e\u2066-\u2069]/g, (bidi) => `\\u${bidi.charCodeAt(0).toString(16)}`);
  printToStderr(`huelog: ${line}\n`);
}

/** A report that was shown in this period, and what has come of its kind since. */
interface Repeats {
  readonly prefix: string;
  readonly problem: Loss | string;
  times: number;
  /** The sum of their counts, if they are losses. */
  count: number;
}

const shown = new Map<string, Repeats>();
let shownBySource = new WeakMap<object, number>();
/** The reports that were past a limit, and the records that they count. */
let unshown = { times: 0, count: 0 };
let periodStart = -Infinity;
const heldBack = new Tally(endPeriod);

function wordsOf({ prefix, problem, times, count }: Repeats): string {
  if (typeof problem !== 'string') return prefix + problem.kind({ ...problem, count });
  return `${prefix}${problem} (held back ${times === 1 ? 'once' : `${times} times`})`;
}

/** Shows what was held back. A kind that keeps coming is held back in the next period too. */
function endPeriod(): void {
  for (const [key, repeats] of shown) {
    if (repeats.times === 0) shown.delete(key);
    else printLine(wordsOf(repeats));
    repeats.times = repeats.count = 0;
  }
  const lost = unshown.count > 0 ? `, about the loss of ${records(unshown.count)}` : '';
  if (unshown.times > 0) printLine(`left out ${countOf(unshown.times, 'more report')}${lost}`);
  unshown = { times: 0, count: 0 };
  shownBySource = new WeakMap();
  periodStart = performance.now();
}

/**
 * Says on one stderr line what went wrong in `source`, which is a transport with its `name`, or a
 * logger. Repeats are held back for up to a minute, or until the exit, and their counts are added up.
 */
export function warnOf(problem: unknown, source: object, name?: string): void {
  if (isExpected(problem)) return;
  // A busy program gives the timer no turn.
  if (performance.now() - periodStart >= QUIET_PERIOD_MS) {
    heldBack.take();
    endPeriod();
  }
  const prefix = name === undefined ? '' : `${name}: `;
  const [message, loss] = [messageOf(problem), lossIn(problem)];
  const key = JSON.stringify([prefix, loss ? [loss.kind({ ...loss, count: 0 })] : message]);
  const kinds = shownBySource.get(source) ?? 0;
  if (!shown.has(key) && shown.size < MOST_KINDS && (loss || kinds < MOST_KINDS_OF_SOURCE)) {
    shown.set(key, { prefix, problem: loss ?? message, times: 0, count: 0 });
    shownBySource.set(source, kinds + 1);
    return printLine(prefix + message);
  }
  const repeats = shown.get(key) ?? unshown;
  repeats.times++;
  repeats.count += loss?.count ?? 0;
  heldBack.add();
}

const NO_SOURCE = {};

/** Gives a notice on stderr, such as that an option was ignored. */
export function warn(message: string): void {
  warnOf(message, NO_SOURCE);
}
