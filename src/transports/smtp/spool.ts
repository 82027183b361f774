import fs from 'node:fs';
import path from 'node:path';
import { codeOf, lacksDescriptors, messageOf } from '../../process/report';
import type { Destination } from '../destination';
import type { Alert } from './digest';
import { type Letter, weightOf } from './letter';
import { decodeLetter, encodeAlert, encodeLetter, encodeRepeat } from './spool-format';
import { HEARTBEAT_MS, NOBODY, isAbandoned, thisProcess } from './spool-owner';

const FILE_NAME = /^(\d+-\d+-[\da-f]+)\.([\w-]+)\.jsonl$/;
/** Bounds the folder when a program keeps restarting while its mail server is down. */
const MOST_FILES = 1000;
/** A file is written anew once this much has been appended, most of it pushed out of its digest. */
const MOST_APPENDED = 2 * 1024 * 1024;
const LARGEST_FILE = 16 * 1024 * 1024;
const COUNT_DELAY_MS = 100;
const SHORTAGE_RETRY_MS = 250;

const isMissing = (error: unknown): boolean => codeOf(error) === 'ENOENT';

interface SpoolFile {
  appended: number;
  /** A write failed, so the file is behind its letter or was never made. */
  behind: boolean;
  /** Alerts whose count has grown since it was written. */
  readonly repeated: Set<Alert>;
}

/** Keeps each unsent letter in a file of its own, in a folder that processes can share. */
export class Spool {
  readonly folder: string;
  private readonly files = new Map<Letter, SpoolFile>();
  /** Letters that are unreadable, or that this run has given up on. */
  private readonly passedOver = new Set<string>();
  /** How many alerts each letter holds that it has left for the next start, by its id. */
  private readonly left = new Map<string, number>();
  private heartbeat?: NodeJS.Timeout;
  private counting?: NodeJS.Timeout;
  private failing = false;
  /** Runs while work is left undone for want of a file descriptor. */
  private shortage?: NodeJS.Timeout;

  /** @param recheck Called when another process may have left files: a good time for `adopt`. */
  constructor(
    folder: string,
    private readonly owner: Destination,
    private readonly recheck: () => void,
  ) {
    this.folder = path.resolve(folder);
  }

  /** Saves an alert that was just added to the letter. */
  add(letter: Letter, alert: Alert): void {
    const file = this.files.get(letter);
    if (file && !(file.behind && this.shortage)) this.append(letter, file, encodeAlert(alert));
    else this.save(letter);
  }

  /** Saves an alert's new count soon. Its text is on disk already, so a repeat costs no write. */
  repeat(letter: Letter, alert: Alert): void {
    this.files.get(letter)?.repeated.add(alert);
    this.counting ??= setTimeout(() => {
      this.counting = undefined;
      for (const [one, file] of this.files) if (file.repeated.size > 0) this.append(one, file, '');
    }, COUNT_DELAY_MS).unref();
  }

  /** Writes the whole letter, in a way that a crash cannot leave half done. */
  save(letter: Letter): void {
    const isNew = this.files.get(letter)?.behind ?? true;
    const file = this.track(letter);
    const target = this.pathOf(letter.id, thisProcess());
    try {
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      if (isNew && this.list().length >= MOST_FILES) {
        throw new Error(`it holds ${MOST_FILES} unsent mails already`);
      }
      fs.writeFileSync(`${target}.tmp`, encodeLetter(letter), { mode: 0o600 });
      fs.renameSync(`${target}.tmp`, target);
      this.failing = false;
    } catch (error) {
      file.behind = true;
      this.attempt(() => fs.unlinkSync(`${target}.tmp`), false);
      this.fail(error);
    }
  }

  /** Forgets a letter that needs no more sending. */
  remove(letter: Letter): void {
    this.files.delete(letter);
    this.attempt(() => fs.unlinkSync(this.pathOf(letter.id, thisProcess())));
  }

  /** Leaves a letter for the next start. Returns whether it is safe on disk. */
  leave(letter: Letter): boolean {
    const own = this.pathOf(letter.id, thisProcess());
    const file = this.files.get(letter);
    if (!file || file.behind || file.repeated.size > 0 || !fs.existsSync(own)) this.save(letter);
    const safe = !this.files.get(letter)?.behind;
    this.files.delete(letter);
    if (this.attempt(() => fs.renameSync(own, this.pathOf(letter.id, NOBODY)))) {
      this.passedOver.add(letter.id);
    }
    if (safe) this.left.set(letter.id, weightOf(letter));
    return safe;
  }

