import { type Socket, createSocket } from 'node:dgram';
import { lookup } from 'node:dns';
import { isIP } from 'node:net';
import type { Line } from '../network/queued-destination';
import type { Link, LinkEvents } from './link';
import type { SyslogSettings } from './options';

/**
 * Syslog over UDP, one message a datagram (RFC 5426). The socket is connected, so that a closed port
 * is noticed. With no name to look up it is open at once, and so serves even while the process exits.
 */
export class DatagramLink implements Link {
  readonly onTrial = false;
  private socket?: Socket;
  private closed = false;

  constructor(
    { host, port }: SyslogSettings,
    private readonly events: LinkEvents,
  ) {
    const known = host === 'localhost' ? '127.0.0.1' : host;
    if (isIP(known)) {
      this.connect(known, port);
      return;
    }
    lookup(host, { all: true }, (fault, found) => {
      if (this.closed) return;
      if (fault) return events.lost(fault);
      // UDP cannot try one address after another, and more receivers listen on IPv4.
      this.connect((found.find(({ family }) => family === 4) ?? found[0]).address, port);
      events.opened();
    });
  }

  get open(): boolean {
    return this.socket !== undefined;
  }

  get clear(): boolean {
    return this.socket?.getSendQueueCount() === 0;
  }

  send(messages: Line[], sent: (tooLarge: number) => void): void {
    let left = messages.length;
    let tooLarge = 0;
    const count = (fault: NodeJS.ErrnoException | null): void => {
      // Some systems allow smaller datagrams than UDP does, and a retry would fail the same way.
      if (fault?.code === 'EMSGSIZE') tooLarge++;
      else if (fault) return this.events.lost(fault);
      if (--left > 0) return;
      // A closed port's refusal fails the next send. With no next one, the socket must be read first.
      if (messages.length > 1) sent(tooLarge);
      else setImmediate(() => setImmediate(sent, tooLarge));
    };
    for (const message of messages) this.socket?.send(Buffer.from(message, 'latin1'), count);
  }

  close(): void {
    this.closed = true;
    this.socket?.close();
    this.socket = undefined;
  }

  private connect(address: string, port: number): void {
    const family = isIP(address);
    const socket = createSocket({
      type: family === 6 ? 'udp6' : 'udp4',
      // Node's own lookup waits for the next tick, even when it is given an address.
      lookup: (given, _options, found) => found(null, given, family),
    }).unref();
    socket.on('error', (fault) => process.nextTick(this.events.lost, fault));
    try {
      // Exclusive, or a cluster's worker would have to ask the primary for the socket.
      socket.bind({ port: 0, exclusive: true }).connect(port, address);
      socket.remoteAddress();
      this.socket = socket;
    } catch {
      // It is not connected, and the error event says why.
      socket.close();
    }
  }
}
