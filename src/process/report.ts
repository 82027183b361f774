// What goes wrong inside the logger reaches its listeners as an Error. Those that count lost
// records are made here from data, so that stderr can add them up without reading their words.

/** What the words of a report are made from. */
export interface Facts {
  readonly count: number;
  /** What it concerns, such as a file or an address. */
  readonly subject: string;
  /** The message of its cause, as it is. */
  readonly reason: string;
}

/**
 * A kind of loss, and how it is put into words. Define it at the top of a module: a report that
 * is held back keeps its kind in memory, and with it whatever a closure holds.
 */
export type LossKind = (facts: Facts) => string;

export interface Loss extends Facts {
  readonly kind: LossKind;
}

const losses = new WeakMap<object, Loss>();
const expected = new WeakSet<object>();

export const countOf = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export const records = (count: number): string => countOf(count, 'record');

export const DROPPED_AFTER_ERRORS: LossKind = ({ count }) =>
  `dropped ${records(count)} after errors`;

/** The message of whatever was thrown. Never throws. */
export function messageOf(thrown: unknown): string {
  try {
    return String((thrown as Error | undefined)?.message ?? thrown);
  } catch {
    return 'unknown error';
  }
}

/** The code of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Whether the process or the system has no file descriptor to spare. */
export const lacksDescriptors = (error: unknown): boolean =>
  codeOf(error) === 'EMFILE' || codeOf(error) === 'ENFILE';

/** An error that keeps its cause's code, for listeners to test. */
function errorWith(message: string, cause: unknown): Error {
  if (cause === undefined) return new Error(message);
  const [error, code] = [new Error(message, { cause }), codeOf(cause)];
  return code ? Object.assign(error, { code }) : error;
}

/** The report that `what` failed, which quotes its cause. */
export function failure(what: string, cause: unknown): Error {
  return errorWith(`${what}: ${messageOf(cause)}`, cause);
}

/** The report that `count` records are lost. */
export function loss(
  kind: LossKind,
  count: number,
  { subject = '', cause }: { subject?: string; cause?: unknown } = {},
): Error {
  const facts = { kind, count, subject, reason: cause === undefined ? '' : messageOf(cause) };
  const error = errorWith(kind(facts), cause);
  losses.set(error, facts);
  return error;
}

/** The data behind a report that `loss` has made. */
export function lossIn(problem: unknown): Loss | undefined {
  return losses.get(problem as object);
}

/** Marks a problem that listeners hear of, but stderr does not, as when `| head` has had enough. */
export function asExpected(problem: Error): Error {
  expected.add(problem);
  return problem;
}

export function isExpected(problem: unknown): boolean {
  return expected.has(problem as object);
}
