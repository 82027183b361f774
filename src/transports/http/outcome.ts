import { setImmediate } from 'node:timers/promises';
import { asOwnWork } from '../../process/own-work';
import { codeOf, messageOf } from '../../process/report';
import { certificateAdvice, handshakeAdvice, reasonOf } from '../network/connect';
import type { Line } from '../network/queued-destination';
import type { Protocol } from './protocol';
import { type Answer, type Payload, compress, post, quotable, serverOf } from './request';

export interface Batch {
  readonly lines: Line[];
  /** How many lines were accepted before these. */
  readonly first: number;
  readonly size: number;
  /** Its request, or why there is none. */
  readonly prepared: Promise<Payload | Outcome>;
}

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

export function batchOf(lines: Line[], first: number, protocol: Protocol): Batch {
  // What `body` prints must not be logged, which would make more to send.
  const prepared = asOwnWork(async (): Promise<Payload | Outcome> => {
    // The batch before it is written first, so that the server reads that one meanwhile.
    await setImmediate();
    try {
      const { type, bytes } = await protocol.encode(lines);
      return { type, bytes: protocol.gzip ? await compress(bytes) : bytes };
    } catch (cause) {
      const problem = `the body function failed: ${messageOf(cause)}`;
      return { kind: 'done', refused: lines.length, problem, cause };
    }
  });
  return { lines, first, size: lines.reduce((sum, line) => sum + line.length, 0), prepared };
}

/** Sends one batch, once. Never rejects. */
export async function attempt(
  { lines, prepared }: Batch,
  protocol: Protocol,
  limits: { timeout: number; signal: AbortSignal },
): Promise<Outcome> {
  const payload = await prepared;
  if ('kind' in payload) return payload;
  const headers = {
    'content-type': payload.type,
    ...(protocol.gzip && { 'content-encoding': 'gzip' }),
  };
  try {
    const answer = await asOwnWork(() =>
      post(protocol.target(), payload.bytes, { ...limits, headers }),
    );
    return outcomeOfAnswer(answer, lines.length, protocol);
  } catch (cause) {
    return outcomeOfFault(cause, serverOf(protocol.target()));
  }
}
