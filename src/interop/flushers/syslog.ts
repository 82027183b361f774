import { setTimeout } from 'node:timers';
import type Transport from 'winston-transport';
import type { Flusher } from './flusher';

interface Syslog extends Transport {
  /** The lines that wait for a connection. */
  queue: unknown[];
  inFlight: number;
  socket?: { writableLength?: number } | null;
}

const POLL_MS = 10;

/** winston-syslog has no `flush()`, and no event for an empty queue. */
export function syslog(transport: Transport): Flusher | undefined {
  if (!('chunkMessage' in transport && 'inFlight' in transport)) return undefined;
  const sender = transport as unknown as Syslog;
  let isClosed = false;
  let emptied: Promise<void> | undefined;
  sender.on('closed', () => (isClosed = true));
  async function poll(): Promise<void> {
    while (sender.queue.length > 0 || sender.inFlight > 0 || sender.socket?.writableLength) {
      if (isClosed) throw new Error('it has closed with lines unsent');
      await new Promise((wake) => setTimeout(wake, POLL_MS).unref());
    }
  }
  return { isEager: true, flush: () => (emptied ??= poll().finally(() => (emptied = undefined))) };
}
