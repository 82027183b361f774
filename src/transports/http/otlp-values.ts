import { type Chunk, type LineBuffer, charCodeAt, chunkOf } from '../../formats/line-buffer';
import type { Line } from '../network/queued-destination';

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = Buffer.from('"\\,[]{}');
const [NULL, TRUE, FALSE, POINT, EXPONENT] = Buffer.from('ntf.e');
/** Every integer of this length is exact. */
const SAFE_DIGITS = 15;

/** What stands before and after a value of one kind. */
const around = (text: string): Chunk[] => text.split('…').map(chunkOf);
const STRING = around('{"stringValue":…}');
const BOOLEAN = around('{"boolValue":…}');
// The specification spells a 64-bit integer as a string.
const INTEGER = around('{"intValue":"…"}');
const DOUBLE = around('{"doubleValue":…}');
const LIST = around('{"arrayValue":{"values":[…]}}');
const MAP = around('{"kvlistValue":{"values":[…]}}');
const [KEY, VALUE] = around('{"key":…,"value":');

/**
 * Rewrites JSON that has no white space, as the layout makes it, in OTLP's typed values. It goes from
 * bytes to bytes, which is several times as fast as parsing it and printing it again.
 */
export class ValueWriter {
  constructor(
    private readonly out: LineBuffer,
    private readonly json: Line,
    /** The place of the next byte to read. */
    public at = 0,
  ) {}

  /** Passes over a comma, if one is next. */
  skipComma(): boolean {
    const isComma = charCodeAt.call(this.json, this.at) === COMMA;
    if (isComma) this.at++;
    return isComma;
  }

  /** Writes `"key":value` as a `KeyValue`. */
  member(): void {
    const { out } = this;
    out.chunk(KEY);
    this.string();
    this.at++;
    out.chunk(VALUE);
    this.value();
    out.byte(CLOSE);
  }

  /** Writes what an object or a list holds, without its brackets. */
  contents(): void {
    const isList = charCodeAt.call(this.json, this.at++) === OPEN_LIST;
    while (charCodeAt.call(this.json, this.at) !== (isList ? CLOSE_LIST : CLOSE)) {
      if (this.skipComma()) this.out.byte(COMMA);
      if (isList) this.value();
      else this.member();
    }
    this.at++;
  }

  /** Writes an `AnyValue`. */
  value(): void {
    const { out } = this;
    const first = charCodeAt.call(this.json, this.at);
    if (first !== QUOTE && first !== OPEN && first !== OPEN_LIST) return this.scalar(first);
    const kind = first === QUOTE ? STRING : first === OPEN ? MAP : LIST;
    out.chunk(kind[0]);
    if (first === QUOTE) this.string();
    else this.contents();
    out.chunk(kind[1]);
  }

  private string(): void {
    const { json, out } = this;
    const bytes = out.reserve(json.length - this.at);
    let from = this.at + 1;
    let to = out.length;
    bytes[to++] = QUOTE;
    for (let code = 0; code !== QUOTE;) {
      bytes[to++] = code = charCodeAt.call(json, from++);
      if (code === BACKSLASH) bytes[to++] = charCodeAt.call(json, from++);
    }
    this.at = from;
    out.length = to;
  }

  private scalar(first: number): void {
    const { json, out, at } = this;
    let end = at;
    let isWhole = true;
    for (let code = first; code !== COMMA && code !== CLOSE && code !== CLOSE_LIST;) {
      if (code === POINT || code === EXPONENT) isWhole = false;
      code = charCodeAt.call(json, ++end);
    }
    this.at = end;
    if (first === NULL) return out.text('{}');
    const isInteger =
      isWhole && (end - at <= SAFE_DIGITS || Number.isSafeInteger(Number(json.slice(at, end))));
    const kind = first === TRUE || first === FALSE ? BOOLEAN : isInteger ? INTEGER : DOUBLE;
    out.chunk(kind[0]);
    const bytes = out.reserve(end - at);
    for (let from = at; from < end; from++) bytes[out.length++] = charCodeAt.call(json, from);
    out.chunk(kind[1]);
  }
}

/** Writes an object's members as `KeyValue`s. */
export function writeAttributes(out: LineBuffer, attributes: object): void {
  new ValueWriter(out, Buffer.from(JSON.stringify(attributes)).toString('latin1')).contents();
}
