import type { Message } from './message';

/** One connection to a receiver. Once it has failed or is closed, another takes its place. */
export interface Link {
  /** Whether `send` may be called. */
  readonly open: boolean;
  /** Whether the operating system has taken all that was given to `send`. */
  readonly clear: boolean;
  /** Calls `sent` when the operating system has taken the messages, and never if the link fails. */
  send(messages: Message[], sent: () => void): void;
  close(): void;
}

/** What a link tells its owner, never before its constructor has returned. */
export interface LinkEvents {
  /** It has become open, if it was not from the start. */
  opened(): void;
  /** It is of no more use. There is no fault if the receiver closed it in good order. */
  lost(fault?: unknown): void;
}
