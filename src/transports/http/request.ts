import * as http from 'node:http';
import type * as Https from 'node:https';
import { unescape } from 'node:querystring';
import { urlToHttpOptions } from 'node:url';
import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';
import { ConfigError } from '../../validation/config-error';
import { addressOf } from '../network/connect';
import type { HttpOptions } from './options';

/** Where requests go, and what they carry beside the body. */
export interface Target extends Https.RequestOptions {
  protocol: string;
  hostname: string;
  port: number;
  path: string;
  headers: http.OutgoingHttpHeaders;
}

export interface Payload {
  type: string;
  bytes: Uint8Array;
}

export interface Answer {
  status: number;
  headers: http.IncomingHttpHeaders;
  text: string;
}

const MOST_REDIRECTS = 5;
const LONGEST_ANSWER = 64 * 1024;
const LONGEST_REASON = 200;
/** A word of a path that is this long may be a token, as in a webhook's. */
const SHORTEST_TOKEN = 8;

const OTEL_API = Symbol.for('opentelemetry.js.api.1');
const SUPPRESS_TRACING = Symbol.for('OpenTelemetry SDK Context Key SUPPRESS_TRACING');

interface ContextManager {
  active(): { setValue(key: symbol, value: unknown): unknown };
  with<T>(context: unknown, run: () => T): T;
}

/** Has OpenTelemetry make no span of a request, in the way of its own exporters. */
function untraced<T>(run: () => T): T {
  const manager = (globalThis as { [OTEL_API]?: { context?: ContextManager } })[OTEL_API]?.context;
  return manager ? manager.with(manager.active().setValue(SUPPRESS_TRACING, true), run) : run();
}

/** Checked when they are configured, since Node would refuse every request. A later one wins in any letter case. */
export function headersOf(...sources: (object | undefined)[]): http.OutgoingHttpHeaders {
  const headers: http.OutgoingHttpHeaders = {};
  for (const source of sources) {
    const entries = Symbol.iterator in Object(source) ? source : Object.entries(source ?? {});
    for (const [name, value] of entries as Iterable<[string, string]>) {
      try {
        http.validateHeaderName(name);
      } catch {
        throw new ConfigError('headers', 'has a name that no header can have.');
      }
      try {
        http.validateHeaderValue(name, value);
      } catch {
        throw new ConfigError(`headers.${name}`, 'must be set, to one line of Latin-1 text.');
      }
      headers[name.toLowerCase()] = value;
    }
  }
  return headers;
}

/** The parts of a target that winston's `auth` stands for. */
export function withAuth(
  target: Target,
  { username, password, bearer }: HttpOptions['auth'] = {},
): Target {
  return {
    ...target,
    auth: username && password ? `${username}:${password}` : target.auth,
    headers: { ...target.headers, ...(bearer && { authorization: `Bearer ${bearer}` }) },
  };
}

export function targetOf(url: URL, { headers, tls, agent }: HttpOptions): Target {
  const { protocol, username, password } = url;
  const { hostname, path } = urlToHttpOptions(new URL(url.origin + url.pathname + url.search));
  if (tls && protocol !== 'https:')
    throw new ConfigError(
      'tls',
      'would not be used, and records would go in clear. Write https://.',
    );
  return {
    ...tls,
    protocol,
    hostname: String(hostname),
    port: Number(url.port) || (protocol === 'https:' ? 443 : 80),
    path: String(path),
    // Unlike Node's own reading of a URL, this takes a bare % in a password.
    auth: username || password ? unescape(`${username}:${password}`) : undefined,
    headers: headersOf({ 'user-agent': 'huelog' }, headers),
    agent: agent ?? undefined,
  };
}

/** What a report calls it. It has no path, which may be a webhook's secret. */
export function serverOf({ protocol, hostname, port, socketPath }: Target): string {
  return socketPath ?? `${protocol}//${addressOf({ host: hostname, port })}`;
}

