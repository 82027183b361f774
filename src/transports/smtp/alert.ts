import { type Layout, render } from '../../formats/layout';
import { templateLayout } from '../../formats/template';
import { allFields } from '../../record/fields';
import { NO_LAYERS } from '../../record/layer';
import type { LogRecord } from '../../record/record';
import { isError } from '../../values/kinds';
import { clip } from '../network/clip';
import { shortHash } from '../short-hash';
import type { Alert } from './digest';
import { oneLine } from './subject';

const LINE_BYTES = 64 * 1024;
const FIELD_BYTES = 16 * 1024;
const ALL_FIELDS_BYTES = 64 * 1024;
const FRAME = /^\s*at /;

let fieldsLayout: Layout | undefined;

function fieldsText(record: LogRecord): string {
  return render((fieldsLayout ??= templateLayout({ format: '%(meta)s' })), record);
}

/** The same for records that differ only in their time. */
export function keyOf(record: LogRecord): string {
  const { level, name, message } = record;
  const text = `${level.name}\0${name}\0${message}\0${fieldsText(record)}`;
  return shortHash(text, 22, 'base64url');
}

function kindOf({ level, name, message }: LogRecord): string {
  const words = oneLine(message).split(' ');
  return [level.name, oneLine(name), ...words.filter((word) => !/\d/.test(word))].join(' ');
}

/** Whether `part` is in `text` whole: `id=1` is not in `orderid=12`. */
function holdsWord(text: string, part: string): boolean {
  const isEdge = (index: number): boolean => !/\w/.test(text[index] ?? '');
  if (part === '') return true;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) {
    if (isEdge(at - 1) && isEdge(at + part.length)) return true;
  }
  return false;
}

/** What `line` does not show of an error. Formats often print its stack but not its cause. */
function restOfError(line: string, error: string, inJson: boolean): string {
  const isShown = (part: string): boolean =>
    line.includes(part.trim()) || line.includes(JSON.stringify(part.trim()).slice(1, -1));
  const parts = error.split('\n');
  const frames = parts.filter((part) => FRAME.test(part));
  if (!frames.some(isShown)) return parts.every(isShown) ? '' : error;
  if (inJson && frames.every(isShown)) return '';
  return parts.filter((part) => !isShown(part)).join('\n');
}

/** The fields and errors that the formatted `line` leaves out, each on lines of its own. */
function unshownFields(record: LogRecord, line: string): string {
  let [pairs, errors] = ['', ''];
  for (const [key, value] of Object.entries(allFields(record))) {
    if (!isError(value) && pairs.length > ALL_FIELDS_BYTES) continue;
    const field = fieldsText({ ...record, layers: NO_LAYERS, fields: { [key]: value } }).trim();
    const inJson = line.includes(`${JSON.stringify(key)}:`);
    if (isError(value)) errors += onNewLine(restOfError(line, field, inJson));
    else if (!inJson && !holdsWord(line, field)) pairs += onNewLine(field);
  }
  return clip(pairs, ALL_FIELDS_BYTES) + clip(errors, ALL_FIELDS_BYTES);
}

function onNewLine(text: string): string {
  return text === '' ? '' : `\n    ${clip(text.trimStart(), FIELD_BYTES)}`;
}

/** `line` is the record in the user's format, and `context` the lines before it. */
export function createAlert(
  record: LogRecord,
  { key, line, subject, context }: Pick<Alert, 'key' | 'subject' | 'context'> & { line: string },
): Alert {
  const shown = clip(line, LINE_BYTES);
  return {
    key,
    kind: kindOf(record),
    severity: record.level.number,
    // A copy: a string that was cut from a long one keeps all of that in memory.
    subject: Buffer.from(subject).toString(),
    text: shown + unshownFields(record, shown),
    context,
    count: 1,
    lastTime: record.time,
    similar: 0,
  };
}
