import type * as Jsonc from 'jsonc-parser';
import { MOST_DEPTH } from '../read/references';
import { LineError, put, repeated } from './places';

/** A string, a comment, or a space outside them. */
const PART = /"(?:[^"\\\n]|\\.)*"?|\/\*[^]*?(?:\*\/|$)|\/\/.*|([^\S\n ])/g;

/** Words for the library's errors, where its name for one does not say enough. */
const PROBLEMS: Partial<Record<string, string>> = {
  InvalidSymbol: 'expected a value or a key. Write text in straight double quotes',
  InvalidEscapeCharacter: 'a bad escape. Write \\\\ for a backslash',
  InvalidUnicode: 'a bad escape. Write \\\\ for a backslash',
};

function loadLibrary(): typeof Jsonc {
  try {
    return require('jsonc-parser') as typeof Jsonc;
  } catch {
    // esbuild cannot follow the requires of the UMD build. It bundles this one, which Node cannot load.
    return require('jsonc-parser/lib/esm/main.js') as typeof Jsonc;
  }
}

/** The library knows only ASCII's spaces and line ends, and no tab in a string. */
function withPlainSpaces(text: string): string {
  return text.replace(PART, (part, space?: string) => {
    if (space === undefined) return part.replaceAll('\t', '\\t');
    return /[\u2028\u2029]/.test(space) ? '\r' : ' ';
  });
}

/**
 * JSON, with comments and trailing commas. `JSON.parse` tells neither the line of a key nor that
 * it is repeated, and its errors quote the text, which may hold a password.
 */
export function parseJson(text: string): unknown {
  const { visit, printParseErrorCode } = loadLibrary();
  const top: unknown[] = [];
  /** The objects and lists that are open, innermost first. */
  const open: object[] = [top];
  let [key, keyLine] = ['', 0];

  function add(value: unknown, _offset: number, _length: number, row: number): void {
    if (open.length > MOST_DEPTH + 1) throw new LineError(row + 1, 'is nested too deeply.');
    if (Array.isArray(open[0])) put(open[0], open[0].length, value, row + 1);
    else put(open[0], key, value, keyLine);
  }
  function begin(holder: object, row: number): void {
    add(holder, 0, 0, row);
    open.unshift(holder);
  }

  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: (_offset, _length, row) => begin({}, row),
    onArrayBegin: (_offset, _length, row) => begin([], row),
    onObjectEnd: () => open.shift(),
    onArrayEnd: () => open.shift(),
    onLiteralValue: add,
    onObjectProperty(name, _offset, _length, row) {
      [key, keyLine] = [name, row + 1];
      if (Object.hasOwn(open[0], key)) throw repeated(key, keyLine);
    },
    onError(code, _offset, _length, row) {
      const name = printParseErrorCode(code);
      const problem = PROBLEMS[name] ?? name.replace(/\B(?=[A-Z])/g, ' ').toLowerCase();
      throw new LineError(row + 1, `is not valid JSON: ${problem}.`);
    },
  };
  visit(withPlainSpaces(text), visitor, { allowTrailingComma: true, allowEmptyContent: true });
  return top[0];
}
