/** Reads the records that are neither JSON nor shown as they were written. */
import { degrade } from '../../ansi/sgr';
import { type ConsoleEntry, readConsoleLine } from './console-lines';
import { ANY, type Dialect } from './dialects';
import { type JsonEntry, entryOf, recognise } from './json-entry';
import { addUnlisted } from './layout';
import { parseLogfmt } from './logfmt';
import type { TextEntry } from './text-entry';
import { FieldScanner, valuesOf } from './text-fields';

/** The record that `line` is in logfmt, or in another logger's layout for people. */
export function readLineEntry(line: string, dialects: Dialect[]): ConsoleEntry | undefined {
  const plain = degrade(line, 0);
  const data = plain.includes('=') ? parseLogfmt(plain) : undefined;
  const match = data && recognise(data, plain, dialects);
  return match ? entryOf(data, match) : readConsoleLine(plain);
}

/** One of huelog's text entries, to be laid out anew. Its fields stay part of the message. */
export function fromTextEntry(entry: TextEntry, line: string): JsonEntry {
  const { time, level, name, head, origin } = entry;
  const message = line.slice(head.length + 1);
  const data = addUnlisted({ ...origin }, valuesOf(new FieldScanner().scan(message)));
  return { time, level, name, message, data, dialect: ANY, taken: [] };
}
