import type { Socket } from 'node:net';
import type * as Nodemailer from 'nodemailer';
import type * as Mime from 'nodemailer/lib/mime-funcs';
import { LONGEST_TIMER } from '../network/backoff';
import { type Endpoint, addressOf, expireAfter, openSocket } from '../network/connect';
import { forNodemailer } from './address';
import { type Failure, failureOf, partialFailureOf } from './failure';
import { type Letter, bodyOf, dateOf, subjectOf } from './letter';
import type { SmtpSettings } from './options';
import { isFixed } from './subject';
import { type TokenSettings, requestToken } from './token-request';
import type { Attempt, SmtpFault } from './verdict';

type Server = Pick<SmtpSettings, 'host' | 'secure'> & { port?: number | string };
type Connected = (fault: Error | null, link?: { connection: Socket; secured: boolean }) => void;

/** The part of nodemailer that gets OAuth2 tokens. */
interface TokenSource {
  renewing: boolean;
  postRequest(
    url: string,
    form: Record<string, unknown>,
    settings: TokenSettings,
    done: (fault: unknown, body?: Buffer) => void,
  ): void;
}

/** Enough for a greeting and the answer to EHLO. */
const OPENING_BYTES = 16 * 1024;

const tokenSourceOf = (mailer?: Nodemailer.Transporter): TokenSource | undefined =>
  (mailer?.transporter as { auth?: { oauth2?: TokenSource } } | undefined)?.auth?.oauth2;

/** Hands letters to the mail server, one at a time, each on a connection of its own. */
export class Client {
  // Loaded with the configuration: a program that has an error to mail may have no descriptor left.
  private readonly nodemailer = require('nodemailer') as typeof Nodemailer;
  private readonly mime = require('nodemailer/lib/mime-funcs') as typeof Mime;
  private mailer?: Nodemailer.Transporter;
  private socket?: Socket;
  private attempt?: AbortController;
  private server = 'the mail server';
  /** What the server has said first. nodemailer's errors do not tell whether it offered STARTTLS. */
  private opening = '';

  constructor(private readonly settings: SmtpSettings) {}

  /** Resolves to nothing if every recipient was accepted. Never rejects. */
  async send(letter: Letter): Promise<Failure | undefined> {
    const { id, from, to, cc = [], replyTo = [], remaining } = letter;
    const { signal } = (this.attempt = new AbortController());
    this.opening = '';
    try {
      const [sender] = forNodemailer([from]);
      const { rejectedErrors = [] } = (await (this.mailer ??= this.createMailer()).sendMail({
        from: sender,
        to: forNodemailer(to),
        cc: forNodemailer(cc),
        replyTo: forNodemailer(replyTo),
        envelope: remaining && { from, to: remaining },
        date: dateOf(letter),
        subject: this.literally(subjectOf(letter, !isFixed(this.settings.subject))),
        text: bodyOf(letter),
        messageId: `<${id}@${/@([a-z\d.-]+)>?\s*$/i.exec(from)?.[1] ?? 'localhost'}>`,
        // Tells out-of-office replies to stay away (RFC 3834).
        headers: { 'Auto-Submitted': 'auto-generated' },
        signal,
      })) as SmtpFault;
      if (rejectedErrors.length === 0) return undefined;
      return partialFailureOf(rejectedErrors, this.circumstances());
    } catch (fault) {
      this.socket?.destroy();
      // nodemailer would queue every later login behind a token that may never come.
      if (tokenSourceOf(this.mailer)?.renewing) this.mailer = undefined;
      this.abort();
      return failureOf(fault, this.circumstances());
    } finally {
      this.socket = this.attempt = undefined;
    }
  }

  /** Makes the send under way fail. */
  abort(): void {
    this.attempt?.abort();
  }

  private circumstances(): Attempt {
    const { settings, server, opening } = this;
    return { settings, server, offersTls: /^250[ -]STARTTLS\b/im.test(opening) };
  }

  /** Encodes a subject that looks encoded already, or a mail reader would decode what was logged. */
  private literally(subject: string): string {
    return subject.includes('=?') ? this.mime.encodeWord(subject, 'B', 52) : subject;
  }

  private createMailer(): Nodemailer.Transporter {
    const { host, port, authMethod, secure, requireTLS, ignoreTLS, tls, auth } = this.settings;
    const { clientName, connectionTimeout, greetingTimeout, socketTimeout } = this.settings;
    const mailer = this.nodemailer.createTransport({
      ...{ host, port, authMethod, secure, requireTLS, ignoreTLS, tls, auth },
      name: clientName,
      // nodemailer counts the greeting and the STARTTLS handshake as part of connecting.
      connectionTimeout: Math.min(connectionTimeout + 2 * greetingTimeout, LONGEST_TIMER),
      greetingTimeout,
      socketTimeout,
      getSocket: (server: Server, connected: Connected) => {
        try {
          this.connect(server, connected);
        } catch (fault) {
          connected(fault as Error);
        }
      },
    });
    const tokens = tokenSourceOf(mailer);
    if (tokens) {
      tokens.postRequest = (url, form, settings, done) => {
        const limits = { connectionTimeout, signal: this.attempt?.signal };
        requestToken(url, form, settings, limits).then((body) => done(null, body), done);
      };
    }
    // A failure to get an OAuth2 token also fails the send, which reports it.
    return mailer.on('error', () => {});
  }

  /**
   * Connects and waits for the greeting on nodemailer's behalf, because its own socket and timers
   * would keep a finished program alive for as long as a server stays silent.
   */
  private connect(server: Server, connected: Connected): void {
    if (!this.attempt || this.attempt.signal.aborted) return connected(new Error('interrupted'));
    const { tls = {}, connectionTimeout, greetingTimeout } = this.settings;
    const port = Number(server.port ?? (server.secure ? 465 : 587));
    const secured = server.secure ?? port === 465;
    const endpoint: Endpoint = {
      host: server.host ?? 'localhost',
      port,
      tls: secured ? tls : undefined,
    };
    this.server = addressOf(endpoint);

    const hungUp = (): void => connected(new Error('it closed the connection without a greeting'));
    const socket = openSocket(endpoint, connectionTimeout, () => {
      const cancel = expireAfter(socket, greetingTimeout, 'no greeting');
      socket.once('data', (greeting) => {
        cancel();
        socket.pause().unshift(greeting);
        socket.on('data', (said: Buffer) => {
          if (this.opening.length < OPENING_BYTES) this.opening += said.toString('latin1');
        });
        // From here on the faults are nodemailer's, but it may not be listening at every moment.
        socket
          .off('end', hungUp)
          .off('error', connected)
          .on('error', () => {});
        connected(null, { connection: socket, secured });
      });
    });
    this.socket = socket.once('end', hungUp).on('error', connected);
  }
}
