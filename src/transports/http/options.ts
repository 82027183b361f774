import type { Agent } from 'node:http';
import type { ConnectionOptions } from 'node:tls';
import { ConfigError } from '../../validation/config-error';
import type { Rule, Rules } from '../../validation/rules';
import { LONGEST_TIMER } from '../network/backoff';
import { type Checked, type QueueOptions, queueRules } from '../network/queue-options';

/** A record as a `body` function gets it: plain data, as it was at the call. */
export interface HttpRecord {
  /** Milliseconds since the epoch. */
  time: number;
  level: string;
  /** The logger's dotted name, or an empty string. */
  logger: string;
  message: string;
  /** As NDJSON shows them. */
  fields: Record<string, unknown>;
}

/** What both `http` and `otlp` take. */
export interface PostOptions extends QueueOptions {
  /** Where to post. A user and a password in it are sent as Basic authentication. */
  url?: string | URL;
  /** Sent with each request. */
  headers?: object;
  /** The most records in one request. Default: 10,000, or 10 with `batch`. */
  batchCount?: number;
  /** The longest that a record waits for others. Default: 1000, or 5000 with `batch`. */
  batchInterval?: number | string;
  /** Compresses each request. Default: true for OTLP, else false. */
  gzip?: boolean;
  /** Options for `tls.connect`, such as `ca`, `cert` and `key`. */
  tls?: ConnectionOptions;
  /** Makes the connections, as through a proxy. Default: Node's global agent. */
  agent?: Agent | null;
}

/** What the Http transport takes: a `url`, or else winston's options, with which it sends what winston's does. */
export interface HttpOptions extends PostOptions {
  /** Gives a batch's text, or a value to send as JSON. Default: NDJSON. */
  body?: (records: HttpRecord[]) => unknown;
  /** Basic authentication, or a bearer token. */
  auth?: { username?: string; password?: string; bearer?: string };
  /** winston's option. Default: `'localhost'`. */
  host?: string;
  /** winston's option. Default: 80, or 443 with `ssl`. */
  port?: number;
  /** winston's option. Default: `'/'`. */
  path?: string;
  /** winston's option: HTTPS. */
  ssl?: unknown;
  /** winston's option: arrays of records, in place of one request for each. */
  batch?: boolean;
  /** winston's option: as that of `JSON.stringify`. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in winston
  replacer?: (key: string, value: any) => unknown;
  /** winston's option: the levels of nesting that are sent. */
  maximumDepth?: number;
}

/** What `{ type: 'otlp' }` takes. The `OTEL_` variables fill in `url`, `headers`, `gzip` and `resource`. */
export interface OtlpOptions extends PostOptions {
  /** The attributes of the service, such as `'service.name'`. */
  resource?: Record<string, unknown>;
}

/**
 * The options that are checked even beside winston's, which are read as winston reads them.
 * @internal
 */
export type CommonSettings = Checked<
  QueueOptions & Pick<PostOptions, 'batchInterval' | 'gzip' | 'tls'>,
  'batchInterval'
>;

/** @internal */
export function commonRules(rules: Rules): Record<keyof CommonSettings, Rule> {
  const batchInterval = rules.duration(0, LONGEST_TIMER);
  return { batchInterval, gzip: rules.flag, tls: rules.object, ...queueRules(rules) };
}

function postRules(rules: Rules): Record<keyof PostOptions, Rule> {
  const { v } = rules;
  const isUrl = (value: unknown): boolean => value instanceof URL;
  return {
    url: v.union([v.string(), v.custom(isUrl)], 'must be a URL.'),
    headers: tableRule(rules, '{ authorization: "Bearer ${env:TOKEN}" }'),
    batchCount: rules.whole(1),
    agent: rules.object,
    ...commonRules(rules),
  };
}

function tableRule({ v }: Rules, example: string): Rule {
  const isTable = (value: unknown): boolean => typeof value === 'object' && !Array.isArray(value);
  return v.custom(isTable, `must be an object, such as ${example}.`);
}

/** @internal */
export function httpRules(rules: Rules): Record<keyof HttpOptions, Rule> {
  const { v, text } = rules;
  const login = { username: v.nullish(text), password: v.nullish(text), bearer: v.nullish(text) };
  return {
    ...postRules(rules),
    body: rules.callable,
    auth: v.strictObject(login, 'must be { username, password } or { bearer }.'),
    host: rules.name,
    port: rules.whole(1, 65_535),
    path: text,
    ssl: rules.flag,
    batch: rules.flag,
    replacer: rules.callable,
    maximumDepth: rules.whole(1),
  };
}

/** @internal */
export function otlpRules(rules: Rules): Record<keyof OtlpOptions, Rule> {
  return { ...postRules(rules), resource: tableRule(rules, '{ "service.name": "shop" }') };
}

/**
 * No message repeats the URL, which may hold a password or a token.
 * @internal
 */
export function urlOf(given: string | URL, path = 'url'): URL {
  const url = URL.canParse(String(given)) ? new URL(given) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new ConfigError(path, 'must be a URL that begins with http:// or https://.');
}
