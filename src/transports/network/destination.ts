import type Transport from 'winston-transport';
import type { Layout } from '../../formats/layout';
import type { LogRecord } from '../../record/record';
import { Destination } from '../destination';
import type { Sender } from './exit-deadline';

/** What mail and syslog have in common as destinations. */
export class NetworkDestination<T extends Sender> extends Destination {
  // Truly private, so that printing a logger prints no password or key.
  readonly #sender: T;

  constructor(transport: Transport, create: (owner: Destination) => T) {
    super(transport);
    this.#sender = create(this);
  }

  protected get sender(): T {
    return this.#sender;
  }

  accept(record: LogRecord, layout: Layout): void {
    this.#sender.accept(record, layout);
  }

  backlog(): number {
    return this.#sender.backlog;
  }

  drain(): Promise<void> {
    return this.#sender.deadline.drain();
  }

  release(): Promise<void> {
    return this.#sender.release();
  }
}
