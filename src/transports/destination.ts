import { MESSAGE } from 'triple-beam';
import type Transport from 'winston-transport';
import type { Layout } from '../formats/layout';
import type { Origin } from '../interop/info/origin';
import { headOfInfo, recordOfInfo } from '../interop/info/read';
import { layoutOfInfo } from '../interop/info/text';
import { transportName } from '../interop/transport';
import { DROPPED_AFTER_ERRORS, loss, messageOf } from '../process/report';
import { warn, warnOf } from '../process/stderr';
import { Tally } from '../process/tally';
import { type LevelMap, levelSetFor } from '../record/levels';
import type { Info, LogRecord } from '../record/record';

type Listener = (error: Error) => void;

/** What winston's `pipe` leaves on a transport. */
export interface Piped {
  levels?: LevelMap;
  parent?: (NodeJS.EventEmitter & { level?: string }) | null;
  __winstonerror?: Listener;
}

/**
 * What does the work of a built-in transport. It is an object of its own, so that a program's
 * subclass of the transport may use any name. It holds no file or socket until it needs one, and
 * works again after `release`.
 */
export abstract class Destination<Face extends Transport = Transport> {
  /** How many records it has given up on. */
  dropped = 0;
  /** Set if it reads a record's message and fields itself, and not only through the layout. */
  protected readonly readsFields: boolean = false;
  private readonly missed = new Tally((count) => this.report(loss(DROPPED_AFTER_ERRORS, count)));

  constructor(readonly transport: Face) {}

  get name(): string {
    return transportName(this.transport);
  }

  /** Takes one record. It must lay it out before returning, and must not wait for the network. */
  abstract accept(record: LogRecord, layout: Layout): void;

  /** If present, gets the records that pass the logger's level but not this transport's. */
  observe?(record: LogRecord, layout: Layout): void;

  /** If present, the layout to use when neither the transport nor its logger has a format. */
  defaultLayout?(): Layout;

  /**
   * If present, is called when a logger takes the transport on, once all its configuration is
   * known to be good. The place for work that must not wait for a record. It may be called again.
   */
  start?(): void;

  /** How many records are accepted but not yet written or sent. */
  abstract backlog(): number;

  /** Gives a function that says how many of the present backlog are still waiting. It may say too many. */
  mark(): () => number {
    return () => this.backlog();
  }

  /**
   * Writes or sends what is waiting, now; what needs no event loop is done before this returns.
   * Resolves when the present backlog is gone or waiting cannot help. Never rejects; callers set a deadline.
   */
  abstract drain(): Promise<void>;

  /** Gives up files and sockets, without losing the backlog. Resolves when that is done. */
  abstract release(): Promise<void>;

  /** Reports now the counts of drops that it would otherwise report later. */
  tellCounts(): void {
    this.missed.settle();
  }

  /** If present, tells those who wait for the output's end, after the transport's `end` or `close`. */
  finish?(): Promise<void>;

  /** Takes a record that a logform format has laid out. */
  acceptInfo(info: Info, origin: Origin | undefined): void {
    const read = this.readsFields || info[MESSAGE] === undefined ? recordOfInfo : headOfInfo;
    const levels = origin ? undefined : levelSetFor((this.transport as Piped).levels);
    this.accept(read(info, origin, levels), layoutOfInfo(info, origin));
    this.announce(info);
  }

  /** Counts records that an error kept from being accepted. */
  miss(error: unknown, count = 1): void {
    this.dropped += count;
    this.report(error);
    this.missed.add(count);
  }

  /** Tells the `error` listeners, or stderr if there are none. Never throws. */
  report(problem: unknown): void {
    const { transport } = this;
    const error =
      problem instanceof Error ? problem : new Error(messageOf(problem), { cause: problem });
    const { parent, __winstonerror: forward } = transport as Piped;
    // Plain winston's own two listeners would unpipe the transport, or crash the program.
    const listeners = (transport.rawListeners('error') as Listener[]).filter(
      (listener) => !forward || (listener !== forward && listener.name !== 'onerror'),
    );
    try {
      for (const listener of listeners) listener.call(transport, error);
      if (forward && parent?.listenerCount('error')) parent.emit('error', error, transport);
      else if (listeners.length === 0) warnOf(error, transport, this.name);
    } catch (thrown) {
      warn(`an error listener threw: ${messageOf(thrown)}`);
    }
  }

  /** Emits winston's `logged` event. */
  protected announce(info: Info): void {
    const { transport } = this;
    if (transport.listenerCount('logged') > 0) setImmediate(() => transport.emit('logged', info));
  }
}
