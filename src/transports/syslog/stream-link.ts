import type { Socket } from 'node:net';
import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import { expireAfter, openSocket } from '../network/connect';
import type { Line } from '../network/queued-destination';
import type { Link, LinkEvents } from './link';
import type { SyslogSettings } from './options';

/** Idle time before TCP checks that the receiver, and any NAT on the way, still knows us. */
const KEEP_ALIVE_MS = 60_000;
const SHORTEST_TRIAL_MS = 250;
const LONGEST_TRIAL_MS = 1500;

/** A clock that stands still while the program is busy, and so cannot hear a refusal. */
const listeningTime = (): number => performance.now() - performance.eventLoopUtilization().active;

/**
 * Syslog over TCP, TLS or a Unix socket, with each message led by its length (RFC 6587, 5425).
 *
 * A receiver never says that it accepts a connection, and it refuses one only after it has opened:
 * on seeing the client's certificate, or plain text where it expects TLS. So a connection is on
 * trial from its first write until a refusal would have arrived.
 */
export class StreamLink implements Link {
  open = false;
  onTrial = true;
  readonly end?: () => void;
  private readonly socket: Socket;
  private trialMs = SHORTEST_TRIAL_MS;
  private trial?: NodeJS.Timeout;
  private trialBegan?: number;

  constructor(
    private readonly settings: SyslogSettings,
    private readonly events: LinkEvents,
  ) {
    const startedAt = performance.now();
    this.socket = openSocket(settings, settings.connectionTimeout, () => {
      // Connecting took a round trip or more, and so does a refusal.
      this.trialMs = Math.min(this.trialMs + 2 * (performance.now() - startedAt), LONGEST_TRIAL_MS);
      this.socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
      this.open = true;
      events.opened();
    });
    // Receivers send nothing, but only a socket that is read notices that they have gone.
    this.socket
      .on('error', events.lost)
      .on('end', () => this.hungUp())
      .resume();
    if (settings.tls) this.end = () => this.exchangeCloseNotify();
  }

  get clear(): boolean {
    return this.socket.writable && this.socket.writableLength === 0;
  }

  send(messages: Line[], sent: (tooLarge: number) => void): void {
    let frames = '';
    for (const message of messages) frames += `${message.length} ${message}`;
    const cancel = expireAfter(this.socket, this.settings.socketTimeout, 'nothing taken');
    this.socket.write(frames, 'latin1', (fault) => {
      cancel();
      // Node also calls back with no error for a write that destroying the socket cut short.
      if (!fault && !this.socket.destroyed) sent(0);
    });
    this.trialBegan ??= listeningTime();
    // After a busy spell timers run before sockets are read, so a refusal gets one more turn.
    this.trial ??= setTimeout(() => setImmediate(() => this.pass()), this.trialMs).unref();
  }

  close(): void {
    clearTimeout(this.trial);
    // A good-bye would queue up behind a stuck write, and keep the program alive.
    if (this.open && this.clear) this.socket.destroySoon();
    else this.socket.destroy();
    this.open = false;
  }

  private hungUp(): void {
    // The trial's time may be over, though its timer has not had its turn.
    if (this.onTrial && listeningTime() - (this.trialBegan ?? Infinity) > this.trialMs) this.pass();
    this.events.lost();
  }

  private pass(): void {
    this.onTrial = false;
    this.events.accepted();
  }

  /**
   * RFC 5425, 4.4. The socket stays open for the answer: data that reaches a closed one resets the
   * connection, which discards what the receiver has not yet read.
   */
  private exchangeCloseNotify(): void {
    this.open = false;
    expireAfter(this.socket, this.settings.socketTimeout, 'no answer to the close');
    this.socket.end();
  }
}
