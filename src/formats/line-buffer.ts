/** Up to this length, a loop copies a string faster than a call to the native encoder. */
export const SHORT_STRING = 48;

/** Bytes that layouts append to. It grows as needed, and is reused from line to line. */
export class LineBuffer {
  bytes: Buffer;
  length = 0;

  constructor(private readonly capacity = 4096) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
  }

  /** Makes room for `count` more bytes, and returns the storage, which may be new. */
  reserve(count: number): Buffer {
    if (this.length + count > this.bytes.length) this.grow(count);
    return this.bytes;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  append(chunk: Uint8Array): void {
    this.reserve(chunk.length).set(chunk, this.length);
    this.length += chunk.length;
  }

  /** Appends text as UTF-8, with no escaping. */
  text(text: string): void {
    const count = text.length;
    const bytes = this.reserve(count * 3);
    if (count <= SHORT_STRING) {
      const start = this.length;
      let index = 0;
      for (let code; index < count && (code = text.charCodeAt(index)) < 0x80; index++) {
        bytes[start + index] = code;
      }
      if (index === count) {
        this.length += count;
        return;
      }
    }
    this.length += bytes.write(text, this.length);
  }

  /** Appends a number as `String` gives it. */
  number(value: number): void {
    if ((value | 0) !== value || value < 0) return this.text(String(value));
    let digits = 1;
    for (let bound = 10; value >= bound; bound *= 10) digits++;
    const bytes = this.reserve(digits);
    const start = this.length;
    for (let rest = value | 0, at = start + digits - 1; at >= start; at--) {
      const next = (rest / 10) | 0;
      bytes[at] = 0x30 + rest - next * 10;
      rest = next;
    }
    this.length = start + digits;
  }

  /** Empties the buffer, and gives back the memory that a huge line took. */
  clear(): void {
    this.length = 0;
    if (this.bytes.length > this.capacity * 16) this.bytes = Buffer.allocUnsafeSlow(this.capacity);
  }

  toString(start = 0): string {
    return this.bytes.toString('utf8', start, this.length);
  }

  private grow(count: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(this.bytes.length * 2, this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
