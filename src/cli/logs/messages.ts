/** Fills in the messages that a logger wrote as a template beside its values. */
import type { Fields } from '../../values/properties';
import { LONGEST_LINE } from '../lines';
import { scalarText } from './parse-json';
import { valueAt } from './paths';

const SERILOG_HOLE = /\{\{|\}\}|\{[@$]?([\p{L}\p{N}_.]+)(?:,-?\d+)?(:[^{}]*)?\}/gu;

/** CLEF's `@mt`. `@r` has the text of each hole that names a format. An object stays a field. */
export function fillSerilog(template: string, data: Fields): string {
  let formatted = 0;
  // A hole may be repeated, and so multiply a long value.
  let room = LONGEST_LINE;
  return template.replace(SERILOG_HOLE, (hole, name?: string, format?: string) => {
    if (name === undefined) return hole[0];
    const rendered = format === undefined ? undefined : valueAt(data['@r'], String(formatted++));
    const text = scalarText(rendered ?? valueAt(data, name)) ?? hole;
    return (room -= text.length) < 0 ? hole : text;
  });
}

/** SLF4J's `{}`, each of which takes the next of `arguments`. */
export function fillSlf4j(template: string, data: Fields): string {
  const values: unknown = data.arguments;
  if (!Array.isArray(values)) return template;
  let next = 0;
  return template.replace(/\\?\{\}/g, (hole) =>
    hole === '{}' ? (scalarText(values[next++]) ?? hole) : '{}',
  );
}
