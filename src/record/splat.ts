import { isObject } from '../values/kinds';

// A splat is the list of arguments in an entry. What has been done with one is noted beside it, as
// the entry must look as winston's does.

/** The splats that `format.splat()` has filled in. */
export const filledSplats = new WeakSet<object>();

/** The splats whose fields and errors were put into their entry. If they are not there, they were removed. */
export const mergedSplats = new WeakSet<object>();

/** Gives the copy of a splat the notes of its original. */
export function withNotesOf(original: unknown, copy: unknown): void {
  for (const noted of [filledSplats, mergedSplats])
    if (noted.has(original as object) && isObject(copy)) noted.add(copy);
}
