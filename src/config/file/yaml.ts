import * as yaml from 'yaml';
import { ConfigError } from '../../validation/config-error';
import { MOST_DEPTH, MOST_VALUES } from '../read/references';
import { LineError, noteLine, repeated } from './places';

const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|python\/tuple)$/;

const MOST_LEXEMES = 2 * MOST_VALUES;

const QUOTE_IT = 'Put the value in quotes.';
const ADVICE: Partial<Record<yaml.ErrorCode, string>> = {
  BAD_SCALAR_START: QUOTE_IT,
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and quote a value that has ": " in it.',
  TAB_AS_INDENT: 'Indent with spaces.',
};
/** The library's own messages for these are obscure, or quote the text, which may be a password. */
const PROBLEMS: Partial<Record<yaml.ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'A backslash in double quotes starts an escape. Use single quotes.',
  NON_STRING_KEY: 'A key is not text. Quote a template that starts with "{".',
  TAG_RESOLVE_FAILED: `A value starts with "!". ${QUOTE_IT}`,
  UNEXPECTED_TOKEN: 'Something is out of place. Check the indentation, and quote a template.',
};

/** YAML 1.1 would make other things of `y`, `.`, `03:30`, `2026-12-20`, `12e34` and `0089`. */
const STILL_TEXT: yaml.ScalarTag = {
  tag: 'tag:yaml.org,2002:str',
  default: true,
  test: /^[yYnN]$|^[-+]?\.|:|\d-|^(?!0x).*[eE][-+]?\d|^(?!0[0-7]+$|0[xo])[-+]?0\w/,
  resolve: (text) => text,
};

/** YAML 1.1, as PyYAML reads it. The library's check for repeated keys takes quadratic time. */
const OPTIONS: yaml.ParseOptions & yaml.SchemaOptions = {
  schema: 'yaml-1.1',
  customTags: (tags) => [STILL_TEXT, ...tags, 'intOct'],
  stringKeys: true,
  uniqueKeys: false,
};

/** Text copied from a web page has no-break spaces, which YAML does not take for spaces. */
function withPlainSpaces(text: string): string {
  const start = /^[ \xa0]*(?:-[ \xa0]+)?(?:[\w.()-]+:[ \xa0]+)?/gm;
  return text.replace(start, (found) => found.replaceAll('\xa0', ' '));
}

/** The library recurses without a limit, and can take the process down with it. */
function* boundedTokens(text: string, counter: yaml.LineCounter): Generator<yaml.CST.Token> {
  const parser = new yaml.Parser(counter.addNewLine);
  counter.addNewLine(0);
  let count = 0;
  for (const lexeme of new yaml.Lexer().lex(text)) {
    yield* parser.next(lexeme);
    const isDeep = parser.stack.length > MOST_DEPTH;
    if (isDeep || ++count > MOST_LEXEMES) {
      const { line } = counter.linePos(parser.offset);
      throw new LineError(line, isDeep ? 'is nested too deeply.' : 'has too many values.');
    }
  }
  yield* parser.end();
}

/** Notes the line of each key in `value`, which is made from `node`. It refuses what the library lets pass. */
function review(node: unknown, value: unknown, lineOf: (node: unknown) => number): void {
  if (yaml.isNode(node) && node.tag && !STANDARD_TAG.test(node.tag)) {
    const problem = 'has a tag, and a config runs no code. Quote text that starts with "!".';
    throw new LineError(lineOf(node), problem);
  }
  const holder = Object(value) as Record<string, unknown>;
  const keys = new Set<string>();
  for (const [index, item] of yaml.isCollection(node) ? node.items.entries() : []) {
    const key = String(yaml.isPair(item) ? item.key : index);
    const line = lineOf(yaml.isPair(item) ? item.key : item);
    if (keys.has(key) && key !== '<<') throw repeated(key, line);
    keys.add(key);
    noteLine(holder, key, line);
    review(yaml.isPair(item) ? item.value : item, holder[key], lineOf);
  }
}

/** The library's errors here have no line, and quote the text. */
function valueOf(document: yaml.Document, lineOf: (node: unknown) => number): unknown {
  const anchors = new Set<string>();
  yaml.visit(document, {
    Node(_key, node) {
      if (node.anchor) anchors.add(node.anchor);
      if (!yaml.isAlias(node) || anchors.has(node.source)) return;
      throw new LineError(lineOf(node), `has an alias with no anchor. ${QUOTE_IT}`);
    },
  });
  try {
    return document.toJS({ maxAliasCount: MOST_VALUES });
  } catch (error) {
    const isSize = error instanceof ReferenceError || error instanceof RangeError;
    throw new ConfigError(
      '',
      isSize
        ? 'is too large or too deep once its aliases are filled in.'
        : 'can merge only mappings, as in <<: *defaults.',
    );
  }
}

export function parseYaml(source: string): unknown {
  const text = withPlainSpaces(source);
  const counter = new yaml.LineCounter();
  const tokens = boundedTokens(text, counter);
  const [document, second] = new yaml.Composer(OPTIONS).compose(tokens, true, text.length);
  const errorAt = (offset: number, problem: string): LineError =>
    new LineError(counter.linePos(offset).line, `is not valid YAML. ${problem}`.trim());
  if (document.errors.length > 0) {
    const [{ code, message, pos }] = document.errors;
    throw errorAt(pos[0], PROBLEMS[code] ?? `${message}. ${ADVICE[code] ?? ''}`);
  }
  if (second) throw errorAt(second.range[0], 'There is a second document. Keep one.');
  const lineOf = (node: unknown): number =>
    counter.linePos(yaml.isNode(node) ? (node.range?.[0] ?? 0) : 0).line;
  const value = valueOf(document, lineOf);
  review(document.contents, value, lineOf);
  return value;
}
