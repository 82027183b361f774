import type { TransportSpec } from './registry';

// The types of a list of transports. `HeldData` and `TransportInstance` are only declared: their
// private members are optional, so any object fits, and they keep an editor from offering their
// keys in `{ ... }`.

/**
 * Plain data in a variable, where the compiler has widened `type: 'file'` to a string. It has no
 * keys, so an object that is written in place does not fit, and is checked in full.
 */
export declare class HeldData {
  /** Keeps out a class that lacks its `new`. */
  private readonly prototype?: never;
  /** Keeps out what is no object. */
  valueOf(): object;
}

/** What `condition && { ... }` gives for a condition that does not hold. */
export type Omitted = false | 0 | '' | null | undefined;

type Listed = TransportSpec | Omitted;
type Held = HeldData | Omitted;

/** Transports in a list, which is written in place or held in a variable. */
export type TransportList =
  | Listed[]
  | Held[]
  // A variable that is declared with this type must still be one that can be pushed to.
  | ((readonly Listed[] | readonly Held[]) & { push?: never });
