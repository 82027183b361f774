import { hostname } from 'node:os';
import { parse } from 'node:path';
import type { Layout } from '../../formats/layout';
import { LineBuffer } from '../../formats/line-buffer';
import type { LogRecord } from '../../record/record';
import { TOO_LARGE } from '../../values/limits';
import { characterBoundary } from '../network/clip';
import type { Line } from '../network/queued-destination';
import type { SyslogSettings } from './options';
import { severityOf } from './priority';

/** A header field may hold only visible ASCII, and a dash stands for none. */
function headerField(text: string, longest: number): string {
  return text.slice(0, longest).replace(/[^!-~]/g, '_') || '-';
}

/** Lays records out as RFC 5424 says. */
export class MessageWriter {
  private readonly origin: string;
  private spare?: LineBuffer;
  private time = NaN;
  private timestamp = '-';

  constructor(private readonly settings: SyslogSettings) {
    const host = headerField(settings.hostname ?? hostname(), 255);
    const app = headerField(settings.appName ?? parse(process.argv[1] ?? 'node').name, 48);
    this.origin = `${host} ${app} ${process.pid}`;
  }

  write(record: LogRecord, layout: Layout): Line {
    const { facility, bom, maxSize } = this.settings;
    const priority = facility * 8 + severityOf(record.level);
    const id = headerField(record.name, 32);
    // Taken while in use: a getter may log while its record is being laid out.
    const out = this.spare ?? new LineBuffer();
    this.spare = undefined;
    try {
      out.text(`<${priority}>1 ${this.timestampOf(record.time)} ${this.origin} ${id} - `);
      if (bom) out.text('\ufeff');
      layout.write(out, record, 0);
      if (out.length > maxSize) {
        out.length = characterBoundary(out.bytes, maxSize - TOO_LARGE.length);
        out.text(TOO_LARGE);
      }
      return out.bytes.toString('latin1', 0, out.length);
    } finally {
      out.clear();
      this.spare = out;
    }
  }

  /** Local time with its offset, so that a receiver's files agree with the program's own. */
  private timestampOf(time: number): string {
    if (time === this.time) return this.timestamp;
    const east = -Math.round(new Date(time).getTimezoneOffset());
    const local = new Date(time + east * 60_000).toISOString().slice(0, -1);
    const offset = new Date(Math.abs(east) * 60_000).toISOString().slice(11, 16);
    this.time = time;
    return (this.timestamp = local + (east === 0 ? 'Z' : (east > 0 ? '+' : '-') + offset));
  }
}