/** The start of a server's own words, without any that the request's credentials have: it may repeat them. */
export function quotable(text: string, { headers, auth, path }: Target): string {
  const wordsOf = (value: unknown): string[] => String(value).match(/[\p{L}\d]+/gu) ?? [];
  const sent = Object.entries(headers).filter(([name]) => !/^content-type$/i.test(name));
  const secrets = new Set([
    ...wordsOf([sent.map(([, value]) => value), auth, Buffer.from(auth ?? '').toString('base64')]),
    ...wordsOf(path.replace(/^[^?]*/, '')),
    ...wordsOf(path).filter((word) => word.length >= SHORTEST_TOKEN),
  ]);
  const hidden = text.replace(/[\p{L}\d]+/gu, (word) => (secrets.has(word) ? '***' : word));
  return hidden
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_REASON);
}

export const compress = (bytes: Uint8Array): Promise<Buffer> =>
  promisify(gzip)(bytes, { level: constants.Z_BEST_SPEED, chunkSize: 256 * 1024 });

/** Where a redirect leads, if it asks for the same request there and does not lead out of TLS. */
function redirected(from: Target, { status, headers: { location } }: Answer): Target | undefined {
  const base = `${from.protocol}//${addressOf({ host: from.hostname, port: from.port })}${from.path}`;
  if ((status !== 307 && status !== 308) || !location || !URL.canParse(location, base))
    return undefined;
  const url = new URL(location, base);
  if (url.protocol !== 'https:' && url.protocol !== from.protocol) return undefined;
  const next = targetOf(url, {});
  if (url.origin === new URL(base).origin) return { ...from, path: next.path };
  // Another server gets no header, password or certificate that was meant for this one.
  return { ...next, ca: from.ca, agent: url.protocol === from.protocol ? from.agent : undefined };
}

function exchange(options: Https.RequestOptions, bytes: Uint8Array): Promise<Answer> {
  const client = options.protocol === 'https:' ? (require('node:https') as typeof Https) : http;
  return new Promise((resolve, reject) => {
    let isAnswered = false;
    const request = untraced(() => client.request(options));
    request.on('response', (response: http.IncomingMessage) => {
      isAnswered = true;
      let text = '';
      const limit = setTimeout(() => response.destroy(), options.timeout).unref();
      // The status has decided. A text that breaks off, or never ends, must not have the batch sent again.
      response
        .setEncoding('utf8')
        .on('data', (chunk) => (text += chunk).length > LONGEST_ANSWER && response.destroy())
        .on('error', () => {})
        .on('close', () => {
          clearTimeout(limit);
          resolve({ status: response.statusCode ?? 0, headers: response.headers, text });
        });
    });
    request.on('error', (fault: NodeJS.ErrnoException) => {
      if (isAnswered) return;
      // A server may close an idle connection just as it is used again, which is no outage.
      if (request.reusedSocket && fault.code === 'ECONNRESET') resolve(exchange(options, bytes));
      else reject(fault);
    });
    request.on('timeout', () => {
      const fault = new Error(`no answer after ${options.timeout} ms`);
      request.destroy(Object.assign(fault, { code: 'ETIMEDOUT' }));
    });
    // The exit deadline decides how long a finished program waits. A test's mock may have no `unref`.
    request.on('socket', (socket) => socket.unref?.()).end(bytes);
  });
}

/** Posts the bytes, and follows redirects. Rejects if there is no answer. `headers` describe the bytes. */
export async function post(
  first: Target,
  bytes: Uint8Array,
  { headers, ...limits }: { headers: object; timeout: number; signal: AbortSignal },
): Promise<Answer> {
  for (let target = first, hops = 0; ; hops++) {
    const all = { ...headers, ...target.headers };
    const answer = await exchange({ ...target, ...limits, method: 'POST', headers: all }, bytes);
    const next = hops < MOST_REDIRECTS && redirected(target, answer);
    if (!next) return answer;
    target = next;
  }
}
