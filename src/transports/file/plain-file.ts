import { type LossKind, asExpected, codeOf, loss, records } from '../../process/report';
import { Tally } from '../../process/tally';
import type { Batch } from './batch';
import { type OpenFile, Opener } from './open-file';
import { Pace } from './pace';
import type { FileSettings } from './settings';
import type { Store, StoreEvents } from './store';

const UNREAD: LossKind = ({ count }) => `dropped ${records(count)}: the reader has gone`;

/** A file that does not rotate. It needs no lock: the system keeps appends apart. */
export class PlainFile implements Store {
  private readonly opener: Opener;
  private file?: OpenFile;
  /** A look at the path takes as long as a short write, so a flood of writes has few. */
  private readonly looks = new Pace();
  private readonly unread = new Tally((count) =>
    this.events.troubled(asExpected(loss(UNREAD, count))),
  );

  constructor(
    private readonly path: string,
    { opening, eol }: FileSettings,
    private readonly events: StoreEvents,
  ) {
    this.opener = new Opener(opening, eol, events.opened);
  }

  currentPath(): string {
    return this.path;
  }

  descriptor(): number | undefined {
    return this.file?.fd;
  }

  open(): OpenFile {
    // The program can close a descriptor of its own at any time, and get its number again.
    const mustLook = this.file?.isExternal || this.looks.admits();
    if (mustLook && !this.file?.look()) this.close();
    return (this.file ??= this.opener.open(this.path));
  }

  write(batch: Batch): void {
    try {
      this.open().append(batch, batch.count);
    } catch (error) {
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
