import type { Layout } from '../../formats/layout';
import { templateLayout } from '../../formats/template';
import type { LogRecord } from '../../record/record';
import { BuiltIn } from '../built-in';
import { Destination } from '../destination';
import { readOptions } from '../options';
import { Forwarder } from './forwarder';
import {
  type CheckedSyslogOptions,
  type SyslogOptions,
  settingsOf,
  syslogOptions,
} from './options';

export type { SyslogOptions };
/** @internal */
export { syslogOptions } from './options';

/** Sends records to a syslog receiver as RFC 5424 messages, over UDP, TCP or TLS. */
export class Syslog extends BuiltIn {
  constructor(options?: SyslogOptions) {
    const checked = readOptions(syslogOptions, options, new.target === Syslog);
    super('syslog', checked, (self) => new SyslogDestination(self, checked));
  }
}

class SyslogDestination extends Destination {
  readonly #forwarder: Forwarder;

  constructor(transport: Syslog, options: CheckedSyslogOptions) {
    super(transport);
    this.#forwarder = new Forwarder(settingsOf(options), this);
  }

  /** No time, which the header has. The level stays, because several share one severity. */
  override defaultLayout(): Layout {
    const named = templateLayout({ format: '%(levelname)s %(name)s: %(message)s %(meta)s' });
    const unnamed = templateLayout({ format: '%(levelname)s: %(message)s %(meta)s' });
    return {
      write: (out, record, depth) => (record.name ? named : unnamed).write(out, record, depth),
    };
  }

  accept(record: LogRecord, layout: Layout): void {
    this.#forwarder.accept(record, layout);
  }

  backlog(): number {
    return this.#forwarder.backlog;
  }

  drain(): Promise<void> {
    return this.#forwarder.deadline.drain();
  }

  release(): Promise<void> {
    return this.#forwarder.release();
  }
}
