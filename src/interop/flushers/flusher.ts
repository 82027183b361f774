/**
 * How to wait for a well-known transport that calls back before it has written, and whose own
 * `flush()` is missing or says too little. Each goes by shape, so huelog depends on none of them.
 */
export interface Flusher {
  /** Resolves when the transport's records are written, also after its `close()`. Rejects if they are not. */
  flush(): Promise<void>;
  /** Is called before the transport gets a record. */
  prepare?(): void;
  /** Whether records are waiting for their batch, if the transport makes batches. */
  holdsBack?(): boolean;
}

/** Where a flusher tells what it learns between flushes. */
export interface Losses {
  report(problem: unknown): void;
  /** Counts records that the transport took, and has given up on. */
  lose(count: number): void;
}
