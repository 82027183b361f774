import { type LossKind, asExpected, codeOf, loss, records } from '../../process/report';
import { Tally } from '../../process/tally';
import type { Batch } from './batch';
import { type OpenFile, Opener } from './open-file';
import type { Opening } from './settings';
import type { Store, StoreEvents } from './store';

/** Short, because what is written to a deleted file is lost; long enough to cost nothing. */
const LOOK_EVERY_MS = 5;

const UNREAD: LossKind = ({ count }) => `dropped ${records(count)}: the reader has gone`;

/** A file that does not rotate. It needs no lock: the system keeps appends apart. */
export class PlainFile implements Store {
  private readonly opener: Opener;
  private file?: OpenFile;
  private lookAt = 0;
  private readonly unread = new Tally((count) =>
    this.events.troubled(asExpected(loss(UNREAD, count))),
  );

  constructor(
    private readonly path: string,
    opening: Opening,
    private readonly events: StoreEvents,
  ) {
    this.opener = new Opener(opening, events.opened);
  }

  currentPath(): string {
    return this.path;
  }

  descriptor(): number | undefined {
    return this.file?.fd;
  }

  open(): OpenFile {
    const now = performance.now();
    // The program can close a descriptor of its own at any time, and get its number again.
    if (now >= this.lookAt || this.file?.isExternal) {
      this.lookAt = now + LOOK_EVERY_MS;
      if (!this.file?.look()) this.close();
    }
    return (this.file ??= this.opener.open(this.path));
  }

  write(batch: Batch): void {
    try {
      this.open().append(batch, batch.count);
    } catch (error) {
      this.lookAt = 0;
      if (!this.file?.isStdio || codeOf(error) !== 'EPIPE') throw error;
      // The reader has had enough, as `head` soon has. That is no fault, and it will not be back.
      const count = batch.count - batch.written;
      batch.written = batch.count;
      this.events.lost(count);
      this.unread.add(count);
    }
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }
}
