import { createReadStream } from 'node:fs';
import { codeOf } from '../../process/report';
import { LineSplitter } from '../../input/lines';

/** What `query` looks for. */
export interface QueryOptions {
  /** The most records to return. Default: 10. */
  rows?: number;
  /** Another name for `rows`. */
  limit?: number;
  /** How many lines to skip at the start of the file. */
  start?: number;
  /** The earliest `timestamp`. Default: a day before `until`. */
  from?: Date | number | string;
  /** The latest `timestamp`. Default: now. */
  until?: Date | number | string;
  /** Only records of exactly this level. */
  level?: string;
  /** `'desc'`, the default, returns the last records, newest first. `'asc'` returns the first. */
  order?: 'asc' | 'desc';
  /** The fields to return. Default: all. */
  fields?: readonly string[];
}

type Entry = Record<string, unknown>;

const DAY = 86_400_000;

/**
 * The record on a line, or undefined if that is not a JSON object.
 * @internal
 */
export function parseEntry(line: string): Entry | undefined {
  if (!/^\s*\{/.test(line)) return undefined;
  try {
    return JSON.parse(line) as Entry;
  } catch {
    return undefined;
  }
}

async function* linesIn(path: string): AsyncGenerator<string[]> {
  const splitter = new LineSplitter();
  try {
    for await (const text of createReadStream(path, 'utf8')) yield splitter.push(text as string);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  yield splitter.end();
}

function matcherFor(options: QueryOptions): (entry: Entry) => boolean {
  const until = new Date(options.until || Date.now()).getTime();
  const from = new Date(options.from || until - DAY).getTime();
  return ({ timestamp, level }) => {
    // As in winston, a record with no readable time is in every range.
    const readable = typeof timestamp === 'string' || typeof timestamp === 'number';
    const time = readable ? new Date(timestamp).getTime() : NaN;
    return !(time < from || time > until) && (!options.level || options.level === level);
  };
}

/**
 * Reads the file once, without holding it in memory.
 * @internal
 */
export async function queryFile(path: string | undefined, options: QueryOptions): Promise<Entry[]> {
  const { start = 0, fields } = options;
  const rows = options.rows || options.limit || 10;
  const newestFirst = (options.order || 'desc') === 'desc';
  const matches = matcherFor(options);
  let found: Entry[] = [];
  let row = 0;
  for await (const lines of path === undefined ? [] : linesIn(path)) {
    for (const line of lines.filter(Boolean)) {
      const entry = row++ >= start ? parseEntry(line) : undefined;
      if (entry && matches(entry)) found.push(entry);
      if (newestFirst && found.length >= rows * 2) found = found.slice(-rows);
    }
    if (!newestFirst && found.length >= rows) break;
  }
  found = newestFirst ? found.slice(-rows).reverse() : found.slice(0, rows);
  if (!fields) return found;
  return found.map((entry) => Object.fromEntries(fields.map((key) => [key, entry[key]])));
}
