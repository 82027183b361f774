import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/**
 * Starts a real SMTP server on a free loopback port, or on `port`. By default it offers neither
 * STARTTLS nor AUTH; all other options are smtp-server's, and `disabledCommands: []` offers both.
 *
 * `mails` holds what it accepted, parsed by mailparser, each with its `raw` text, its `recipients`,
 * the `user` who logged in, and whether the connection was `secure`. A mail is there before its
 * sender hears so. `refuse(mail)` may return an SMTP code to answer with instead.
 */
export async function startSmtp({ port = 0, refuse = undefined, ...options } = {}) {
  const mails = [];

  async function receive(stream, { envelope, secure, user }) {
    const bytes = Buffer.concat(await stream.toArray());
    const mail = Object.assign(await simpleParser(bytes), {
      raw: bytes.toString(),
      recipients: envelope.rcptTo.map(({ address }) => address),
      secure,
      user,
    });
    const code = await refuse?.(mail);
    if (code) throw refusal(code);
    mails.push(mail);
  }

  const server = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 50,
    onData: (stream, session, done) => receive(stream, session).then(() => done(), done),
    ...options,
  });
  // Clients that hang up or refuse the certificate are part of the tests.
  server.on('error', () => {});
  await new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
  return {
    port: server.server.address().port,
    mails,
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}

/** An error that makes smtp-server answer with `code`. */
export const refusal = (code) => Object.assign(new Error('Not this one'), { responseCode: code });
