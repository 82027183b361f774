import type { Line } from '../network/queued-destination';

/** One connection to a receiver. Once it has failed or is closed, another takes its place. */
export interface Link {
  /** Whether `send` may be called. */
  readonly open: boolean;
  /** Whether the operating system has taken all that was given to `send`. */
  readonly clear: boolean;
  /** Whether the receiver may still refuse the connection, and with it all that was sent. */
  readonly onTrial: boolean;
  /**
   * Calls `sent` when the operating system has taken the messages, with how many of them it found
   * too large. Never calls it if the link fails.
   */
  send(messages: Line[], sent: (tooLarge: number) => void): void;
  /**
   * Present if the receiver answers a close. Says that nothing more will be sent; the answer, which
   * confirms all that was, is `lost` with no fault.
   */
  readonly end?: () => void;
  /** Gives the connection up without waiting for the receiver. */
  close(): void;
}

/** What a link tells its owner, never before its constructor has returned. */
export interface LinkEvents {
  /** It has become open, if it was not from the start. */
  opened(): void;
  /** It is no longer on trial, if it was. */
  accepted(): void;
  /** It is of no more use. There is no fault if the receiver closed it in good order. */
  lost(fault?: unknown): void;
}
