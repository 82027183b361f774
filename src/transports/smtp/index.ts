import type { Layout } from '../../formats/layout';
import type { LogRecord } from '../../record/record';
import { BuiltIn, DESTINATION } from '../built-in';
import { Destination } from '../destination';
import { readOptions } from '../options';
import { Dispatcher } from './dispatcher';
import {
  type CheckedSmtpOptions,
  type SmtpAuth,
  type SmtpOptions,
  settingsOf,
  smtpOptions,
} from './options';

export type { SmtpAuth, SmtpOptions };
/** @internal */
export { smtpOptions } from './options';

/**
 * Mails records at `email` and above, in the background. The first goes at once, and those that
 * follow it closely are gathered in a digest.
 */
export class Smtp extends BuiltIn {
  constructor(options: SmtpOptions) {
    const checked = readOptions(smtpOptions, options, new.target === Smtp);
    const level = checked.onlyLevels ? undefined : 'email';
    super('smtp', { level, ...checked }, (self) => new SmtpDestination(self, checked));
    this.on('pipe', () => this[DESTINATION].start?.());
  }
}

class SmtpDestination extends Destination {
  protected override readonly readsFields = true;
  // Truly private, so that printing a logger does not print the password.
  readonly #dispatcher: Dispatcher;

  constructor(transport: Smtp, options: CheckedSmtpOptions) {
    super(transport);
    this.#dispatcher = new Dispatcher(settingsOf(options), this);
    // Only when asked for: a transport that observes makes every lower record cost something.
    if (options.context)
      this.observe = (record, layout) => this.#dispatcher.observe(record, layout);
  }

  override start(): void {
    this.#dispatcher.start();
  }

  accept(record: LogRecord, layout: Layout): void {
    this.#dispatcher.accept(record, layout);
  }

  backlog(): number {
    return this.#dispatcher.backlog;
  }

  drain(): Promise<void> {
    return this.#dispatcher.deadline.drain();
  }

  release(): Promise<void> {
    return this.#dispatcher.release();
  }
}
