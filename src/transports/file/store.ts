import type { Layout } from '../../formats/layout';
import type { LogRecord } from '../../record/record';
import type { Batch } from './batch';

/** Where a File's records go: through a `Writer` to a store, or to the program's stream. */
export interface Output {
  currentPath(): string | undefined;
  rotatedPaths?(): string[];
  descriptor?(): number | undefined;
  open(): void;
  /** An `urgent` record is written before this returns. */
  add(record: LogRecord, layout: Layout, urgent: boolean): void;
  /** Writes the records that it has gathered, if it gathers any. */
  flush?(): void;
  backlog(): number;
  mark(): () => number;
  drain(): Promise<void>;
  /** Gives up its file at once, and resolves when its work in the background is done. */
  close(): Promise<void>;
  tellCount?(): void;
  end?(): Promise<void>;
}

/** Where a `Writer`'s batches go. It opens what it needs by itself, also after `close`. */
export interface Store {
  /** The file that takes new records. */
  currentPath(): string;
  /** The files before it, oldest first. */
  rotatedPaths?(): string[];
  /** The descriptor of the current file, while it is open. */
  descriptor(): number | undefined;
  /** Opens ahead of the first record. Throws if it cannot. */
  open(): void;
  /** Writes the batch, counting up `batch.written`. Throws if it cannot write it all. */
  write(batch: Batch): void;
  close(): void;
  /** Resolves when its work in the background is done. Never rejects. */
  settled?(): Promise<void>;
}

/** What a store tells its transport. During a write these run no code of the user's. */
export interface StoreEvents {
  opened(path: string): void;
  rotated(archive: string, current: string): void;
  /** A fault that does not stop the writing, or the report of a loss. */
  troubled(error: Error): void;
  /** Records that it had taken did not arrive. */
  lost(count: number): void;
}
