import http from 'node:http';
import https from 'node:https';
import { gunzipSync } from 'node:zlib';
import { createLogger } from '../../../src';
import { certificate, closeAfterEach, listen } from '../../support/network';

export const closing = closeAfterEach();

/**
 * A loopback server that keeps its requests. `answer` gets each with its number, and gives a status,
 * `[status, headers, text]`, nothing for 200, or `'hang'`.
 */
export async function collector(answer = undefined, { port = 0, secure = false } = {}) {
  const requests = [];
  async function serve(incoming, response) {
    const { headers, method, url, socket } = incoming;
    const bytes = Buffer.concat(await incoming.toArray().catch(() => []));
    if (!incoming.complete) return;
    const text = String(headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes);
    const request = { method, url, headers, text, socket, at: performance.now(), status: 0 };
    const number = requests.push(request) - 1;
    const given = (await answer?.(request, number)) ?? 200;
    if (given === 'hang') return;
    const [status, sent, body] = [given].flat();
    response.writeHead((request.status = status), sent).end(body);
  }
  const create = () => (secure ? https.createServer(certificate, serve) : http.createServer(serve));
  const server = closing(await listen(create(), { port }));
  const taken = () => requests.filter(({ status }) => status >= 200 && status < 300);
  const records = () => taken().flatMap(({ text }) => linesIn(text));
  return {
    ...server,
    url: `http${secure ? 's' : ''}://127.0.0.1:${server.port}`,
    requests,
    /** The NDJSON records of the requests that it has taken. */
    records,
    messages: () => records().map(({ message }) => message),
    /** The same for OTLP, each with the name of its scope. */
    logRecords: () => taken().flatMap(({ text }) => logRecordsIn(text)),
  };
}

export const linesIn = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

export const logRecordsIn = (text) =>
  JSON.parse(text).resourceLogs[0].scopeLogs.flatMap(({ scope, logRecords }) =>
    logRecords.map((record) => ({ scope: scope.name, ...record })),
  );

/** OTLP's list of attributes as an object. The values keep their types. */
export const byKey = (attributes) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, value]));

/** A logger with one transport, and the errors that it reports. */
export function sender(options, loggerOptions = {}) {
  const transports = [{ type: 'http', retryDelay: 1, exitTimeout: 0, ...options }];
  const log = closing(createLogger({ level: 'silly', transports, ...loggerOptions }));
  const errors = [];
  log.on('error', (error) => errors.push(error));
  return { log, errors, reports: () => errors.map(({ message }) => message) };
}

export const numbers = (from, to) => Array.from({ length: to - from }, (_, at) => `${from + at}`);

export const OK = { ok: true, unfinished: [] };
