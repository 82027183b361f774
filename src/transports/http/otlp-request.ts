import { COMMA } from '../../formats/json/tokens';
import { type Chunk, LineBuffer, chunkOf } from '../../formats/line-buffer';
import { type Line, textOf } from '../network/queued-destination';
import { ValueWriter, writeAttributes } from './otlp-values';

const MESSAGE = ',"message":';
const ATTRIBUTES = chunkOf(',"attributes":[');
/** A malformed id stays an attribute, as a collector would refuse its whole batch. */
const TRACE_PART =
  /"(?:trace_id":("[\da-fA-F]{32}")|span_id":("[\da-fA-F]{16}")|trace_flags":"([\da-fA-F]{2})")/y;
const HAS_TRACE = /"trace_id":"[\da-fA-F]{32}"/;
/** The program may have given these attributes itself, and a key must not come twice. */
const HAS_EXCEPTION = /,"exception\.(?:type|message|stacktrace)":/;

/** What a line says before its message. Lines that follow each other often say the same. */
interface Head {
  readonly text: string;
  readonly logger: string;
  /** The start of its `LogRecord`, up to the body. */
  readonly chunk: Chunk;
}

function headOf(text: string, severities: Map<string, number>): Head {
  const { timestamp, level, logger = '' } = JSON.parse(textOf(`${text}}`));
  const time = Date.parse(timestamp) > 0 ? `"${Date.parse(timestamp)}000000"` : '"0"';
  const chunk = chunkOf(
    `{"timeUnixNano":${time},"observedTimeUnixNano":${time},` +
      `"severityNumber":${severities.get(level)},"severityText":${JSON.stringify(level)},"body":`,
  );
  return { text, logger, chunk };
}

/** If a member is an error, the attributes that stand for it. Its other properties and its cause stay under its key. */
function exceptionIn(member: Line): object | undefined {
  if (!member.includes('"message":')) return undefined;
  const [[key, value]] = Object.entries<Record<string, unknown>>(JSON.parse(textOf(`{${member}}`)));
  const { type, message, stack, ...rest } = value;
  // Under its usual keys, an error needs no stack.
  const mark = stack ?? (/^err(or)?$/.test(key) && type);
  if (typeof message !== 'string' || typeof mark !== 'string') return undefined;
  const parts = {
    'exception.type': type,
    'exception.message': message,
    'exception.stacktrace': stack,
  };
  return Object.keys(rest).length > 0 ? { ...parts, [key]: rest } : parts;
}

/** Writes a line from its message on: the body, the attributes and the trace context. */
function writeRecord(out: LineBuffer, line: Line, messageAt: number): void {
  const writer = new ValueWriter(out, line, messageAt);
  writer.value();
  out.chunk(ATTRIBUTES);
  const first = out.length;
  const hasTrace = line.includes('_id":"', writer.at) && HAS_TRACE.test(line);
  let hasError = false;
  let trace = '';
  while (writer.skipComma()) {
    const at = (TRACE_PART.lastIndex = writer.at);
    const part = hasTrace && TRACE_PART.exec(line);
    if (part) {
      const [, traceId, spanId, flags] = part;
      trace += flags
        ? `,"flags":${parseInt(flags, 16)}`
        : traceId
          ? `,"traceId":${traceId}`
          : `,"spanId":${spanId}`;
      writer.at = TRACE_PART.lastIndex;
      continue;
    }
    if (out.length > first) out.byte(COMMA);
    const start = out.length;
    writer.member();
    if (hasError || line[writer.at - 1] !== '}') continue;
    const exception = exceptionIn(line.slice(at, writer.at));
    if (!exception || HAS_EXCEPTION.test(line)) continue;
    out.length = start;
    writeAttributes(out, exception);
    hasError = true;
  }
  out.text(`]${trace}}`);
}

/** A batch as OTLP/HTTP JSON. Each run of records from one logger is a scope, which keeps their order. */
export function requestOf(
  batch: Line[],
  resource: object,
  severities: Map<string, number>,
): Buffer {
  const out = new LineBuffer(batch.reduce((size, line) => size + line.length * 4, 1024));
  out.text('{"resourceLogs":[{"resource":{"attributes":[');
  writeAttributes(out, resource);
  out.text(']},"scopeLogs":[');
  let last: Head | undefined;
  for (const line of batch) {
    const text = line.slice(0, line.indexOf(MESSAGE));
    const head = text === last?.text ? last : headOf(text, severities);
    if (head.logger === last?.logger) out.byte(COMMA);
    else
      out.text(
        `${last ? ']},' : ''}{"scope":{"name":${JSON.stringify(head.logger)}},"logRecords":[`,
      );
    out.chunk((last = head).chunk);
    writeRecord(out, line, text.length + MESSAGE.length);
  }
  out.text(']}]}]}');
  return out.bytes.subarray(0, out.length);
}
