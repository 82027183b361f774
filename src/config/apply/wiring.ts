import type Transport from 'winston-transport';
import type { Attachment } from '../../route/settings';
import type { Filter } from '../../pipeline/wrappers/filters';
import { sharedLevels } from '../../record/levels';
import { ConfigError } from '../../validation/config-error';
import { defined } from '../../validation/options';
import { quote } from '../../validation/suggest';
import { type Handler, makeTransport } from '../read/handlers';

type Tuning = Pick<Transport, 'level' | 'format'>;

/** What a config overwrote on a transport, for when the next one lists the same instance. */
const originals = new WeakMap<Transport, Tuning>();

function tune(transport: Transport, changes: Tuning): void {
  Object.assign(transport, originals.get(transport));
  const before = Object.keys(changes).map((key) => [key, transport[key as keyof Tuning]]);
  originals.set(transport, Object.fromEntries(before));
  Object.assign(transport, changes);
}

/** A transport has one level and one format, however many handlers name it. */
function refuseSharing(handlers: Iterable<Handler>): void {
  const owners = new Map<Transport | undefined, Handler>();
  for (const handler of handlers) {
    const { name, level, format } = owners.get(handler.transport) ?? handler;
    if (level !== handler.level || format !== handler.format) {
      const problem = `is the same transport as ${quote(name)}, with another level or formatter.`;
      throw new ConfigError(`handlers.${handler.name}`, `${problem} Make a second one.`);
    }
    owners.set(handler.transport, handler);
  }
}

function levelFilter(handler: Handler): Filter {
  return ({ level }) => level.number >= (sharedLevels.threshold(handler.level ?? 0) ?? 0);
}

/**
 * Turns the handlers of one config into attachments. No transport here blocks, so a queue or a
 * MemoryHandler is only its level and filters, put in front of each handler behind it.
 */
export class Wiring {
  private readonly used = new Set<Handler>();
  /** Python passes over the levels of the handlers behind another, so those must be kept off the transport. */
  private readonly waived = new Set<Handler>();
  private readonly queueFormats = new Map<Handler, Handler['format']>();

  /** Makes the transports whose classes are the program's. If one throws, none is left open. */
  constructor(listed: readonly Handler[]) {
    for (const handler of listed) this.use(handler);
    const made: Transport[] = [];
    try {
      for (const handler of this.used) {
        if (!handler.transport) made.push((handler.transport = makeTransport(handler)));
      }
      refuseSharing(this.used);
    } catch (error) {
      // One that has a logger was only handed out again by a factory.
      for (const transport of made) if (!Reflect.get(transport, 'parent')) transport.close?.();
      throw error;
    }
  }

  /** Gives each transport its handler's level and format. */
  tuneTransports(): void {
    for (const handler of this.used) {
      const level = this.waived.has(handler) && handler.level !== undefined ? 0 : handler.level;
      const format = handler.format ?? this.queueFormats.get(handler);
      tune(handler.transport as Transport, defined({ level, format }) as Tuning);
    }
  }

  attachmentsOf(
    handler: Handler,
    front: Filter[] = [],
    checksLevel = true,
    lists: Attachment['levelLists'] = [],
  ): Attachment[] {
    const { targets, options } = handler;
    const isLevelOnTransport = !targets && !this.waived.has(handler);
    const level = checksLevel && !isLevelOnTransport ? [levelFilter(handler)] : [];
    const filters = [...front, ...level, ...handler.filters];
    const respectsLevels = Boolean(options.respectHandlerLevel);
    const levelLists = handler.onlyLevels ? [...lists, handler.onlyLevels] : lists;
    if (targets)
      return targets.flatMap((one) => this.attachmentsOf(one, filters, respectsLevels, levelLists));
    const transport = handler.transport as Transport;
    return [
      { transport, isHandler: true, levelLists, filters: filters.length > 0 ? filters : undefined },
    ];
  }

  /** Finds the handlers that write what `handler` is given. */
  private use(handler: Handler, queueFormat?: Handler['format']): void {
    const { type, targets, options, format } = handler;
    if (!targets) this.used.add(handler);
    if (queueFormat) this.queueFormats.set(handler, queueFormat);
    for (const target of targets ?? []) {
      if (!options.respectHandlerLevel) this.waived.add(target);
      // Python's queue formats a record before it passes it on. Its MemoryHandler does not.
      this.use(target, (type === 'queue' && format) || queueFormat);
    }
  }
}
