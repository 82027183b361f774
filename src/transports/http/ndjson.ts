import { NdjsonLayout } from '../../formats/json/ndjson';
import { type Layout, render } from '../../formats/layout';
import { ConfigError } from '../../validation/config-error';
import { type Line, textOf } from '../network/queued-destination';
import type { Checked } from '../network/queue-options';
import { type HttpOptions, type HttpRecord, urlOf } from './options';
import { BATCHES, type Protocol } from './protocol';
import { type Payload, headersOf, targetOf, withAuth } from './request';

const WINSTONS_OWN = ['host', 'port', 'path', 'ssl', 'batch', 'replacer', 'maximumDepth'] as const;

export const usual = new NdjsonLayout();

/** Reads a batch back from its lines. So whatever is made of it shows only what the layout has shown. */
function recordsOf(batch: Line[]): HttpRecord[] {
  const lines = JSON.parse(textOf(`[${batch.join()}]`)) as Record<string, string>[];
  return lines.map(({ timestamp, level, logger = '', message, ...fields }) => ({
    time: Date.parse(timestamp),
    level,
    logger,
    message,
    fields,
  }));
}

function isJsonLine(text: string): boolean {
  if (!text.startsWith('{') || text.includes('\n')) return false;
  try {
    return Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

/** A format's own line if that is JSON, as from ECS's. Text that is meant for a console would be refused. */
function asJson(chosen: Layout = usual): Layout {
  if (chosen instanceof NdjsonLayout) return chosen;
  return {
    write(out, record) {
      const text = render(chosen, record).trimEnd();
      if (isJsonLine(text)) out.text(text);
      else usual.write(out, record);
    },
  };
}

const linesOf = (batch: Line[]): Payload => ({
  // Fluent Bit refuses `application/x-ndjson`. Vector and ClickHouse go by their own settings.
  type: 'application/json',
  bytes: Buffer.from(`${batch.join('\n')}\n`, 'latin1'),
});

function payloadOf(body: unknown): Payload {
  if (body instanceof Uint8Array) return { type: 'application/octet-stream', bytes: body };
  if (typeof body === 'string')
    return { type: 'text/plain; charset=utf-8', bytes: Buffer.from(body) };
  if (body == null) throw new Error('it must return text, or a value for JSON');
  return { type: 'application/json', bytes: Buffer.from(JSON.stringify(body)) };
}

/** NDJSON, or what the program's `body` makes of it. */
export function ndjsonProtocol(options: Checked<HttpOptions, 'batchInterval'>): Protocol {
  const { url, body, auth } = options;
  if (url === undefined)
    throw new ConfigError('url', 'is missing. Add it, as in url: "http://collector:8080/logs".');
  const clash = WINSTONS_OWN.find((key) => key in options);
  if (clash) throw new ConfigError(clash, "is winston's option, and cannot be used with url.");
  const target = withAuth(targetOf(urlOf(url), options), auth);
  target.headers = headersOf(target.headers);
  return {
    ...BATCHES,
    ...options,
    target: () => target,
    layoutFor: body ? () => usual : asJson,
    encode: body ? async (batch) => payloadOf(await body(recordsOf(batch))) : linesOf,
  };
}
