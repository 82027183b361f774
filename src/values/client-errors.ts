import { types } from 'node:util';
import type { ErrorParts } from './error-parts';
import { type HttpLike, httpData, isRequestSettings, requestLine } from './http';
import { isError, isObject, isPlain, tagOf } from './kinds';
import { cutText } from './limits';
import { type Fields, define, ownFields, read } from './properties';
import type { Redaction } from './redaction';
import { shownBody, shownUrl } from './secrets/in-http';

// An HTTP client's error holds the whole request: its headers, its login and its body. What is
// shown is the request's first line and the start of the answer.

interface Response extends HttpLike {
  request?: HttpLike;
  text?: unknown;
  body?: unknown;
}

/** What the errors of axios, got, ky, superagent and undici may have. */
interface ClientError extends Error, Omit<Response, 'socket'> {
  code?: unknown;
  isAxiosError?: unknown;
  options?: HttpLike;
  response?: Response;
  socket?: { remoteAddress?: string; remotePort?: number };
}

/** Where they keep the request and the response. */
const EXCHANGE = ['config', 'options', 'request', 'response'];
/** What the summary stands for. */
const REPLACED = new Set([
  ...EXCHANGE,
  ...'name message stack cause errors isAxiosError toJSON timings'.split(' '),
  ...'headers socket body data status statusCode'.split(' '),
]);
/** fetch's own errors have no mark but their words. */
const BAD_URL = /^(?:Request cannot be constructed from a URL|Failed to parse URL)/;
const BODY_LENGTH = 500;

/** The copies that are summaries already. */
const summaries = new WeakSet<object>();

function isResponse(value: unknown): boolean {
  return isObject(value) && !('headersSent' in value) && isPlain(httpData(value));
}

/** Whether an error is an HTTP client's, or is about a URL, and is not yet a summary. */
export function isClientError(error: Error): boolean {
  try {
    const { isAxiosError, code, name, message, options, request, response } = error as ClientError;
    const isOne =
      isAxiosError === true ||
      (typeof code === 'string' && (code.startsWith('UND_ERR') || code === 'ERR_INVALID_URL')) ||
      name === 'FetchError' ||
      (name === 'TypeError' && BAD_URL.test(message)) ||
      isRequestSettings(options) ||
      (isObject(request) && tagOf(request) === 'Request') ||
      isResponse(response);
    return isOne && !summaries.has(error);
  } catch {
    return false;
  }
}

/** JSON that is right for its first `length` characters. What lies far beyond them is not walked. */
function jsonStart(data: object, length: number): string {
  let room = length;
  return JSON.stringify(data, (_key, value: unknown) => {
    if (room-- < 0) return undefined;
    if (typeof value === 'bigint') return String(value);
    return typeof value === 'string' || Array.isArray(value) ? value.slice(0, length) : value;
  });
}

/** The start of a body that has been read, if that is text. */
function bodyText(body: unknown, place?: Redaction): string | undefined {
  // More than is shown, so that no secret is cut in two before it is found.
  const length = BODY_LENGTH * 16;
  let text = '';
  if (typeof body === 'string') text = body.slice(0, length);
  else if (Array.isArray(body) || isPlain(body)) text = jsonStart(body, length);
  else if (types.isUint8Array(body)) text = Buffer.from(body.subarray(0, length)).toString();
  if (text === '' || text.includes('\0')) return undefined;
  text = shownBody(place?.text(text) ?? text, place);
  return text.length > BODY_LENGTH ? cutText(text, BODY_LENGTH) : text;
}

function exchangeOf(error: ClientError, place?: Redaction): Fields {
  const { config, options, request, response, socket } = error;
  const sent = [config, options, request, response?.request].find(
    (one) => one?.url ?? one?.baseURL,
  );
  const answer: Response = response ?? (error as Response);
  const bodies = [answer.data, answer.text, answer.body, error.data];
  return {
    ...(sent && requestLine(sent, place)),
    // All that undici says of where a broken connection led.
    address: socket?.remoteAddress,
    port: socket?.remotePort,
    status: answer.status ?? answer.statusCode ?? error.status,
    body: bodies.reduce<string | undefined>((text, one) => text ?? bodyText(one, place), undefined),
  };
}

/** axios writes its cause's stack into its own. */
function withoutCause(stack: string, cause: unknown): string {
  return isError(cause) ? stack.replace(`\nCaused by: ${String(read(cause, 'stack'))}`, '') : stack;
}

/** The parts of a client's error as they are shown. */
export function summarise(error: Error, parts: ErrorParts, place?: Redaction): ErrorParts {
  const { message, stack, cause, errors } = parts;
  const own = Object.entries(ownFields(error)).filter(([key]) => !REPLACED.has(key));
  let exchange: Fields = {};
  try {
    exchange = exchangeOf(error, place);
  } catch {
    // The message and the stack are still worth having.
  }
  const properties: Fields = {};
  for (const [key, value] of own)
    if (value !== undefined)
      define(properties, key, typeof value === 'string' ? shownUrl(value, place) : value);
  for (const [key, value] of Object.entries(exchange)) if (value != null) properties[key] = value;
  return {
    ...parts,
    message: shownUrl(message, place),
    stack: stack && shownUrl(withoutCause(stack, cause), place),
    properties,
    // got gives an empty object for no cause, and axios repeats its cause's members.
    cause: isPlain(cause) && Object.keys(cause).length === 0 ? undefined : cause,
    errors: errors === (cause as AggregateError | undefined)?.errors ? undefined : errors,
  };
}

/** Notes that `copy` holds a summary, if `original` did or has just been made into one. */
export function noteSummary(copy: Error, original: Error, isNew: boolean): void {
  if (isNew || summaries.has(original)) summaries.add(copy);
}

/** Lets a program's format still read `error.response.status` from a copy, without listing it there. */
export function lendExchange(copy: object, error: Error): void {
  if (!summaries.has(error) && !isClientError(error)) return;
  for (const key of [...EXCHANGE, 'isAxiosError', 'statusCode', 'headers']) {
    const value: unknown = Reflect.get(error, key);
    if (value !== undefined && !Object.hasOwn(copy, key)) define(copy, key, value, false);
  }
}
