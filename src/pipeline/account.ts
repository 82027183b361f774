import { ListedWeakSet } from './weak-set';

const everyAccount = new ListedWeakSet<Account>();

/** By name, the drops that no flush has shown. It outlasts an account that is collected. */
const unshown = new Map<string, number>();

function post(name: string, change: number): void {
  const count = (unshown.get(name) ?? 0) + change;
  if (count > 0) unshown.set(name, count);
  else unshown.delete(name);
}

/** What one flush knows of an account. */
export interface Progress {
  /** How many of the records that the flush is for are still held. */
  pending(): number;
}

/** What `flush()` reads of one place where records wait or get lost: taken = written + backlog + dropped. */
export abstract class Account {
  /** How many of its drops a flush has shown. */
  shown = 0;
  /** What it has added to `unshown`. */
  private posted: { name: string; count: number } | undefined;

  constructor() {
    everyAccount.add(this);
  }

  abstract get name(): string;
  /** How many records it still holds. */
  abstract get backlog(): number;
  /** How many records it has ever given up on. */
  abstract get dropped(): number;

  /** Tells the counts of drops that would otherwise be reported later. */
  abstract tellCounts(): void;

  /** If present, resolves when the present backlog is gone, or waiting cannot help. */
  drain?(progress?: Progress): Promise<void>;

  /** Says that a flush has shown all its drops. */
  markShown(): void {
    this.shown = this.dropped;
    this.noteDrops();
  }

  /** Keeps the count of drops for `shutdown()`, which may come after the account has left memory. */
  protected noteDrops(): void {
    const count = this.dropped - this.shown;
    if (this.posted) post(this.posted.name, -this.posted.count);
    this.posted = count > 0 ? { name: this.name, count } : undefined;
    if (count > 0) post(this.name, count);
  }
}

/** Every account that is still in memory. */
export function allAccounts(): Account[] {
  return everyAccount.list();
}

/** By name, the drops of accounts that have left memory. Call it once all the others are marked as shown. */
export function takeOrphanedDrops(): [name: string, count: number][] {
  const drops = [...unshown];
  unshown.clear();
  return drops;
}
