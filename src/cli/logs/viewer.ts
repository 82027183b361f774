import { degrade } from '../../ansi/sgr';
import type { LineBuffer } from '../../formats/line-buffer';
import { harmless } from '../output';
import type { ConsoleEntry } from './console-lines';
import { BARE, type Frame, behindPrefix, framed, insideEnvelope, mayBeEnvelope } from './frames';
import { entryOf, hasMessage, recognise } from './json-entry';
import { showEntry } from './json-view';
import { fromTextEntry, readLineEntry } from './line-entry';
import { exactly, parseObject } from './parse-json';
import { PieceJoiner } from './pieces';
import { Shapes } from './shapes';
import { type TextEntry, readTextEntry } from './text-entry';
import { colorContinuation } from './text-colors';
import { TextView } from './text-view';
import type { ViewOptions } from './view-options';

const CONTINUES = /^(?:[ \t]|$)/;
const MOST_WRITERS = 1000;

/** A writer's latest record or other line, which further lines belong to. */
interface Current {
  isHidden: boolean;
  /** A timestamp before a line takes one space, so what follows may only look indented. */
  takesStamped: boolean;
  isText?: boolean;
  view?: TextView;
  stackLine?: RegExp;
}

/** What a viewer tells of its log, beside showing it. */
export interface Observer {
  /** What is appended from now on is of this time. Without this, hidden records' times are not read. */
  onTime?: (time: number) => void;
  /** A record without a time is shown. */
  onUntimed(): void;
  /** A line that belongs to no record. */
  onOther(line: string): void;
}

/** Shows the lines of one log. */
export class Viewer {
  private readonly currents = new Map<string, Current>();
  private readonly belowLevel: Shapes;
  private readonly pieces = new PieceJoiner(({ frame, text }) => this.read(text, frame));

  constructor(
    private readonly out: LineBuffer,
    private readonly options: ViewOptions,
    private readonly observer: Observer,
  ) {
    this.belowLevel = new Shapes(options.dialects);
  }

  /** Whether an entry waits only because more lines of it may come. */
  get isHolding(): boolean {
    return [...this.currents.values()].some(({ view }) => view?.isHolding);
  }

  /** Appends what is to be shown for the next line. */
  write(line: string): void {
    const inner = line[0] === '{' ? undefined : behindPrefix(line);
    if (!inner) return this.read(line, BARE);
    if (inner.frame.writer !== '') this.begin(BARE, undefined);
    this.read(inner.text, inner.frame);
  }

  /** Shows what is held, as the log has gone quiet. */
  settle(): void {
    for (const { view } of this.currents.values()) view?.settle();
  }

  end(): void {
    this.pieces.end();
    this.settle();
  }

  private read(line: string, frame: Frame): void {
    const current = line[0] === '{' ? undefined : this.continued(line, frame);
    // Never read as JSON: a message with a line break in it could pose as a record.
    if (current?.isText) return current.view?.further(line, this.captioned(frame));
    if (this.json(line, frame)) return;
    if (current) return current.isHidden ? undefined : this.further(line, frame);

    const safe = harmless(line, this.options.depth);
    const text = readTextEntry(degrade(safe, 0));
    if (text && !frame.fallback) return this.text(text, safe, frame);
    const entry = text
      ? fromTextEntry(text, degrade(safe, 0))
      : readLineEntry(line, this.options.dialects);
    if (entry) return this.record(framed(entry, frame), frame);
    if (!frame.fallback) return this.other(safe, frame);
    this.record({ ...frame.fallback, message: line }, frame);
    // The journal gives the next line a level of its own.
    this.begin(frame, undefined);
  }

  private continued(line: string, frame: Frame): Current | undefined {
    const current = this.currents.get(frame.writer);
    if (!current || (!current.takesStamped && !Number.isNaN(frame.time))) return undefined;
    return CONTINUES.test(line) || current.stackLine?.test(line) ? current : undefined;
  }

