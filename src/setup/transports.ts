import type Transport from 'winston-transport';
import { crashHandlerOf } from '../lifecycle/crash';
import { change } from '../route/apply';
import type { Scope } from '../route/scope';
import type { Attachment } from '../route/settings';

// A logger's `add`, `remove`, `clear` and `transports`.

export function addTransport(scope: Scope, attachment: Attachment): void {
  const { transport } = attachment;
  const { attachments } = scope.settings;
  if (attachments.some((held) => held.transport === transport && !held.only)) return;
  change(scope, { attachments: [...attachments, attachment], isClosed: false });
  if (transport.handleExceptions) crashHandlerOf(scope, 'exception').handle();
  if (transport.handleRejections) crashHandlerOf(scope, 'rejection').handle();
}

export function removeTransport(scope: Scope, transport: unknown): void {
  // A legacy transport is held in a wrapper.
  const isIt = (held: Transport): boolean =>
    held === transport || (transport != null && Reflect.get(held, 'transport') === transport);
  change(scope, {
    attachments: scope.settings.attachments.filter((held) => !isIt(held.transport)),
  });
}

export function clearTransports(scope: Scope): void {
  change(scope, { attachments: scope.reader ? [scope.reader] : [], isConfigured: true });
}

/** Its own transports and, for a light child, its parents' too. */
export function transportsOf(scope: Scope): Transport[] {
  const own = scope.settings.attachments.filter(({ isHidden }) => !isHidden);
  const inherited = scope.fields && scope.parent ? transportsOf(scope.parent) : [];
  return [...inherited, ...own.map(({ transport }) => transport)];
}
