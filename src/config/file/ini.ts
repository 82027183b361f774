import { LineError, repeated } from './places';

/** One `key = value`, with its continuation lines. */
export interface Option {
  /** As it was written. */
  readonly key: string;
  readonly line: number;
  value: string;
}

export interface Section {
  readonly line: number;
  /** By key in lower case. */
  readonly options: Map<string, Option>;
}

/** Reads the dialect of Python's `configparser`: `=` or `:`, indented continuations, whole-line comments. */
export function parseIni(text: string): Map<string, Section> {
  const sections = new Map<string, Section>();
  let section: Section | undefined;
  let option: Option | undefined;
  let [optionIndent, blanks] = [0, 0];
  for (const [index, whole] of text.split('\n').entries()) {
    const [line, content] = [index + 1, whole.trim()];
    if (content === '') blanks++;
    if (content === '' || content[0] === '#' || content[0] === ';') continue;
    const indent = whole.length - whole.trimStart().length;
    const header = /^\[([^\]]+)\]/.exec(content)?.[1].trim();
    const mark = content.search(/[=:]/);
    if (option && indent > optionIndent) {
      option.value += '\n'.repeat(blanks + 1) + content;
    } else if (header !== undefined) {
      if (sections.has(header) && header !== 'DEFAULT') throw repeated(`[${header}]`, line);
      section = sections.get(header) ?? { line, options: new Map() };
      sections.set(header, section);
      option = undefined;
    } else if (section && mark > 0) {
      option = { key: content.slice(0, mark).trim(), value: content.slice(mark + 1).trim(), line };
      if (section.options.has(option.key.toLowerCase())) throw repeated(option.key, line);
      section.options.set(option.key.toLowerCase(), option);
      optionIndent = indent;
    } else {
      const problem = section
        ? 'expected key = value. Indent a line that continues a value.'
        : 'expected a section first, such as [loggers].';
      throw new LineError(line, problem);
    }
    blanks = 0;
  }
  return sections;
}