  /** Ends the writer's latest record, and makes `next` the latest. */
  private begin({ writer }: Frame, next: Current | undefined): void {
    const { currents } = this;
    const last = currents.get(writer);
    last?.view?.settle();
    if (!last && next && currents.size === MOST_WRITERS) {
      const [oldest] = currents.keys();
      this.begin({ ...BARE, writer: oldest }, undefined);
    }
    if (next) currents.set(writer, next);
    else currents.delete(writer);
  }

  /** Returns whether the line was a record in JSON, or an envelope. */
  private json(line: string, frame: Frame): boolean {
    if (this.belowLevel.has(line)) return this.drop(frame);
    const data = parseObject(line);
    if (!data) return false;
    const inner = frame.envelope ? undefined : insideEnvelope(data, frame);
    if (inner) {
      this.pieces.push(inner);
      return true;
    }
    const match = recognise(data, line, this.options.dialects);
    if (!match) return false;
    if (this.observer.onTime || this.options.filter.admitsLevel(match.level)) {
      this.record(framed(entryOf(exactly(data, line), match), frame), frame);
      return true;
    }
    // In other lines a value decides too: whether a time can be read, or what an envelope holds.
    if (hasMessage(data, match.dialect) && !mayBeEnvelope(data)) this.belowLevel.add(line);
    return this.drop(frame);
  }

  private drop(frame: Frame): true {
    this.begin(frame, { isHidden: true, takesStamped: !Number.isNaN(frame.time) });
    return true;
  }

  private record(entry: ConsoleEntry, frame: Frame): void {
    const isHidden = !this.options.filter.admitsEntry(entry);
    const { stackLine, time } = entry;
    this.begin(frame, { isHidden, takesStamped: !Number.isNaN(frame.time), stackLine });
    this.report(time, isHidden);
    if (!isHidden) showEntry(this.out, entry, this.prefixOf(frame), this.options);
  }

  private text(entry: TextEntry, line: string, frame: Frame): void {
    const time = Number.isNaN(entry.time) ? frame.time : entry.time;
    const isHidden = !this.options.filter.admits({ level: entry.level, name: entry.name, time });
    const view = isHidden ? undefined : new TextView(this.out, this.options);
    this.begin(frame, { isHidden, takesStamped: !Number.isNaN(frame.time), isText: true, view });
    this.report(time, isHidden);
    const { envelope } = frame;
    const known = envelope ? { ...entry, origin: { ...envelope.data, ...entry.origin } } : entry;
    view?.first(known, line, this.captioned(frame));
  }

  private further(line: string, frame: Frame): void {
    const safe = harmless(line, this.options.depth);
    const recolors = this.options.depth > 0 && !safe.includes('\x1b');
    this.out.text(`${this.captioned(frame)}${recolors ? colorContinuation(safe, []) : safe}\n`);
  }

  private other(safe: string, frame: Frame): void {
    const { filter, recordsOnly } = this.options;
    const { time, envelope } = frame;
    const isFiltered = frame !== BARE && !filter.admitsOther(time, envelope?.data);
    // What a timestamp hid takes its indented lines along.
    this.begin(frame, isFiltered ? { isHidden: true, takesStamped: false } : undefined);
    if (!Number.isNaN(time)) this.observer.onTime?.(time);
    this.observer.onOther(safe);
    if (!recordsOnly && !isFiltered) this.out.text(`${this.captioned(frame)}${safe}\n`);
  }

  private report(time: number, isHidden: boolean): void {
    if (!Number.isNaN(time)) this.observer.onTime?.(time);
    else if (!isHidden) this.observer.onUntimed();
  }

  private prefixOf({ prefix }: Frame): string {
    return prefix && harmless(prefix, this.options.depth);
  }

  private captioned(frame: Frame): string {
    return this.prefixOf(frame) + (frame.caption ?? '');
  }
}
