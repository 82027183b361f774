import type Transport from 'winston-transport';
import { NetworkDestination } from '../network/destination';
import { Dispatcher } from './dispatcher';
import { type CheckedSmtpOptions, settingsOf } from './options';

export { smtpRules } from './options';

export class SmtpDestination extends NetworkDestination<Dispatcher> {
  protected override readonly readsFields = true;

  constructor(transport: Transport, options: CheckedSmtpOptions) {
    super(transport, (owner) => new Dispatcher(settingsOf(options), owner));
    // Only when asked for: a transport that observes makes every lower record cost something.
    if (options.context) this.observe = (record, layout) => this.sender.observe(record, layout);
  }

  override start(): void {
    this.sender.start();
  }
}
