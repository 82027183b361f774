import { render } from '../../formats/layout';
import type { LineBuffer } from '../../formats/line-buffer';
import { INDENT, safeText } from '../../formats/text/escape';
import { harmless } from '../output';
import { type JsonEntry, fieldsOf, namedValuesOf } from './json-entry';
import { NO_SECRETS } from '../../values/secrets/secrets';
import { LIMITS, addUnlisted } from './layout';
import { type Stack, takeStacks } from './stacks';
import type { ViewOptions } from './view-options';

const NEWLINE = 0x0a;
const STACK_INDENT = `${INDENT}  `;

function stackText({ key, lines }: Stack, { depth, format }: ViewOptions): string {
  // A template that names the stack has shown it.
  if (['%(', '{'].some((opening) => format?.includes(opening + key))) return '';
  const text = safeText(lines.join('\n'), { depth, active: '', indent: STACK_INDENT });
  return `\n${INDENT}${harmless(key)}:\n${STACK_INDENT}${text}`;
}

/** Appends a record in the layout, and its stacks below. Each line begins with `prefix`, which is safe. */
export function showEntry(
  out: LineBuffer,
  entry: JsonEntry,
  prefix: string,
  options: ViewOptions,
): void {
  const { layout, format, hidden, depth } = options;
  const { time, level, name, message, dialect } = entry;
  const [fields, stacks] = takeStacks(fieldsOf(entry, hidden?.remove), dialect.stack);
  if (format !== undefined) {
    for (const { key, value } of stacks) addUnlisted(fields, { [key]: value });
    addUnlisted(fields, namedValuesOf(entry));
  }
  const record = { time, level, name, message, fields, limits: LIMITS, secrets: NO_SECRETS };
  if (prefix === '' && stacks.length === 0) layout.write(out, record, depth);
  else {
    const text =
      render(layout, record, depth) + stacks.map((stack) => stackText(stack, options)).join('');
    text.split('\n').forEach((line, index) => out.text(`${index > 0 ? '\n' : ''}${prefix}${line}`));
  }
  out.byte(NEWLINE);
}
