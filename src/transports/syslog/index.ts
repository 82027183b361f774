import { defineOptions } from '../../validation/options';
import { BuiltIn } from '../built-in';
import { readOptions } from '../options';
import type { CheckedSyslogOptions, SyslogOptions } from './options';

export type { SyslogOptions };

/** All the rest of syslog loads when it is first configured. */
const load = (): typeof import('./destination') => require('./destination') as never;

/** @internal */
export const syslogOptions = defineOptions<CheckedSyslogOptions>((rules) =>
  load().syslogRules(rules),
);

/** Sends records to a syslog receiver as RFC 5424 messages, over UDP, TCP or TLS. */
export class Syslog extends BuiltIn {
  constructor(options?: SyslogOptions) {
    const { SyslogDestination } = load();
    const checked = readOptions(syslogOptions, options, new.target === Syslog);
    super('syslog', checked, (self) => new SyslogDestination(self, checked));
  }
}
