import { basename } from 'node:path';
import { unescape } from 'node:querystring';
import { NdjsonLayout } from '../../formats/json/ndjson';
import { severityOf } from '../../interop/otel-severity';
import { ConfigError, at } from '../../validation/config-error';
import type { Checked } from '../network/queue-options';
import { type OtlpOptions, urlOf } from './options';
import { requestOf } from './otlp-request';
import { BATCHES, type Protocol } from './protocol';
import { headersOf, targetOf } from './request';

/** OTLP's JSON is about four times as long as the lines that it is made from, and gRPC behind a collector takes 4 MiB. */
const BATCH_BYTES = BATCHES.batchBytes / 2;
const [FOR_ALL, FOR_LOGS] = ['OTEL_EXPORTER_OTLP_', 'OTEL_EXPORTER_OTLP_LOGS_'];

/** To OpenTelemetry, an empty variable is one that is not set. */
const variable = (name: string): string | undefined => process.env[name]?.trim() || undefined;

/** Reads `key=value,key=value`, which is percent-encoded. */
function pairsIn(name: string): Record<string, string> {
  const items =
    variable(name)
      ?.split(',')
      .filter((item) => item.trim()) ?? [];
  return Object.fromEntries(
    items.map((item) => {
      const [, key, value] = /^\s*([^=\s][^=]*)=(.*)$/s.exec(item) ?? [];
      if (!key) throw new ConfigError(name, 'must be a list such as key=value,key=value.');
      return [unescape(key.trim()), unescape(value.trim())];
    }),
  );
}

function withLogsPath(url: URL): URL {
  url.pathname = url.pathname.replace(/\/?$/, '/v1/logs');
  return url;
}

function endpointOf(given: OtlpOptions['url']): URL {
  if (given !== undefined)
    return urlOf(given).pathname === '/' ? withLogsPath(urlOf(given)) : urlOf(given);
  const [whole, base] = [FOR_LOGS, FOR_ALL].map((prefix) => variable(`${prefix}ENDPOINT`));
  if (whole) return urlOf(whole, `${FOR_LOGS}ENDPOINT`);
  if (base) return withLogsPath(urlOf(base, `${FOR_ALL}ENDPOINT`));
  const advice = `Add it, as in url: "http://collector:4318", or set ${FOR_ALL}ENDPOINT.`;
  throw new ConfigError('url', `is missing. ${advice}`);
}

function resourceOf(given: OtlpOptions['resource']): Record<string, unknown> {
  const name = variable('OTEL_SERVICE_NAME');
  const usual = {
    'service.name': `unknown_service:${basename(process.argv0)}`,
    'telemetry.sdk.name': 'huelog',
    'telemetry.sdk.language': 'nodejs',
    ...pairsIn('OTEL_RESOURCE_ATTRIBUTES'),
    ...(name && { 'service.name': name }),
  };
  try {
    return { ...usual, ...(JSON.parse(JSON.stringify(given ?? {})) as object) };
  } catch {
    throw new ConfigError('resource', 'must hold only what JSON can.');
  }
}

/** A collector that takes only a part of a batch says so in a success, and the rest must not be sent again. */
function rejectedIn(answer: string): { count: number; reason: string } {
  try {
    const { rejectedLogRecords, errorMessage = '' } = JSON.parse(answer).partialSuccess ?? {};
    return {
      count: Math.max(0, Math.trunc(rejectedLogRecords) || 0),
      reason: String(errorMessage),
    };
  } catch {
    return { count: 0, reason: '' };
  }
}

/** OTLP/HTTP JSON. An option beats the environment, where a variable for logs beats the general one. */
export function otlpProtocol(options: Checked<OtlpOptions, 'batchInterval'>): Protocol {
  const inherited = [`${FOR_ALL}HEADERS`, `${FOR_LOGS}HEADERS`].map((name) => {
    const pairs = pairsIn(name);
    return at(name, () => headersOf(pairs));
  });
  const headers = headersOf(...inherited, options.headers);
  const target = targetOf(endpointOf(options.url), { ...options, headers });
  const resource = resourceOf(options.resource);
  const compression = variable(`${FOR_LOGS}COMPRESSION`) ?? variable(`${FOR_ALL}COMPRESSION`);
  // Records wait as NDJSON, which is a third of the size but has only a level's name.
  const severities = new Map<string, number>();
  const layout = new NdjsonLayout({
    level(name, number) {
      severities.set(name, severityOf({ name, number }));
      return name;
    },
  });
  return {
    ...BATCHES,
    batchBytes: BATCH_BYTES,
    gzip: compression?.toLowerCase() !== 'none',
    ...options,
    target: () => target,
    layoutFor: () => layout,
    encode: (batch) => ({
      type: 'application/json',
      bytes: requestOf(batch, resource, severities),
    }),
    rejectedIn,
  };
}
