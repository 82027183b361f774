// A spool file is JSON, one value a line. A head is followed by alerts and by newer counts for them:
//   {"format":"huelog-mail-spool","version":1,"from":…,"to":[…],"cc":[…],"replyTo":[…],"remaining":[…],"omitted":0}
//   {"alert":{…}}
//   {"repeat":<an alert's key>,"count":…,"lastTime":…}
// The head's `cc`, `replyTo` and `remaining` may be absent.
import { rules } from '../../validation/rules';
import { type Alert, Digest } from './digest';
import type { Letter } from './letter';

const FORMAT = 'huelog-mail-spool';
const VERSION = 1;
const LATEST_DATE = 8.64e15;

const line = (value: object): string => `${JSON.stringify(value)}\n`;

export const encodeAlert = (alert: Alert): string => line({ alert });

export const encodeRepeat = ({ key, count, lastTime }: Alert): string =>
  line({ repeat: key, count, lastTime });

export function encodeLetter({ from, to, cc, replyTo, remaining, digest }: Letter): string {
  const envelope = { from, to, cc, replyTo, remaining, omitted: digest.omitted };
  const head = line({ format: FORMAT, version: VERSION, ...envelope });
  return head + digest.alerts.map(encodeAlert).join('');
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads a spool file. Throws an error that says what is wrong with it, and quotes none of it. */
export function decodeLetter(id: string, text: string): Letter {
  // What follows the last line break is a write that a crash cut short, in a call that never returned.
  const [head, ...entries] = text.split('\n').slice(0, -1).map(parseJson);
  const { v } = rules();
  if (!v.is(v.object({ format: v.literal(FORMAT), version: v.number() }), head)) {
    throw new Error('line 1 is damaged');
  }
  if (head.version !== VERSION) {
    throw new Error(`its format is version ${head.version}, and this huelog reads ${VERSION}`);
  }

  const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
  const lastTime = v.pipe(v.number(), v.minValue(-LATEST_DATE), v.maxValue(LATEST_DATE));
  const addresses = v.pipe(v.array(v.string()), v.nonEmpty());
  const envelope = v.object({
    from: v.string(),
    to: addresses,
    cc: v.optional(v.array(v.string())),
    replyTo: v.optional(v.array(v.string())),
    remaining: v.optional(addresses),
    omitted: count,
  });
  const repeat = v.object({ repeat: v.string(), count, lastTime });
  const addition = v.object({
    alert: v.object({
      key: v.string(),
      kind: v.string(),
      severity: v.number(),
      subject: v.string(),
      text: v.string(),
      context: v.array(v.string()),
      count,
      lastTime,
      similar: count,
    }),
  });

  if (!v.is(envelope, head)) throw new Error('line 1 is damaged');
  const digest = new Digest(head.omitted);
  entries.forEach((entry, index) => {
    if (v.is(addition, entry)) return digest.add(entry.alert);
    if (!v.is(repeat, entry)) throw new Error(`line ${index + 2} is damaged`);
    const alert = digest.find(entry.repeat);
    if (alert) digest.repeat(alert, entry.lastTime, entry.count - alert.count);
  });
  if (digest.alerts.length === 0) throw new Error('it holds no alert');
  const { from, to, cc, replyTo, remaining } = head;
  return { id, from, to, cc, replyTo, remaining, digest };
}
