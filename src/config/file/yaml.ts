import type * as Yaml from 'yaml';
import { isPlain } from '../../values/kinds';
import { UNREAD, refuse } from '../read/problems';
import { MOST_DEPTH, MOST_VALUES } from '../read/references';
import { LineError, keyLine, put, refuseRepeat } from './places';

/** Loaded by `parseYaml`: it is large, and most programs have no YAML file. */
let yaml: typeof Yaml;

const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|python\/tuple)$/;

const MOST_LEXEMES = 2 * MOST_VALUES;

const QUOTE_IT = 'Put the value in quotes.';
const ADVICE: Partial<Record<Yaml.ErrorCode, string>> = {
  BAD_SCALAR_START: QUOTE_IT,
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and quote a value that has ": " in it.',
  TAB_AS_INDENT: 'Indent with spaces.',
};
/** The library's own messages for these quote the text, which may be a password. */
const PROBLEMS: Partial<Record<Yaml.ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'A backslash in double quotes starts an escape. Use single quotes.',
  TAG_RESOLVE_FAILED: `A value starts with "!". ${QUOTE_IT}`,
  UNEXPECTED_TOKEN: 'Something is out of place. Check the indentation, and quote a template.',
};

/** These spoil one value, and leave no doubt about the rest of the file. */
const IN_ONE_VALUE: Yaml.ErrorCode[] = ['BAD_SCALAR_START', 'BAD_DQ_ESCAPE'];

/** As PyYAML reads it, but for `12:30`, which stays text. The library's 1.1 takes `y` as true. */
function plainValue(text: string): unknown {
  if (/^(~|null|Null|NULL|)$/.test(text)) return null;
  if (/^([Yy]es|YES|[Tt]rue|TRUE|[Oo]n|ON)$/.test(text)) return true;
  if (/^([Nn]o|NO|[Ff]alse|FALSE|[Oo]ff|OFF)$/.test(text)) return false;
  const digits = text.replaceAll('_', '');
  if (/^0[0-7]+$/.test(text)) return parseInt(text, 8);
  return /^([-+]?(0|[1-9][\d_]*)(\.\d*)?|0x[\da-fA-F]+|0o[0-7]+)$/.test(text)
    ? Number(digits)
    : text;
}

class Converter {
  private readonly targets = new Map<Yaml.Alias, Yaml.Node | undefined>();
  private count = 0;

  constructor(
    document: Yaml.Document,
    private readonly counter: Yaml.LineCounter,
    /** The offsets of the syntax errors that have been noted. */
    private readonly faults: readonly number[],
  ) {
    const anchors = new Map<string, Yaml.Node>();
    yaml.visit(document, {
      Node: (_key, node) => {
        if (yaml.isAlias(node)) this.targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
  }

  convert(node: unknown, depth: number): unknown {
    if (!yaml.isNode(node)) return null;
    if (++this.count > MOST_VALUES || depth > MOST_DEPTH) {
      throw new LineError(
        this.line(node),
        'is too large or too deep once its aliases are filled in.',
      );
    }
    if (yaml.isAlias(node)) {
      const target = this.targets.get(node);
      if (!target) return this.fail(node, `has an alias with no anchor. ${QUOTE_IT}`);
      return this.convert(target, depth + 1);
    }
    if (node.tag && !STANDARD_TAG.test(node.tag)) {
      return this.fail(
        node,
        'has a tag, and a config runs no code. Quote text that starts with "!".',
      );
    }
    if (yaml.isMap(node)) return this.mapping(node, depth);
    if (yaml.isSeq(node)) {
      const list: unknown[] = [];
      for (const item of node.items)
        put(list, list.length, this.convert(item, depth + 1), this.line(item));
      return list;
    }
    const [start, end] = node.range ?? [0, 0];
    if (this.faults.some((offset) => offset >= start && offset < end)) return UNREAD;
    const isText = node.tag ? node.tag.endsWith(':str') : node.type !== 'PLAIN';
    return isText ? String(node.value) : plainValue(String(node.value ?? ''));
  }

  private mapping({ items }: Yaml.YAMLMap, depth: number): unknown {
    const result = {};
    const merged: unknown[] = [];
    for (const { key, value } of items) {
      if (!yaml.isScalar(key))
        return this.fail(key, 'has a key that is not text. Quote a template that starts with "{".');
      const name = String(key.value ?? '');
      if (Object.hasOwn(result, name)) {
        refuseRepeat(name, this.line(key));
        continue;
      }
      const converted = this.convert(value, depth + 1);
      if (name !== '<<') put(result, name, converted, this.line(key));
      else if ([converted].flat().every(isPlain)) merged.push(converted);
      else if ([converted].flat().includes(UNREAD)) merged.push(UNREAD);
      else merged.push(this.fail(key, 'can merge only mappings, as in <<: *defaults.'));
    }
    if (merged.includes(UNREAD)) return UNREAD;
    for (const source of merged.flat() as object[]) {
      for (const [name, value] of Object.entries(source)) {
        if (!Object.hasOwn(result, name)) put(result, name, value, keyLine(source, name));
      }
    }
    return result;
  }

  private line(node: unknown): number {
    return this.counter.linePos(yaml.isNode(node) ? (node.range?.[0] ?? 0) : 0).line;
  }

  private fail(node: unknown, problem: string): typeof UNREAD {
    refuse(new LineError(this.line(node), problem));
    return UNREAD;
  }
}

/** Text copied from a web page has no-break spaces, which YAML does not take for spaces. */
function withPlainSpaces(text: string): string {
  const start = /^[ \xa0]*(?:-[ \xa0]+)?(?:[\w.()-]+:[ \xa0]+)?/gm;
  return text.replace(start, (found) => found.replaceAll('\xa0', ' '));
}

/** The library recurses without a limit, and can take the process down with it. */
function* boundedTokens(text: string, counter: Yaml.LineCounter): Generator<Yaml.CST.Token> {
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

export function parseYaml(source: string): unknown {
  const text = withPlainSpaces(source);
  yaml ??= require('yaml') as typeof Yaml;
  const counter = new yaml.LineCounter();
  // The library's check for repeated keys takes quadratic time.
  const composer = new yaml.Composer({ schema: 'failsafe', uniqueKeys: false });
  const [document, second] = composer.compose(boundedTokens(text, counter), true, text.length);
  const errorAt = (offset: number, problem: string): LineError =>
    new LineError(counter.linePos(offset).line, `is not valid YAML. ${problem}`.trim());
  for (const { code, message, pos } of document.errors) {
    const error = errorAt(pos[0], PROBLEMS[code] ?? `${message}. ${ADVICE[code] ?? ''}`);
    if (!IN_ONE_VALUE.includes(code)) throw error;
    refuse(error);
  }
  if (second) throw errorAt(second.range[0], 'There is a second document. Keep one.');
  const faults = document.errors.map(({ pos }) => pos[0]);
  return new Converter(document, counter, faults).convert(document.contents, 0);
}
