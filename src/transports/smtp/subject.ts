import { stripAnsi } from '../../ansi/strip';
import { render } from '../../formats/layout';
import { templateLayout } from '../../formats/template';
import type { LogRecord } from '../../record/record';
import { ConfigError } from '../../validation/config-error';

export type SubjectWriter = (record: LogRecord) => string;

const LONGEST_SUBJECT = 200;
/** Enough of a text to fill a subject, even if most of it is colours and spaces. */
const MOST_READ = 4096;

/** Text on one short line, with no escape sequence, control character or change of direction. */
export function oneLine(text: string): string {
  const line = stripAnsi(text.slice(0, MOST_READ))
    .replace(/[\s\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+/g, ' ')
    .trim();
  if (line.length <= LONGEST_SUBJECT) return line;
  return `${line.slice(0, LONGEST_SUBJECT - 3).replace(/[\ud800-\udbff]$/, '')}...`;
}

/** Whether the `subject` option names no field. Then it is taken as it is, percent signs and all. */
export function isFixed(subject: string | undefined): boolean {
  return subject !== undefined && !subject.includes('%(');
}

function defaultSubject({ level, name, message }: LogRecord): string {
  return oneLine(`[${level.label}] ${name === '' ? '' : `${oneLine(name)}: `}${oneLine(message)}`);
}

/** Throws a ConfigError for a broken template. */
export function compileSubject(subject: string | undefined): SubjectWriter {
  if (subject === undefined) return defaultSubject;
  if (isFixed(subject)) return () => oneLine(subject);
  try {
    const layout = templateLayout({ format: subject.replace(/[\r\n]+/g, ' '), spread: false });
    return (record) => {
      const { name, message } = record;
      const folded = {
        ...record,
        name: oneLine(name),
        message: oneLine(message),
        literal: undefined,
      };
      // Any further line is a stack.
      return oneLine(render(layout, folded).split('\n', 1)[0]);
    };
  } catch (error) {
    throw error instanceof ConfigError
      ? new ConfigError('subject', error.problem, error.echo)
      : error;
  }
}
