import type { Duplex, Writable } from 'node:stream';
import { setTimeout } from 'node:timers';
import type Transport from 'winston-transport';
import type { Flusher } from './flusher';

// These transports have no `flush()`, and no event for an empty buffer.

const POLL_MS = 10;

/** Waits while `isBusy`. After the event `givesUp`, that is no use any more. */
function polled(transport: Transport, givesUp: string, isBusy: () => boolean): Flusher {
  let hasGivenUp = false;
  let emptied: Promise<void> | undefined;
  transport.on(givesUp, () => (hasGivenUp = true));
  async function poll(): Promise<void> {
    while (isBusy()) {
      if (hasGivenUp) throw new Error('it has stopped with lines unwritten');
      await new Promise((wake) => setTimeout(wake, POLL_MS).unref());
    }
  }
  return {
    prepare: () => (hasGivenUp = false),
    flush: () => (emptied ??= poll().finally(() => (emptied = undefined))),
  };
}

interface Syslog {
  /** The lines that wait for a connection. */
  queue: unknown[];
  inFlight: number;
  socket?: Partial<Writable> | null;
}

export function winstonSyslog(transport: Transport): Flusher | undefined {
  if (!('chunkMessage' in transport && 'inFlight' in transport)) return undefined;
  const own = transport as unknown as Syslog;
  const held = (): number => own.queue.length + (own.socket?.writableLength ?? 0);
  return polled(transport, 'closed', () => own.inFlight > 0 || held() > 0);
}

interface File {
  /** Is piped to `_dest`, once the file is open. */
  _stream: Duplex;
  _dest?: Writable | null;
  _opening: boolean;
  _rotate: boolean;
}

/** The File of winston itself, which a program may give to a logger of huelog's. */
export function winstonFile(transport: Transport): Flusher | undefined {
  if (!('_createStream' in transport && '_opening' in transport)) return undefined;
  const own = transport as unknown as File;
  const held = (): number =>
    own._stream.writableLength + own._stream.readableLength + (own._dest?.writableLength ?? 0);
  return polled(transport, 'error', () => own._opening || own._rotate || held() > 0);
}
