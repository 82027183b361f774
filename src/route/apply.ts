import type Transport from 'winston-transport';
import { prepareFormat } from '../interop/formats/load';
import { outputOf } from '../pipeline/output';
import { writeOrDefer } from '../pipeline/nesting';
import { offer } from '../pipeline/sink';
import { ListedWeakSet } from '../pipeline/weak-set';
import { writeAllRepeats } from '../pipeline/wrappers/throttle';
import { configuration } from '../transports/epoch';
import type { Scope } from './scope';
import { sinkFor } from './leaves';
import { reachOf } from './reach';
import type { Settings } from './settings';

/** Every logger that has had a transport, for `shutdown`. */
export const equipped = new ListedWeakSet<Scope>();

function transportsOf({ attachments }: Settings): Set<Transport> {
  return new Set(attachments.map(({ transport }) => transport));
}

/** Gives new transports the calls that came before any. Those added in the same tick get them too. */
function replay(scope: Scope, added: Transport[]): void {
  const reach = reachOf(scope);
  const chosen = reach.active.filter(({ transport, only }) => !only && added.includes(transport));
  if (chosen.length === 0) return;
  const sink = sinkFor(scope, reach, chosen);
  // Each time a new call, which no format has run on.
  for (const call of scope.waiting ?? []) writeOrDefer(call.with({}), (one) => offer(sink, one));
  process.nextTick(() => (scope.waiting = undefined));
}

/**
 * Puts new settings in force on all the loggers at once. It cannot fail, and no record falls
 * between the old and the new. A transport that no logger keeps is flushed and closed.
 */
export function applySettings(changes: ReadonlyMap<Scope, Settings>): void {
  const losesTransport = ([scope, { attachments }]: [Scope, Settings]): boolean =>
    scope.settings.attachments.some((one) => !attachments.includes(one));
  if ([...changes].some(losesTransport)) writeAllRepeats();
  const steps = [...changes].map(([scope, settings]) => {
    const [before, after] = [transportsOf(scope.settings), transportsOf(settings)];
    for (const { format } of [settings, ...after]) prepareFormat(format);
    scope.settings = settings;
    scope.invalidate();
    return {
      scope,
      added: [...after].filter((one) => !before.has(one)),
      removed: [...before].filter((one) => !after.has(one)),
    };
  });
  if (changes.size > 1) configuration.epoch++;
  // In this order, a transport that moves stays open, and an old file is written before a new one opens it.
  for (const { scope, added } of steps)
    for (const transport of added) outputOf(transport).attach(scope);
  for (const { scope, removed } of steps)
    for (const transport of removed) outputOf(transport).detach(scope);
  for (const { scope, added } of steps) {
    for (const transport of added) outputOf(transport).start(scope);
    if (added.length > 0) equipped.add(scope);
    if (scope.waiting) replay(scope, added);
  }
}

/** Changes some settings of one logger. */
export function change(scope: Scope, changes: Partial<Settings>): void {
  applySettings(new Map([[scope, { ...scope.settings, ...changes }]]));
}
