/** What a container runtime or the journal puts around a program's line. */
import type { Fields } from '../../values/properties';
import { isConsoleLine } from './console-lines';
import { JOURNALD } from './dialects';
import { type JsonEntry, entryOf, recognise } from './json-entry';
import { scalarText } from './parse-json';
import { readTime } from './time';

export interface Frame {
  /** Who wrote the line. The lines of several writers interleave, each with its own latest record. */
  writer: string;
  /** The text to keep before the line. */
  prefix: string;
  /** NaN if it tells none. */
  time: number;
  /** Docker's or journald's JSON, and the key that held the line. */
  envelope?: { data: Fields; textKey: string; timeKey: string };
  /** Stands for the envelope before a line that is not laid out anew. */
  caption?: string;
  /** The record that the envelope itself is, for a line that is none. */
  fallback?: JsonEntry;
}

export interface Framed {
  frame: Frame;
  text: string;
  /** The line goes on in the writer's next envelope. */
  isPartial?: boolean;
}

export const BARE: Frame = { writer: '', prefix: '', time: NaN };

const COLOR = String.raw`(?:\x1b\[[\d;]{0,20}m)?`;
const RESET = String.raw`(?:\x1b\[0?m)?`;
const COMPOSE = String.raw`${COLOR}(\w[\w.@-]{0,255}) {1,255}\|${RESET}(?: |$)${RESET}`;
const KUBECTL = String.raw`\[(pod/[^\s\]]{1,512})\](?: |$)`;
const LABEL = new RegExp(`^(?:${COMPOSE}|${KUBECTL})`);
/** `docker compose up` leaves out the space. A node's own log files name the stream after it. */
const STAMP =
  /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[-+]\d\d:\d\d))(?: (?:std(?:out|err) F )?|$|(?=\{))/;

/** The line behind the prefix of `docker compose logs` or `kubectl logs`, if it has one. */
export function behindPrefix(line: string): Framed | undefined {
  const [label = '', service, pod] = LABEL.exec(line) ?? [];
  const rest = line.slice(label.length);
  let stamp = STAMP.exec(rest);
  if (stamp && isConsoleLine(rest)) stamp = null;
  if (!label && !stamp) return undefined;
  const prefix = label + (stamp?.[0] ?? '');
  return {
    frame: { writer: service ?? pod ?? '', prefix, time: readTime(stamp?.[1]) },
    text: line.slice(prefix.length),
  };
}

function fromDocker(data: Fields, outer: Frame): Framed | undefined {
  const { log, stream, time: stamp } = data;
  if (typeof log !== 'string' || (stream !== 'stdout' && stream !== 'stderr')) return undefined;
  const time = readTime(stamp);
  if (Number.isNaN(time) || 'level' in data) return undefined;
  const frame = {
    writer: `${outer.writer} ${stream}`,
    prefix: outer.prefix,
    time,
    envelope: { data, textKey: 'log', timeKey: 'time' },
    caption: `${scalarText(stamp) ?? ''} ${stream} `,
  };
  return { frame, text: log.replace(/\r?\n$/, ''), isPartial: !log.endsWith('\n') };
}

/** journalctl writes text with a control character, such as a colour, as an array of bytes. */
function journalText(value: unknown): unknown {
  const isBytes = Array.isArray(value) && value.every((byte) => typeof byte === 'number');
  return isBytes ? Buffer.from(value).toString() : value;
}

function fromJournal(written: Fields, outer: Frame): Framed | undefined {
  const text = journalText(written.MESSAGE);
  if (typeof text !== 'string') return undefined;
  const data: Fields = { ...written, MESSAGE: text };
  const match = recognise(data, '', [JOURNALD]);
  if (!match) return undefined;
  const fallback = entryOf(data, match);
  const frame = {
    writer: [outer.writer, fallback.name, scalarText(data._PID), fallback.level.name].join(' '),
    prefix: outer.prefix,
    time: fallback.time,
    envelope: { data, textKey: 'MESSAGE', timeKey: '__REALTIME_TIMESTAMP' },
    fallback,
  };
  const isPartial = data.CONTAINER_PARTIAL_MESSAGE === 'true';
  return { frame, text: isPartial ? text : text.replace(/\r?\n$/, ''), isPartial };
}

export const mayBeEnvelope = (data: Fields): boolean =>
  typeof data.log === 'string' || data.__REALTIME_TIMESTAMP !== undefined;

/** The line in an entry of Docker's json-file driver or of journald, if `data` is one. */
export function insideEnvelope(data: Fields, outer: Frame): Framed | undefined {
  return mayBeEnvelope(data) ? (fromDocker(data, outer) ?? fromJournal(data, outer)) : undefined;
}

/** `entry` with what only its frame knows: the time, the logger, and the envelope's fields. */
export function framed(entry: JsonEntry, { time, envelope, fallback }: Frame): JsonEntry {
  const isTimed = !Number.isNaN(entry.time);
  if (!envelope && (isTimed || Number.isNaN(time))) return entry;
  const taken = [envelope?.textKey, isTimed ? undefined : envelope?.timeKey];
  if (fallback && entry.name === '') {
    taken.push(JOURNALD.logger.find((key) => fallback.taken.includes(key)));
  }
  return {
    ...entry,
    time: isTimed ? entry.time : time,
    name: entry.name || (fallback?.name ?? ''),
    envelope: envelope && { data: envelope.data, taken },
  };
}
