import { type Layout, render } from '../../formats/layout';
import { type LossKind, loss } from '../../process/report';
import type { LogRecord } from '../../record/record';
import type { Destination } from '../destination';
import { ExitDeadline, type Sender } from '../network/exit-deadline';
import { reportBoth } from '../report-both';
import { createAlert, keyOf } from './alert';
import { RecentLines } from './context';
import type { Alert } from './digest';
import { type Letter, countAlerts, createLetter, weightOf } from './letter';
import type { SmtpSettings } from './options';
import { Outbox } from './outbox';
import { Spool } from './spool';
import { type SubjectWriter, compileSubject } from './subject';
import { Unsent } from './unsent';

/** Letters from the spool take no more of the outbox than this, which leaves room for new ones. */
const MOST_ADOPTED = 10;

const OMITTED: LossKind = ({ count }) =>
  `the digest is full, so it leaves out ${countAlerts(count)} and only counts them.`;

/** Gathers alerts into letters, and decides when each goes out. */
export class Dispatcher implements Sender {
  readonly deadline: ExitDeadline;
  private readonly subject: SubjectWriter;
  private readonly outbox: Outbox;
  private readonly spool?: Spool;
  private readonly unsent: Unsent;
  private readonly context?: RecentLines;
  /** The letter that new alerts join. */
  private draft?: Letter;
  /** Runs from each letter until the next may follow. */
  private window?: NodeJS.Timeout;
  private urgent = false;
  private started = false;
  private moreInSpool = false;

  constructor(
    private readonly settings: SmtpSettings,
    private readonly owner: Destination,
  ) {
    const report = (error: Error): void => owner.report(error);
    this.subject = compileSubject(settings.subject);
    this.deadline = new ExitDeadline(this, settings.exitTimeout);
    this.outbox = new Outbox(settings, {
      report,
      narrowed: (letter) => this.spool?.save(letter),
      finished: (letter, outcome) => {
        if (outcome !== 'failed') this.spool?.remove(letter);
        if (outcome === 'refused') this.unsent.drop([letter]);
        if (outcome === 'failed') this.unsent.giveUp([letter]);
        if (outcome === 'sent') this.unsent.catchUp();
      },
      changed: () => {
        this.post();
        if (this.moreInSpool) this.adopt();
        if (this.outbox.letters.length > 0) return;
        if (this.draft) this.deadline.catchUp();
        else this.deadline.settle();
      },
    });
    if (settings.context > 0) this.context = new RecentLines(settings.context);
    if (settings.spool)
      this.spool = new Spool(settings.spool, { report, recheck: () => this.adopt() });
    this.unsent = new Unsent(owner, this.spool);
  }

  get backlog(): number {
    const drafted = this.draft ? weightOf(this.draft) : 0;
    const waiting = this.outbox.letters.reduce((sum, letter) => sum + weightOf(letter), drafted);
    return waiting + this.unsent.pending;
  }

  start(): void {
    if (this.started) return;
    this.started = true;
    this.spool?.reconsider();
    this.adopt();
  }

  observe(record: LogRecord, layout: Layout): void {
    this.context?.push(render(layout, record));
  }

  accept(record: LogRecord, layout: Layout): void {
    this.start();
    const key = keyOf(record);
    const earlier = this.draft?.digest.find(key);
    if (this.draft && earlier) {
      this.draft.digest.repeat(earlier, record.time);
      this.spool?.repeat(this.draft, earlier);
      this.observe(record, layout);
    } else {
      const line = render(layout, record);
      const context = this.context?.snapshot() ?? [];
      this.context?.push(line);
      this.gather(createAlert(record, { key, line, subject: this.subject(record), context }));
    }
    if (this.deadline.admit()) this.post();
    this.deadline.hold();
  }

  async release(): Promise<void> {
    this.started = false;
    await this.deadline.wait();
    if (this.started) return;
    // A transport that replaces this one may have better settings, and finds them in the spool.
    if (this.spool && this.outbox.letters.length > 0) this.finishSync();
    this.closeWindow();
    this.post();
    this.unsent.catchUp();
  }

  hurry(): void {
    this.unsent.recount();
    this.urgent = this.draft !== undefined;
    this.post();
    this.outbox.hurry();
  }

  interrupt(): void {
    this.outbox.interrupt();
  }

  finishSync(): void {
    const letters = this.outbox.clear();
    const { draft } = this;
    if (draft) letters.push(draft);
    this.draft = undefined;
    this.deadline.settle();
    this.unsent.giveUp(letters);
    if (draft?.digest.omitted) reportBoth(this.owner, loss(OMITTED, draft.digest.omitted));
  }

  private gather(alert: Alert): void {
    const letter = (this.draft ??= createLetter(this.settings));
    const { digest } = letter;
    const { omitted } = digest;
    digest.add(alert);
    this.owner.dropped += digest.omitted - omitted;
    this.spool?.add(letter, alert);
  }

  /** Moves the draft to the outbox, if its time has come. */
  private post(): void {
    const { draft, settings } = this;
    if (!draft || (this.window && !this.urgent) || !this.outbox.hasRoom) return;
    this.draft = undefined;
    this.urgent = false;
    this.outbox.add(draft);
    this.closeWindow();
    if (settings.digestWindow > 0) {
      this.window = setTimeout(() => {
        this.closeWindow();
        this.post();
      }, settings.digestWindow).unref();
    }
    if (draft.digest.omitted > 0) this.owner.report(loss(OMITTED, draft.digest.omitted));
  }

  private closeWindow(): void {
    clearTimeout(this.window);
    this.window = undefined;
  }

  private adopt(): void {
    if (!this.spool || !this.started) return;
    const hasRoom = (): boolean => this.outbox.letters.length < MOST_ADOPTED;
    if (hasRoom()) {
      for (const letter of this.spool.adopt()) {
        this.outbox.add(letter);
        if (!hasRoom()) break;
      }
    }
    this.unsent.recount();
    this.moreInSpool = !hasRoom();
    if (this.outbox.letters.length > 0) this.deadline.hold();
  }
}
