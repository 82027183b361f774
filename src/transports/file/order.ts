import fs from 'node:fs';
import path from 'node:path';
import { createLike } from './permissions';
import { hiddenPathFor, isDenied, patiently, remove, rename, setTime, statOf } from './system';

const FOREIGN = '# ';
const START = '@ ';

export interface Listing {
  /** The paths of the log's files without `.gz`, oldest first. The last takes new records. */
  files: string[];
  /** The names that only look like the log's, and have been reported. */
  foreign: string[];
  /** When the current period began. Not every file system keeps a time of birth. */
  start?: number;
}

export const listPathFor = (log: string): string => `${hiddenPathFor(log)}.order`;

/** The hidden list of a log's files, a name on each line. Restarts and other processes go by it. */
export class OrderList {
  readonly path: string;
  private listing: Listing = { files: [], foreign: [] };
  /** The file as it was last read or written. */
  private saved?: { stats?: fs.BigIntStats; text: string };

  constructor(private readonly log: string) {
    this.path = listPathFor(log);
  }

  /** A change to the result holds until another process saves, so a full disk stops no rotation. */
  read(): Listing {
    const [stats, known] = [statOf(this.path), this.saved?.stats];
    // A list that was deleted is written again.
    if (!stats) this.saved = undefined;
    else if (stats.mtimeNs !== known?.mtimeNs || stats.ino !== known.ino) {
      const text = this.load();
      [this.listing, this.saved] = [this.parse(text), { stats, text }];
    }
    return this.listing;
  }

  /** Replaces the file in one step, if the listing has changed. Needs the lock. */
  save(): void {
    const [text, draft] = [this.print(), `${this.path}~`];
    if (text === this.saved?.text) return;
    // A kill or a full disk may have left one.
    remove(draft);
    const fd = createLike(draft, this.listing.files.slice(-2).map(statOf).findLast(Boolean));
    try {
      fs.writeFileSync(fd, text);
    } finally {
      fs.closeSync(fd);
    }
    // Others know a new list by its time, and the system may give two in a row the same.
    const time = Math.max(Date.now(), Number(this.saved?.stats?.mtimeMs ?? 0) + 1);
    patiently(`stamp ${draft}`, () => setTime(draft, time));
    rename(draft, this.path);
    this.saved = { stats: statOf(this.path), text };
  }

  private load(): string {
    try {
      return patiently(`read ${this.path}`, () => fs.readFileSync(this.path, 'utf8'));
    } catch (error) {
      // Another user's list must not stop the log. Without one, no file is touched.
      if (isDenied(error)) return '';
      throw error;
    }
  }

  private parse(text: string): Listing {
    const listing: Listing = { files: [], foreign: [] };
    for (const line of text.split(/\r?\n/)) {
      if (line.startsWith(FOREIGN)) listing.foreign.push(line.slice(FOREIGN.length));
      else if (line.startsWith(START)) listing.start = Number(line.slice(START.length));
      else if (line) listing.files.push(path.join(path.dirname(this.log), path.basename(line)));
    }
    return listing;
  }

  private print(): string {
    const { files, foreign, start } = this.listing;
    const lines = [
      ...foreign.map((name) => FOREIGN + name),
      ...files.map((file) => path.basename(file)),
    ];
    return `${start === undefined ? '' : `${START}${start}\n`}${lines.join('\n')}\n`;
  }
}
