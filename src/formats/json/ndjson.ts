import { degrade } from '../../ansi/sgr';
import { messageOf } from '../../process/report';
import { warn } from '../../process/stderr';
import type { Level } from '../../record/levels';
import type { LogRecord } from '../../record/record';
import { ownFields } from '../../values/properties';
import { type Layout, collect } from '../layout';
import { Chunk, type LineBuffer } from '../line-buffer';
import { JsonEncoder } from './encoder';
import { type KeyNames, type NdjsonOptions, keyNames } from './options';
import { OwnKeys } from './own-keys';
import { appendSimpleString, appendString } from './string';

const CLOSE_BRACE = 0x7d;
const MOST_NAMES = 1000;

const quoted = (text: string): string => collect((out) => appendString(out, text));

/** The JSON for a level. A function that fails costs no record: the name stands in. */
function levelValue({ name, number }: Level, choose: NdjsonOptions['level']): string {
  try {
    const value = choose?.(name, number) ?? name;
    if (typeof value === 'string') return quoted(value);
    if (Number.isFinite(value)) return String(value);
    throw new Error('it must return a string or a finite number');
  } catch (thrown) {
    warn(`the level function of format.ndjson failed for "${name}": ${messageOf(thrown)}`);
    return quoted(name);
  }
}

/** The line from after its milliseconds to its message, which is the same for the records of one logger and level. */
interface Head {
  readonly level: Level;
  readonly name: string;
  readonly chunk: Chunk;
  readonly all: LevelHeads;
}

/** A level's JSON, and its heads by the names of loggers. */
interface LevelHeads {
  readonly value: string;
  readonly heads: Map<string, Head>;
}

/** One JSON object a line. It is the same for every destination, and never coloured. */
export class NdjsonLayout implements Layout {
  private readonly keys: KeyNames;
  private readonly own: OwnKeys;
  private readonly chooseLevel: NdjsonOptions['level'];
  /** The start of a line, up to its milliseconds, for the second that began at `start`. */
  private second = { start: NaN, chunk: new Chunk('') };
  private readonly levels = new WeakMap<Level, LevelHeads>();
  private last: Head | undefined = undefined;

  constructor({ keys, level }: NdjsonOptions = {}) {
    this.keys = keyNames(keys);
    this.own = new OwnKeys(Object.values(this.keys));
    this.chooseLevel = level;
  }

  write(out: LineBuffer, record: LogRecord): void {
    const { message, fields } = record;
    const encoder = new JsonEncoder(out, record.limits, this.own);
    this.appendTime(out, record.time);
    out.chunk(this.headOf(record));
    if (!appendSimpleString(out, message)) encoder.text(degrade(message, 0));
    const start = out.length;
    try {
      encoder.fields(record);
    } catch {
      // Only fields that cannot even be listed, such as a proxy's, get here.
      out.length = start;
      encoder.fields({ ...record, fields: ownFields(fields) });
    }
    out.byte(CLOSE_BRACE);
  }

  private appendTime(out: LineBuffer, time: number): void {
    let { second } = this;
    if (!(time >= second.start && time < second.start + 1000)) {
      const text = new Date(time).toISOString().slice(0, -'000Z'.length);
      const chunk = new Chunk(`{${quoted(this.keys.timestamp)}:"${text}`);
      second = this.second = { start: Math.floor(time / 1000) * 1000, chunk };
    }
    out.chunk(second.chunk);
    out.threeDigits((time - second.start) | 0);
  }

  private headOf({ level, name }: LogRecord): Chunk {
    const { last } = this;
    if (last?.level === level && last.name === name) return last.chunk;
    return (this.last = this.findHead(level, name)).chunk;
  }

  private findHead(level: Level, name: string): Head {
    let known = this.last?.level === level ? this.last.all : this.levels.get(level);
    if (!known) {
      known = { value: levelValue(level, this.chooseLevel), heads: new Map() };
      this.levels.set(level, known);
    }
    const { value, heads } = known;
    let head = heads.get(name);
    if (head) return head;
    const { keys } = this;
    const logger = name === '' ? '' : `${quoted(keys.logger)}:${quoted(name)},`;
    const text = `Z",${quoted(keys.level)}:${value},${logger}${quoted(keys.message)}:`;
    if (heads.size > MOST_NAMES) heads.clear();
    heads.set(name, (head = { level, name, chunk: new Chunk(text), all: known }));
    return head;
  }
}
