import { Allowance } from '../../process/allowance';
import type { Destination } from '../destination';
import { backoff } from '../network/backoff';
import { Client } from './client';
import type { Failure } from './failure';
import type { Letter } from './letter';
import type { SmtpSettings } from './options';
import type { Spool } from './spool';
import type { Unsent } from './unsent';

const MOST_LETTERS = 100;
const MOST_BYTES = 8 * 1024 * 1024;
const LONGEST_RETRY_MS = 5 * 60_000;

interface Job {
  readonly letter: Letter;
  failures: number;
  failedAt: number;
  due: number;
  /** What its last failure was down to. */
  scope?: Failure['scope'];
  /** Some of its recipients have it. */
  delivered?: boolean;
}

/** Sends letters in order, and retries them. One that fails for its own reasons lets others pass. */
export class Outbox {
  private jobs: Job[] = [];
  private readonly allowance = new Allowance('exact');
  private readonly client: Client;
  private sending = false;
  private interrupted = false;
  private timer?: NodeJS.Timeout;
  /** The topics of the failures that are reported and not yet over, by their scope. */
  private readonly reported = { server: new Set(), letter: new Set(), recipients: new Set() };

  constructor(
    private readonly settings: SmtpSettings,
    private readonly owner: Destination,
    private readonly unsent: Unsent,
    private readonly spool: Spool | undefined,
    private readonly afterAttempt: () => void,
  ) {
    this.client = new Client(settings);
  }

  get letters(): Letter[] {
    return this.jobs.map(({ letter }) => letter);
  }

  /** False while the server is down, so that an outage ends in one digest and not a pile of mail. */
  get hasRoom(): boolean {
    const unseen = this.jobs.filter(({ delivered }) => !delivered);
    return !this.isFull(unseen) && !unseen.some(({ scope }) => scope === 'server');
  }

  add(letter: Letter): void {
    this.jobs.push({ letter, failures: 0, failedAt: 0, due: 0 });
    this.allowance.add(letter.digest.bytes);
    this.schedule();
  }

  /** Cuts the waits down to that of a first retry. Any less, and flushing would hammer the server. */
  hurry(): void {
    for (const job of this.jobs)
      job.due = Math.min(job.due, job.failedAt + this.settings.retryDelay);
    this.schedule();
  }

  interrupt(): void {
    this.interrupted = this.sending;
    this.client.abort();
  }

  /** Empties the outbox, and returns what was in it. */
  clear(): Letter[] {
    const { letters } = this;
    this.jobs = [];
    this.allowance.clear();
    clearTimeout(this.timer);
    return letters;
  }

  private isFull(jobs: Job[]): boolean {
    const bytes = jobs.reduce((sum, { letter }) => sum + letter.digest.bytes, 0);
    if (jobs.length >= MOST_LETTERS || bytes >= MOST_BYTES) return true;
    return jobs.length > 0 && this.allowance.isExceeded;
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (this.sending || this.jobs.length === 0) return;
    const head = this.jobs.find(({ scope }) => scope === undefined || scope === 'server');
    const next = this.jobs
      .filter((job) => job === head || job.failures > 0)
      .reduce((soonest, job) => (job.due < soonest.due ? job : soonest));
    if (next.due === 0) {
      this.sending = true;
      // Not inside the log call, which should not pay for composing a mail.
      setImmediate(() => void this.send(next));
    } else {
      const delay = Math.max(0, next.due - performance.now());
      this.timer = setTimeout(() => void this.send(next), delay).unref();
    }
  }

  private async send(job: Job): Promise<void> {
    this.sending = true;
    const skipped = this.interrupted || !this.jobs.includes(job);
    const failure = skipped ? undefined : await this.client.send(job.letter);
    if (this.jobs.includes(job)) {
      const cutShort = this.interrupted && (skipped || failure?.scope === 'server');
      if (cutShort) job.due = performance.now() + this.settings.retryDelay;
      else if (failure) this.failed(job, failure);
      else this.sent(job);
    }
    this.sending = this.interrupted = false;
    this.schedule();
    this.afterAttempt();
  }

  private sent(job: Job): void {
    for (const topics of Object.values(this.reported)) topics.clear();
    this.finish(job, 'sent');
  }

  private failed(job: Job, { kind, scope, remaining, topic, error }: Failure): void {
    const { retries, retryDelay } = this.settings;
    // The server has answered about this letter, so an outage is over and the next one is news.
    if (scope !== 'server') this.reported.server.clear();
    const isNews = !this.reported[scope].has(topic);
    this.reported[scope].add(topic);
    job.delivered ||= scope === 'recipients';
    job.scope = job.delivered ? 'recipients' : scope;
    if (remaining?.length) {
      job.letter.remaining = remaining;
      this.spool?.save(job.letter);
    }
    if (kind === 'final') {
      this.finish(job, job.delivered ? 'sent' : 'refused');
    } else if (kind === 'settings' || ++job.failures > retries) {
      this.finish(job, 'failed');
    } else {
      job.failedAt = performance.now();
      job.due = job.failedAt + backoff(job.failures, retryDelay, LONGEST_RETRY_MS);
      // One full mailbox must not fill the outbox, and so cost the other recipients their mail.
      const stragglers = this.jobs.filter(({ delivered }) => delivered);
      if (this.isFull(stragglers)) this.finish(stragglers[0], 'failed');
    }
    if (isNews) this.owner.report(error);
  }

  /** A letter is `refused` for good, but has `failed` only for this run. */
  private finish(job: Job, outcome: 'sent' | 'refused' | 'failed'): void {
    this.jobs.splice(this.jobs.indexOf(job), 1);
    this.allowance.remove(job.letter.digest.bytes);
    if (outcome === 'failed') return this.unsent.giveUp([job.letter]);
    this.spool?.remove(job.letter);
    if (outcome === 'refused') this.unsent.drop([job.letter]);
    else this.unsent.catchUp();
  }
}