  /** The alerts that it has left for the next start. */
  get pending(): number {
    return [...this.left.values()].reduce((sum, weight) => sum + weight, 0);
  }

  /** Stops counting the letters that a transport, this one or another, has taken since. */
  recount(): void {
    for (const id of this.left.keys())
      if (!fs.existsSync(this.pathOf(id, NOBODY))) this.left.delete(id);
  }

  /** Lets `adopt` try again the letters that were passed over. */
  reconsider(): void {
    this.passedOver.clear();
  }

  /** Takes over letters that no running process is sending, oldest first, as they are asked for. */
  *adopt(): Generator<Letter> {
    let names: RegExpExecArray[] = [];
    this.attempt(() => (names = this.list()));
    const mine = new Set([...this.files.keys()].map(({ id }) => id));
    for (const [, id, owner] of names) {
      if (mine.has(id) || this.passedOver.has(id)) continue;
      this.beat();
      const letter = this.takeOver(id, owner);
      if (letter) yield letter;
    }
  }

  private takeOver(id: string, owner: string): Letter | undefined {
    const source = this.pathOf(id, owner);
    try {
      const { mtimeMs, size } = fs.statSync(source);
      if (!isAbandoned(owner, mtimeMs)) return undefined;
      if (size > LARGEST_FILE) throw new Error('it is too large');
      const letter = decodeLetter(id, fs.readFileSync(source, 'utf8'));
      // Touched first, or it would look abandoned under its new name too.
      touch(source);
      fs.renameSync(source, this.pathOf(id, thisProcess()));
      this.attempt(() => fs.unlinkSync(`${source}.tmp`), false);
      this.track(letter);
      return letter;
    } catch (cause) {
      // Another process was quicker.
      if (isMissing(cause)) return undefined;
      if (lacksDescriptors(cause)) return void this.fail(cause);
      this.passedOver.add(id);
      const message = `cannot send ${source}: ${messageOf(cause)}. The file is left as it is.`;
      this.owner.report(new Error(message, { cause }));
      return undefined;
    }
  }

  private append(letter: Letter, file: SpoolFile, entry: string): void {
    const text = [...file.repeated].map(encodeRepeat).join('') + entry;
    file.repeated.clear();
    if (file.behind) return;
    file.appended += Buffer.byteLength(text);
    // Not created if it is gone: a file without its head could not be read.
    const flag = (fs.constants.O_WRONLY | fs.constants.O_APPEND) as unknown as string;
    const append = (): void =>
      fs.writeFileSync(this.pathOf(letter.id, thisProcess()), text, { flag });
    if (file.appended > MOST_APPENDED || !this.attempt(append, false)) this.save(letter);
  }

  private track(letter: Letter): SpoolFile {
    const file: SpoolFile = { appended: 0, behind: false, repeated: new Set() };
    this.files.set(letter, file);
    this.beat();
    return file;
  }

  /** Runs for as long as the folder has unsent letters, of this process or another. */
  private beat(): void {
    this.heartbeat ??= setTimeout(() => {
      this.heartbeat = undefined;
      for (const { id } of this.files.keys()) {
        this.attempt(() => touch(this.pathOf(id, thisProcess())));
        this.beat();
      }
      this.recheck();
    }, HEARTBEAT_MS).unref();
  }

  private list(): RegExpExecArray[] {
    const names = fs.readdirSync(this.folder).sort();
    return names.map((name) => FILE_NAME.exec(name)).filter((match) => match !== null);
  }

  private pathOf(id: string, owner: string): string {
    return path.join(this.folder, `${id}.${owner}.jsonl`);
  }

  /** Returns whether `action` worked. A missing file or folder is not worth a report. */
  private attempt(action: () => unknown, reported = true): boolean {
    try {
      action();
      return true;
    } catch (error) {
      if (reported && !isMissing(error)) this.fail(error);
      return false;
    }
  }

  /** Does what a shortage of descriptors left undone, or finds that it goes on. */
  private makeUp(): void {
    this.shortage = undefined;
    for (const [letter, { behind }] of [...this.files]) if (behind) this.save(letter);
    this.recheck();
  }

  private fail(cause: unknown): void {
    if (lacksDescriptors(cause)) {
      this.shortage ??= setTimeout(() => this.makeUp(), SHORTAGE_RETRY_MS).unref();
    }
    if (this.failing) return;
    this.failing = true;
    const problem = `cannot use the spool ${this.folder}: ${messageOf(cause)}.`;
    this.owner.report(
      new Error(`${problem} Alerts are still mailed, but a crash would lose them.`, { cause }),
    );
  }
}

function touch(file: string): void {
  const now = new Date();
  fs.utimesSync(file, now, now);
}
