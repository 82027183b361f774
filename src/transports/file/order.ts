import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../../process/report';
import { type Member, pathsOf } from './series';
import { patiently, remove } from './system';

/**
 * A hidden note of a log's files, oldest first. It exists only while their names and times would
 * mislead, as after a clock that was wrong. Each line is a file's name without `.gz`.
 */
export class OrderNote {
  /** Newer than the file. It stays here while a full disk will not take it. */
  private unsaved?: string[];

  constructor(private readonly file: string) {}

  /** The paths that it lists. */
  read(): string[] {
    if (this.unsaved) return this.unsaved;
    // First, because there is seldom a note, and this needs no descriptor.
    if (!fs.existsSync(this.file)) return [];
    try {
      const text = patiently(`read ${this.file}`, () => fs.readFileSync(this.file, 'utf8'));
      const names = text.split('\n').filter(Boolean);
      return names.map((name) => path.join(path.dirname(this.file), name));
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return [];
      throw error;
    }
  }

  /** Corrects the apparent order. Files that it does not list have come since. */
  sort(apparent: Member[]): Member[] {
    const places = new Map(this.read().map((file, index) => [file, index]));
    const placeOf = (member: Member): number => places.get(member.path) ?? places.size;
    return apparent.toSorted((one, other) => placeOf(one) - placeOf(other));
  }

  /** Takes this for the true order. `review` saves it. */
  assume(order: string[]): void {
    this.unsaved = order;
  }

  /** Saves the true order, or deletes the note if the apparent one is right. Needs the lock. */
  review(list: () => Member[]): void {
    if (!this.unsaved && !fs.existsSync(this.file)) return;
    const apparent = list();
    const order = this.sort(apparent);
    this.save(order.every((member, index) => member === apparent[index]) ? [] : pathsOf(order));
  }

  /** Writes the note, or deletes it for an empty list. Needs the lock. */
  save(order: string[]): void {
    this.unsaved = order;
    const text = order.map((file) => `${path.basename(file)}\n`).join('');
    if (text) patiently(`write ${this.file}`, () => fs.writeFileSync(this.file, text));
    else if (fs.existsSync(this.file)) remove(this.file);
    this.unsaved = undefined;
  }
}
