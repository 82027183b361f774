// Records as OTLP/HTTP JSON. It is written as text: building objects for JSON.stringify takes twice as long.
import { NdjsonLayout } from '../../formats/json/ndjson';
import { severityOf } from '../../interop/otel-severity';
import { keyCache } from '../../values/key-cache';
import type { Fields } from '../../values/properties';
import type { HttpRecord } from './options';

/** Lays a record out to wait in the queue. Its level keeps the severity, which its name alone does not give. */
export const queuedLayout = new NdjsonLayout({
  level: (name, number) => `${name}:${severityOf({ name, number })}`,
});

const severityText = keyCache((level) => {
  const [name, severity] = level.split(/:(?=\d+$)/);
  return `"severityNumber":${severity},"severityText":${JSON.stringify(name)}`;
});

const keyText = keyCache((key) => `{"key":${JSON.stringify(key)},"value":`);

/** A value from JSON as an `AnyValue`. A 64-bit integer is spelled as a string, and null is the empty value. */
function valueText(value: unknown): string {
  if (typeof value === 'string') return `{"stringValue":${JSON.stringify(value)}}`;
  if (typeof value === 'boolean') return `{"boolValue":${value}}`;
  if (Number.isSafeInteger(value)) return `{"intValue":"${value}"}`;
  if (typeof value === 'number') return `{"doubleValue":${value}}`;
  if (value === null) return '{}';
  if (Array.isArray(value)) return `{"arrayValue":{"values":[${value.map(valueText).join()}]}}`;
  return `{"kvlistValue":{"values":${attributesText(value as Fields)}}}`;
}

export function attributesText(fields: Fields): string {
  let text = '';
  for (const key of Object.keys(fields)) {
    if (fields[key] !== undefined)
      text += `${text && ','}${keyText(key)}${valueText(fields[key])}}`;
  }
  return `[${text}]`;
}

/** Whether it is an error as JSON shows one: `{ type, message, stack }`. Under its usual keys it needs no stack. */
function isErrorData(value: unknown, key: string): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  const {
    type,
    message,
    stack = key === 'error' || key === 'err' ? type : undefined,
  } = value as Fields;
  return typeof message === 'string' && typeof stack === 'string';
}

/** Moves the first error's parts to `exception.*`. Its other properties and its cause stay under its key. */
function moveException(fields: Fields): void {
  const key = Object.keys(fields).find((one) => isErrorData(fields[one], one));
  if (key === undefined || Object.hasOwn(fields, 'exception.message')) return;
  const { type, message, stack, ...rest } = fields[key] as Fields;
  fields[key] = Object.keys(rest).length > 0 ? rest : undefined;
  fields['exception.type'] ??= type;
  fields['exception.message'] = message;
  fields['exception.stacktrace'] ??= stack;
}

const TRACE_PARTS = [
  { key: 'trace_id', name: 'traceId', pattern: /^[\da-f]{32}$/i },
  { key: 'span_id', name: 'spanId', pattern: /^[\da-f]{16}$/i },
  { key: 'trace_flags', name: 'flags', pattern: /^[\da-f]{2}$/i },
];

/** Takes the ids out of the fields. A malformed one stays there, as a collector would refuse its whole batch. */
function takeTrace(fields: Fields): string {
  let text = '';
  for (const { key, name, pattern } of TRACE_PARTS) {
    const hex = fields[key];
    if (typeof hex !== 'string' || !pattern.test(hex)) break;
    text += `,"${name}":${name === 'flags' ? parseInt(hex, 16) : `"${hex}"`}`;
    fields[key] = undefined;
  }
  return text;
}

function recordText({ time, level, message, fields }: HttpRecord): string {
  const nanoseconds = time > 0 ? `"${time}000000"` : '"0"';
  const trace = takeTrace(fields);
  moveException(fields);
  return (
    `{"timeUnixNano":${nanoseconds},"observedTimeUnixNano":${nanoseconds},${severityText(level)},` +
    `"body":${valueText(message)},"attributes":${attributesText(fields)}${trace}}`
  );
}

/** One request. Each run of records from one logger is a scope, which keeps their order. */
export function requestText(records: HttpRecord[], resourceAttributes: string): string {
  let text = '';
  for (const [at, record] of records.entries()) {
    if (records[at - 1]?.logger === record.logger) text += ',';
    else
      text += `${text && ']},'}{"scope":{"name":${JSON.stringify(record.logger)}},"logRecords":[`;
    text += recordText(record);
  }
  return `{"resourceLogs":[{"resource":{"attributes":${resourceAttributes}},"scopeLogs":[${text}]}]}]}`;
}
