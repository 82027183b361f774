import type * as Jsonc from 'jsonc-parser';
import { MOST_DEPTH } from '../read/references';
import { LineError, put, repeated } from './places';

/** These are found again, with a better message, when the string is decoded. */
const IN_A_STRING = ['InvalidUnicode', 'InvalidEscapeCharacter', 'InvalidCharacter'];
const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\[^])*"?|\/\*[^]*?(?:\*\/|$)|(\/\/.*)[\u2028\u2029]?/g;

function loadLibrary(): typeof Jsonc {
  try {
    return require('jsonc-parser') as typeof Jsonc;
  } catch {
    // esbuild cannot follow the requires of the UMD build. It bundles this one, which Node cannot load.
    return require('jsonc-parser/lib/esm/main.js') as typeof Jsonc;
  }
}

/** The library knows only ASCII's spaces and line ends, and no tab in a string. Offsets stay the same. */
function withPlainSpaces(text: string): string {
  const endComment = (found: string, comment = found): string => comment.padEnd(found.length, '\r');
  const ended = /[\u2028\u2029]/.test(text) ? text.replace(STRING_OR_COMMENT, endComment) : text;
  return ended.replace(/[^\S\r\n]/g, ' ');
}

function decode(token: string, line: number): string {
  try {
    return JSON.parse(token.replaceAll('\t', '\\t')) as string;
  } catch {
    throw new LineError(
      line,
      'has a bad escape or a control character. Write \\\\ for a backslash.',
    );
  }
}

/** An object or a list that is still open, and the key whose value comes next. */
interface Open {
  readonly holder: object;
  key?: string;
  keyLine?: number;
}

/**
 * JSON, with comments and trailing commas. `JSON.parse` tells neither the line of a key nor that
 * it is repeated, and its errors quote the text, which may hold a password.
 */
export function parseJson(text: string): unknown {
  const { visit, printParseErrorCode } = loadLibrary();
  const top: unknown[] = [];
  const open: Open[] = [{ holder: top }];
  const inner = (): Open => open[open.length - 1];
  let expected = 'a value';

  function add(value: unknown, line: number): void {
    if (open.length > MOST_DEPTH + 1) throw new LineError(line, 'is nested too deeply.');
    const { holder, key, keyLine = line } = inner();
    if (Array.isArray(holder)) put(holder, holder.length, value, line);
    else if (key !== undefined) put(holder, key, value, keyLine);
  }
  function expectMember(): void {
    expected = Array.isArray(inner().holder) ? 'a value' : 'a key in double quotes';
  }
  function begin(holder: object, line: number): void {
    add(holder, line);
    open.push({ holder });
    expectMember();
  }
  function endValue(): void {
    const end = Array.isArray(inner().holder) ? ']' : '}';
    expected = open.length > 1 ? `a comma or ${end}` : 'the end of the file';
  }
  function close(offset: number): void {
    // The library also closes what is open where the file ends, and then reports that.
    if (offset === text.length) return;
    open.pop();
    endValue();
  }

  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: (_offset, _length, row) => begin({}, row + 1),
    onArrayBegin: (_offset, _length, row) => begin([], row + 1),
    onObjectEnd: close,
    onArrayEnd: close,
    onObjectProperty(_name, offset, length, row) {
      const key = decode(text.slice(offset, offset + length), row + 1);
      if (Object.hasOwn(inner().holder, key)) throw repeated(key, row + 1);
      Object.assign(inner(), { key, keyLine: row + 1 });
      expected = 'a colon';
    },
    onLiteralValue(value: unknown, offset, length, row) {
      const token = text.slice(offset, offset + length);
      add(typeof value === 'string' ? decode(token, row + 1) : value, row + 1);
      endValue();
    },
    onSeparator(mark) {
      if (mark === ':') expected = 'a value';
      else expectMember();
    },
    onError(code, offset, _length, row) {
      if (IN_A_STRING.includes(printParseErrorCode(code))) return;
      const next = text.at(offset);
      const hint = /['‘’“”]/.test(next ?? '') ? '. Write text in straight double quotes' : '';
      const problem = `expected ${expected}${next === undefined ? ', but the file ends' : hint}.`;
      throw new LineError(row + 1, `is not valid JSON: ${problem}`);
    },
  };
  visit(withPlainSpaces(text), visitor, { allowTrailingComma: true, allowEmptyContent: true });
  return top[0];
}
