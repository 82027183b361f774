import type { Scope } from '../../route/scope';
import type { Attachment } from '../../route/settings';

/** What `install` has attached to loggers. */
export const installed = new WeakMap<Attachment, 'console' | 'syslog'>();

/** The console that `install` put on this logger, if it is still there. */
export function installedConsole({ settings }: Scope): Attachment | undefined {
  return settings.attachments.find((attachment) => installed.get(attachment) === 'console');
}
