import { closeSync, openSync, readSync } from 'node:fs';
import { encodingOf } from '../../input/text';
import { messageOf } from '../../process/report';
import { ConfigError } from '../../validation/config-error';
import { LineError } from './places';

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

/** The number of the line in which `character` first stands. */
const lineWith = (character: string, text: string): number =>
  text.slice(0, text.indexOf(character)).split('\n').length;

/** A file's text, without a byte order mark and with `\n` for every line ending. */
export function readText(path: string): string {
  const bytes = readBytes(path);
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // A code page cannot be told from its bytes, and a wrong guess would rename a log file.
    const line = lineWith('\ufffd', new TextDecoder(encoding).decode(bytes));
    throw new LineError(line, `is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`);
  }
  text = text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
  if (!text.includes('\0')) return text;
  throw new LineError(
    lineWith('\0', text),
    'is not text in UTF-8 or UTF-16. Save the file as UTF-8.',
  );
}
