import { randomBytes } from 'node:crypto';
import { countOf } from '../../process/report';
import { type Alert, Digest } from './digest';

/** Who a mail is from and for. */
export interface Addresses {
  readonly from: string;
  readonly to: string[];
  readonly cc?: string[];
  readonly replyTo?: string[];
}

/** One mail, from its first alert until the server has taken it. */
export interface Letter extends Addresses {
  /** Unique, and sorts by age. The Message-ID is made of it, so a mail sent twice shows as one. */
  readonly id: string;
  /** Once some of the recipients are done with, the others. */
  remaining?: string[];
  readonly digest: Digest;
}

let serial = 0;

export function createLetter({ from, to, cc, replyTo }: Addresses): Letter {
  const order = String(serial++ % 1e6).padStart(6, '0');
  const id = `${Date.now()}-${order}-${randomBytes(6).toString('hex')}`;
  return { id, from, to, cc, replyTo, digest: new Digest() };
}

/** Those who have yet to get it. */
export const recipientsOf = ({ to, cc = [], remaining }: Letter): string[] =>
  remaining ?? [...to, ...cc];

/** The records that it still has to deliver. Those it had no room for count as dropped. */
export const weightOf = ({ digest }: Letter): number => digest.total - digest.omitted;

/** When its last alert was logged, and so when it was complete (RFC 5322, 3.6.1). */
export const dateOf = ({ digest }: Letter): Date =>
  new Date(Math.max(...digest.alerts.map(({ lastTime }) => lastTime)));

export const countAlerts = (count: number): string => countOf(count, 'alert');

/** The subject of its first most severe alert. With `counted`, it says how many others there are. */
export function subjectOf({ digest }: Letter, counted: boolean): string {
  const { subject } = digest.alerts.reduce((worst, alert) =>
    alert.severity > worst.severity ? alert : worst,
  );
  return counted && digest.total > 1 ? `${subject} (+${digest.total - 1} more)` : subject;
}

export const indent = (text: string): string => text.replace(/^(?=.)/gm, '    ');

function sectionOf({ text, count, lastTime, similar, context }: Alert): string {
  const parts = [text];
  if (count > 1) {
    parts.push(`Logged ${count} times, the last at ${new Date(lastTime).toISOString()}.`);
  }
  if (similar > 0) parts.push(`Not shown: ${countAlerts(similar)} like this one.`);
  if (context.length > 0) parts.push(`Before it:\n${indent(context.join('\n'))}`);
  return parts.join('\n\n');
}

export function bodyOf({ digest }: Letter): string {
  const sections = digest.alerts.map(sectionOf);
  if (digest.total > 1) {
    const omitted = digest.omitted > 0 ? ` There was no room for ${digest.omitted} of them.` : '';
    sections.unshift(`A digest of ${digest.total} alerts.${omitted}`);
  }
  return `${sections.join(`\n\n${'-'.repeat(60)}\n\n`)}\n`;
}
