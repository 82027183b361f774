import { inspect } from 'node:util';
import { ConfigError, at } from '../validation/config-error';
import { defineOptions } from '../validation/options';
import type { Codes } from './codes';
import { type ColorOption, colorDepth } from './depth';
import { ESCAPE_TAGS, MarkupParser, type UserTags } from './markup-parser';
import { degrade } from './sgr';
import { type StyleSpec, parseStyle } from './style';
import { type MarkupText, Verbatim, checkParts, raw, styledText } from './verbatim';

/** The last argument of `parseMarkup` and `stripMarkup`. */
export interface ParseMarkupOptions {
  /** Throws a MarkupError for tags that do not balance. Default: false. */
  strict?: boolean;
}

/** The last argument of `printMarkup`. */
export interface PrintMarkupOptions extends ParseMarkupOptions {
  /** Where to print. Default: `process.stdout`. */
  stream?: { write(text: string): unknown };
  /** Whether to use colour. Default: `'auto'`. */
  color?: ColorOption;
  /** What goes between the arguments. Default: a space. */
  separator?: string;
  /** What goes after them. Default: a newline. */
  end?: string;
}

/** The options of `createMarkup`. */
export interface MarkupOptions extends ParseMarkupOptions {
  /** Tags that win over the built-in ones. A function is called each time its tag opens. */
  tags?: Readonly<Record<string, StyleSpec | (() => StyleSpec)>>;
  /** The two brackets, such as `'{}'` or `['[', ']']`. Default: `'<>'`. */
  delimiters?: string | readonly [string, string];
}

/** The markup functions, for one set of tags and brackets. They work detached from the object. */
export interface Markup {
  /** Like `parseMarkup`. */
  parse(...parts: MarkupText[] | [...MarkupText[], ParseMarkupOptions]): string;
  /** Like `stripMarkup`. */
  strip(...parts: MarkupText[] | [...MarkupText[], ParseMarkupOptions]): string;
  /** Like `printMarkup`. */
  print(...values: [...unknown[], PrintMarkupOptions] | unknown[]): void;
  /** Like `escapeMarkup`. */
  escape(text: string): string;
  /** Like the tagged template `markup`. */
  markup(strings: TemplateStringsArray, ...values: unknown[]): Verbatim;
}

const parseOptions = defineOptions<ParseMarkupOptions>((rules) => ({ strict: rules.flag }));

const printOptions = defineOptions<PrintMarkupOptions>((rules) => ({
  strict: rules.flag,
  stream: rules.v.custom(
    (value) => typeof (value as { write?: unknown }).write === 'function',
    'must be a writable stream.',
  ),
  color: rules.color,
  separator: rules.text,
  end: rules.text,
}));

const markupOptions = defineOptions<MarkupOptions>((rules) => ({
  strict: rules.flag,
  tags: rules.object,
  delimiters: rules.list(rules.text),
}));

function isPlainObject(value: unknown): value is object {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Any object may be printed, so one counts as options only if it holds nothing else. */
function isPrintOptions(value: unknown): boolean {
  const keys = isPlainObject(value) ? Object.keys(value) : [];
  return keys.length > 0 && keys.every((key) => Object.hasOwn(printOptions.entries(), key));
}

function readDelimiters(delimiters: MarkupOptions['delimiters'] = '<>'): string[] {
  const brackets = [...[delimiters].flat().join('')];
  // The characters that are refused occur inside the built-in tags.
  const usable = brackets.every((bracket) => /[^\w\s/,#-]/u.test(bracket));
  if (usable && brackets.length === 2 && brackets[0] !== brackets[1]) return brackets;
  throw new ConfigError('delimiters', 'must be two different brackets, such as "{}" or "[]".');
}

function readTags(tags: MarkupOptions['tags'] = {}, brackets: string[]): UserTags {
  const read = new Map<string, () => Codes>();
  for (const [name, spec] of Object.entries(tags)) {
    const path = `tags.${name}`;
    if (ESCAPE_TAGS.includes(name)) {
      throw new ConfigError(path, 'is reserved for escaping. Choose another name.');
    }
    if (/^(\/|$)/.test(name) || brackets.some((bracket) => name.includes(bracket))) {
      throw new ConfigError(path, 'must be a bare name, with no bracket or leading slash.');
    }
    const codesOf = (style: StyleSpec): Codes => at(path, () => parseStyle(style)).codes;
    if (typeof spec === 'function') {
      read.set(name, () => codesOf(spec()));
    } else {
      const codes = codesOf(spec);
      read.set(name, () => codes);
    }
  }
  return read;
}

function bind(parser: MarkupParser, strictByDefault: boolean): Markup {
  function split(args: unknown[]): [parts: MarkupText[], strict: boolean] {
    const last = args.length > 1 ? args.at(-1) : '';
    const options = last === undefined || isPlainObject(last) ? args.pop() : undefined;
    checkParts(args);
    const strict = options === undefined ? undefined : parseOptions.parse(options).strict;
    return [args, strict ?? strictByDefault];
  }

  return {
    parse: (...args) => parser.parse(...split(args)),
    strip: (...args) => parser.strip(...split(args)),
    escape: (text) => parser.escape(String(text)),

    print(...values) {
      const options = isPrintOptions(values.at(-1)) ? printOptions.parse(values.pop()) : {};
      const { stream = process.stdout, separator = ' ', end = '\n' } = options;
      const parts = values.flatMap((value, index) => [
        raw(index > 0 ? separator : ''),
        typeof value === 'string' || value instanceof Verbatim ? value : raw(inspect(value)),
      ]);
      const text = parser.parse(parts, options.strict ?? strictByDefault);
      stream.write(degrade(text + end, colorDepth(stream, options.color)));
    },

    markup(strings, ...values) {
      if (!Array.isArray(strings?.raw)) {
        throw new TypeError('Write markup`<b>text</b>`, with backticks, or call parseMarkup().');
      }
      // A part with a backslash that JavaScript cannot read, as in C:\users, has only a raw form.
      return styledText((foreign) => {
        const parts = strings.raw.flatMap((source, index) => [
          strings[index] ?? source,
          index < values.length ? raw(foreign(values[index])) : '',
        ]);
        return parser.parse(parts, strictByDefault);
      });
    },
  };
}

export function createMarkup(options?: MarkupOptions): Markup {
  const { tags, delimiters, strict = false } = markupOptions.parse(options);
  const brackets = readDelimiters(delimiters);
  return bind(new MarkupParser(brackets[0], brackets[1], readTags(tags, brackets)), strict);
}

/** With the built-in tags, in angle brackets. */
export const standard = bind(new MarkupParser('<', '>'), false);
