import { stripAnsi } from '../../ansi/strip';
import { render } from '../../formats/layout';
import { templateLayout } from '../../formats/template';
import { NO_LAYERS } from '../../record/layer';
import type { LogRecord } from '../../record/record';

const LONGEST_SUBJECT = 200;
/** Enough of a text to fill a subject, even if most of it is colours and spaces. */
const MOST_READ = 4096;

const MESSAGE_ALONE = templateLayout({ format: '%(message)s' });
const VALUE_ALONE = templateLayout({ format: '%(value)s', spread: false });

const folded = (text: string): string =>
  stripAnsi(text)
    .replace(/[\s\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+/g, ' ')
    .trim();

/** Text on one short line, with no escape sequence, control character or change of direction. */
export function oneLine(text: string): string {
  const line = folded(text.slice(0, MOST_READ));
  if (line.length <= LONGEST_SUBJECT) return line;
  return `${line.slice(0, LONGEST_SUBJECT - 3).replace(/[\ud800-\udbff]$/, '')}...`;
}

/**
 * The parts of a record that its format has printed. A format may mask or leave out any of them, so
 * a subject takes a part only if the line holds it.
 */
export class Printed {
  /** The logger's name, or nothing. */
  readonly name: string;
  /** The message or, if the line has none or another, the start of the line. */
  readonly message: string;
  /** The line as it is, and as it reads without the escapes of quoted text. */
  private readonly spellings: string[];

  constructor(
    readonly record: LogRecord,
    line: string,
  ) {
    const unescaped = line.replace(/\\([\\"'nrt])/g, (_, sign: string) =>
      'nrt'.includes(sign) ? ' ' : sign,
    );
    this.spellings = [folded(line), folded(unescaped)];
    // Through a layout, which spells control characters as the line does.
    const bare = { ...record, message: stripAnsi(record.message), layers: NO_LAYERS, fields: {} };
    const message = render(MESSAGE_ALONE, bare);
    const beforeStack = line.split(/\n[ \t]+at /, 1)[0];
    this.name = this.holds(record.name) ? oneLine(record.name) : '';
    this.message = oneLine(message !== '' && this.holds(message) ? message : beforeStack);
  }

  /** Whether the line shows a field's value, as far as a subject would: to the end of its first line. */
  shows(value: unknown): boolean {
    const text = render(VALUE_ALONE, { ...this.record, layers: NO_LAYERS, fields: { value } });
    return this.holds(text.split('\n', 1)[0]);
  }

  private holds(text: string): boolean {
    const part = folded(text.slice(0, MOST_READ)).slice(0, LONGEST_SUBJECT);
    return this.spellings.some((line) => line.includes(part));
  }
}
