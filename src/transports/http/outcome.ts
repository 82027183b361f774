import { asOwnWork } from '../../process/own-work';
import { codeOf, messageOf } from '../../process/report';
import { certificateAdvice, handshakeAdvice, reasonOf } from '../network/connect';
import type { Line } from '../network/queued-destination';
import type { Protocol } from './protocol';
import { type Answer, type Payload, compress, post, quotable, serverOf } from './request';

/** What came of one attempt to send a batch. */
export type Outcome =
  /** It is not sent again. `refused` of its lines are lost. */
  | { kind: 'done'; refused: number; problem?: string; status?: number; cause?: unknown }
  | { kind: 'too large' }
  /** `wait` is what the server has asked for. */
  | { kind: 'retry'; problem: Error; wait?: number; maySplit?: boolean };

/** The statuses that OTLP's specification retries. */
const PASSING = [429, 502, 503, 504];
/** A server that asks for more, perhaps by a wrong clock, is asked again then. */
const LONGEST_WAIT_MS = 3_600_000;
const QUEUED = 'Lines are queued until it is back.';

/** `Retry-After` is a number of seconds, or a date. */
function waitIn({ headers: { 'retry-after': after = '' } }: Answer): number {
  const wait = /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now();
  return wait > 0 ? Math.min(wait, LONGEST_WAIT_MS) : 0;
}

function outcomeOfAnswer(answer: Answer, count: number, protocol: Protocol): Outcome {
  const { status, text } = answer;
  const target = protocol.target();
  const answered = `${serverOf(target)} answered ${status}`;
  if (status === 413 && count > 1) return { kind: 'too large' };
  if (PASSING.includes(status)) {
    const problem = Object.assign(new Error(`${answered}. ${QUEUED}`), { status });
    return { kind: 'retry', problem, wait: waitIn(answer) };
  }
  const rejected = status < 300 ? protocol.rejectedIn?.(text) : { count, reason: text };
  if (!rejected?.count && !rejected?.reason) return { kind: 'done', refused: 0 };
  const reason = quotable(rejected.reason, target);
  const problem = reason ? `${answered}: ${reason}` : answered;
  return { kind: 'done', refused: Math.min(rejected.count, count), problem, status };
}

function outcomeOfFault(cause: unknown, server: string): Outcome {
  const [reason, code = ''] = [reasonOf(cause), codeOf(cause)];
  const notHttp = code.startsWith('HPE_') ? 'That port may expect gRPC or TLS.' : undefined;
  const advice = certificateAdvice(reason) ?? handshakeAdvice(cause) ?? notHttp ?? QUEUED;
  const problem = new Error(`cannot send to ${server}: ${reason}. ${advice}`, { cause });
  // A server that hangs up on a large request cuts off its own 413.
  return { kind: 'retry', problem, maySplit: code === 'EPIPE' || code === 'ECONNRESET' };
}

/** Sends one batch, once. Never rejects. */
export function attempt(
  batch: Line[],
  protocol: Protocol,
  limits: { timeout: number; signal: AbortSignal },
): Promise<Outcome> {
  // What `body` or a program's agent prints must not be logged, which would make more to send.
  return asOwnWork(async (): Promise<Outcome> => {
    let payload: Payload;
    try {
      payload = await protocol.encode(batch);
    } catch (cause) {
      const problem = `the body function failed: ${messageOf(cause)}`;
      return { kind: 'done', refused: batch.length, problem, cause };
    }
    try {
      const { gzip } = protocol;
      const headers = { 'content-type': payload.type, ...(gzip && { 'content-encoding': 'gzip' }) };
      const bytes = gzip ? await compress(payload.bytes) : payload.bytes;
      const answer = await post(protocol.target(), bytes, { ...limits, headers });
      return outcomeOfAnswer(answer, batch.length, protocol);
    } catch (cause) {
      return outcomeOfFault(cause, serverOf(protocol.target()));
    }
  });
}
