import { defineOptions } from '../../validation/options';
import { define } from '../../values/properties';
import { BuiltIn, DESTINATION } from '../built-in';
import { ALERTS } from '../only-levels';
import { readOptions } from '../options';
import type { CheckedSmtpOptions, SmtpAuth, SmtpOptions } from './options';

export type { SmtpAuth, SmtpOptions };

/** All the rest of mail loads when it is first configured. */
const load = (): typeof import('./destination') => require('./destination') as never;

/** @internal */
export const smtpOptions = defineOptions<CheckedSmtpOptions>((rules) => load().smtpRules(rules), {
  to: '"ops@example.com"',
});

/**
 * Mails records at `email` and above, in the background. The first goes at once, and those that
 * follow it closely are gathered in a digest.
 */
export class Smtp extends BuiltIn {
  constructor(options: SmtpOptions) {
    const { SmtpDestination } = load();
    const checked = readOptions(smtpOptions, options, new.target === Smtp);
    const level = checked.onlyLevels ? undefined : 'email';
    super('smtp', { level, ...checked }, (self) => new SmtpDestination(self, checked));
    this.on('pipe', () => this[DESTINATION].start?.());
  }

  static {
    define(this.prototype, ALERTS, true, false);
  }
}
