import { closeSync, openSync, readSync } from 'node:fs';
import { encodingOf } from '../../input/text';
import { messageOf } from '../../process/report';
import { ConfigError } from '../../validation/config-error';
import { LineError, countLines } from './places';

export const LARGEST_FILE = 1024 * 1024;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file.',
  EISDIR: 'is a folder, not a file.',
  EACCES: 'this user may not read it.',
};

/** Reads no more than the limit, whatever size the file claims. */
function readBytes(path: string): Buffer {
  const bytes = Buffer.allocUnsafe(LARGEST_FILE + 1);
  let length = 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = readSync(descriptor, bytes, length, bytes.length - length, null);
    }
  } catch (error) {
    const reason = REASONS[String((error as NodeJS.ErrnoException).code)];
    throw new ConfigError('', reason ?? `cannot be read: ${messageOf(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (length > LARGEST_FILE) throw new ConfigError('', 'is over 1 MiB, too large for a config.');
  return bytes.subarray(0, length);
}

function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // A code page cannot be told from its bytes, and a wrong guess would rename a log file.
    const text = new TextDecoder(encoding).decode(bytes);
    const line = countLines(text.slice(0, text.indexOf('\ufffd')));
    throw new LineError(line, `is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`);
  }
}

/** A file's text, without a byte order mark and with `\n` for every line ending. */
export function readText(path: string): string {
  const text = decode(readBytes(path))
    .replace(/^\ufeff+/, '')
    .replace(/\r\n?/g, '\n');
  const zero = text.indexOf('\0');
  if (zero >= 0) {
    const line = countLines(text.slice(0, zero));
    throw new LineError(line, 'is not text in UTF-8 or UTF-16. Save the file as UTF-8.');
  }
  return text;
}
