import { type LossKind, loss } from '../../process/report';
import { addressOf, certificateAdvice, handshakeAdvice, reasonOf } from '../network/connect';
import { lines } from '../network/queued-destination';
import type { SyslogSettings } from './options';

/** How a link ended. */
export interface LinkLoss {
  /** There is none if the receiver closed it in good order. */
  readonly fault: unknown;
  /** How far it had come. */
  readonly stage: 'connecting' | 'trial' | 'accepted';
}

/**
 * What becomes of the lines that a link had written, when it is lost before they are confirmed. They
 * are sent again if the receiver refused them, and given up if it most likely has them.
 *
 * One that closes in good order during the trial has either refused them, or read them and shut
 * down. Then they `wait` while a new connection is tried, which tells whether it is still there.
 */
export function fateOfUnconfirmed(
  { fault, stage }: LinkLoss,
  previous: LinkLoss | undefined,
): 'resend' | 'drop' | 'wait' {
  if (stage === 'accepted') return 'drop';
  if (stage === 'trial')
    return fault === undefined && previous?.stage !== 'trial' ? 'wait' : 'resend';
  const { code } = Object(fault) as NodeJS.ErrnoException;
  return code === 'ECONNREFUSED' || code === 'ENOENT' ? 'drop' : 'resend';
}

const QUEUED = 'Lines are queued until it is back.';

const UNCONFIRMED: LossKind = ({ count, subject }) =>
  `${subject}. It has not confirmed the last ${lines(count)}, which may be lost.`;

function adviceFor({ fault, stage }: LinkLoss, { tls, path }: SyslogSettings): string {
  const reason = reasonOf(fault);
  if (stage === 'accepted')
    return 'The last lines may be lost. New ones are queued until it is back.';
  if (reason.includes('EPROTOTYPE')) {
    return 'That is a datagram socket, which Node cannot open. Use protocol: "udp" or "tcp".';
  }
  const advice = certificateAdvice(reason) ?? handshakeAdvice(fault);
  if (advice) return advice;
  if (stage === 'connecting' || path !== undefined) return QUEUED;
  return tls
    ? `${QUEUED} If it wants a client certificate, check tls: { cert, key }.`
    : `${QUEUED} If that port expects TLS, write protocol: "tls".`;
}

/** Says what went wrong, what becomes of the lines, and what may cure it. */
export function explain(end: LinkLoss, dropped: number, settings: SyslogSettings): Error {
  const { fault } = end;
  const reason = fault === undefined ? 'it closed the connection' : reasonOf(fault);
  const problem = `cannot send to ${addressOf(settings)}: ${reason}`;
  if (dropped > 0) return loss(UNCONFIRMED, dropped, { subject: problem, cause: fault });
  return new Error(`${problem}. ${adviceFor(end, settings)}`, { cause: fault });
}
