/** One distinct alert, and how often it came. The spool stores it as it is. */
export interface Alert {
  /** The same for records that differ only in their time. */
  readonly key: string;
  /** The same for records that differ only in their fields, and in words that hold a digit. */
  readonly kind: string;
  /** Its level's number. */
  readonly severity: number;
  readonly subject: string;
  /** The record as its format printed it. */
  readonly text: string;
  /** The records before it. */
  readonly context: readonly string[];
  count: number;
  /** When it last came, in milliseconds since the epoch. */
  lastTime: number;
  /** How many of its kind were left out. */
  similar: number;
}

const MOST_ALERTS = 100;
const MOST_BYTES = 512 * 1024;

function sizeOf({ text, context }: Alert): number {
  return context.reduce((sum, line) => sum + Buffer.byteLength(line), Buffer.byteLength(text));
}

/** The alerts of one mail. However many come, it stays small and keeps the newest. */
export class Digest {
  /** How many records it stands for, those that were left out included. */
  total: number;
  bytes = 0;
  private readonly byKey = new Map<string, Alert>();
  private readonly byKind = new Map<string, Alert[]>();

  /** `omitted` counts the records that were left out with none of their kind to stand for them. */
  constructor(public omitted = 0) {
    this.total = omitted;
  }

  /** In the order in which they first came. */
  get alerts(): Alert[] {
    return [...this.byKey.values()];
  }

  find(key: string): Alert | undefined {
    return this.byKey.get(key);
  }

  repeat(alert: Alert, time: number, times = 1): void {
    alert.count += times;
    alert.lastTime = time;
    this.total += times;
  }

  add(alert: Alert): void {
    const earlier = this.find(alert.key);
    if (earlier) return this.repeat(earlier, alert.lastTime, alert.count);
    this.byKey.set(alert.key, alert);
    const kin = this.byKind.get(alert.kind);
    if (kin) kin.push(alert);
    else this.byKind.set(alert.kind, [alert]);
    this.total += alert.count + alert.similar;
    this.bytes += sizeOf(alert);
    while (this.byKey.size > MOST_ALERTS || (this.bytes > MOST_BYTES && this.byKey.size > 1)) {
      this.remove(this.leastTelling(alert));
    }
  }

  /** One of the most common kind, so that a flood cannot push out a rare alert. */
  private leastTelling(newest: Alert): Alert {
    let largest: Alert[] = [];
    for (const kin of this.byKind.values()) if (kin.length > largest.length) largest = kin;
    if (largest.length > 1) return largest[1] === newest ? largest[0] : largest[1];
    // The latest of the least severe: the earliest are more likely to name the cause.
    return this.alerts
      .filter((alert) => alert !== newest)
      .reduce((least, alert) => (alert.severity <= least.severity ? alert : least));
  }

  private remove(alert: Alert): void {
    const kin = this.byKind.get(alert.kind) as Alert[];
    kin.splice(kin.indexOf(alert), 1);
    this.byKey.delete(alert.key);
    this.bytes -= sizeOf(alert);
    if (kin.length > 0) {
      kin[0].similar += alert.count + alert.similar;
    } else {
      this.byKind.delete(alert.kind);
      this.omitted += alert.count + alert.similar;
    }
  }
}
