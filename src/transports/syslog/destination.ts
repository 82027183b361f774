import type Transport from 'winston-transport';
import type { Layout } from '../../formats/layout';
import { templateLayout } from '../../formats/template';
import { NetworkDestination } from '../network/destination';
import { Forwarder } from './forwarder';
import { type CheckedSyslogOptions, settingsOf } from './options';

export { syslogRules } from './options';

export class SyslogDestination extends NetworkDestination<Forwarder> {
  constructor(transport: Transport, options: CheckedSyslogOptions) {
    super(transport, (owner) => new Forwarder(settingsOf(options), owner));
  }

  /** No time, which the header has. The level stays, because several share one severity. */
  override defaultLayout(): Layout {
    const named = templateLayout({ format: '%(levelname)s %(name)s: %(message)s %(meta)s' });
    const unnamed = templateLayout({ format: '%(levelname)s: %(message)s %(meta)s' });
    return {
      write: (out, record, depth) => (record.name ? named : unnamed).write(out, record, depth),
    };
  }
}
