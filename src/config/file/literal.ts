import { define } from '../../values/properties';
import { pythonConstant } from '../read/constants';
import { MOST_DEPTH } from '../read/references';
import { LineError } from './places';

const GAP = /(?:\s+|\\\n|[#;].*)*/y;
const STRING = /[rRuU]?(?:'(?:[^'\\\n]|\\[^])*'|"(?:[^"\\\n]|\\[^])*")/y;
const NUMBER = /0[xXoObB][\da-fA-F_]+|(?:\d[\d_]*(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const NAME = /[A-Za-z_][\w.]*/y;
const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5})|([^]))/g;
const ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\n': '' }),
);
const KEYWORDS = new Map<string, unknown>(Object.entries({ True: true, False: false, None: null }));

/** From the loosest binding to the tightest. */
const OPERATORS = [/<</y, /[-+]/y, /\/\/?|\*(?!\*)/y];
const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  '<<': (left, right) => left * 2 ** right,
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '//': (left, right) => Math.floor(left / right),
  '**': (left, right) => left ** right,
};

function textOf(token: string): string {
  const body = token.slice(token.search(/['"]/) + 1, -1);
  if (/^r/i.test(token)) return body;
  return body.replace(ESCAPE, (whole, octal?: string, hex?: string, letter: string = '') => {
    if (octal) return String.fromCharCode(parseInt(octal, 8));
    if (hex) return String.fromCodePoint(parseInt(hex.slice(1), 16));
    return ESCAPES.get(letter) ?? (`\\'"`.includes(letter) ? letter : whole);
  });
}

/** No message quotes the text: a password may be among the arguments. */
class LiteralParser {
  private index = 0;

  constructor(
    private readonly text: string,
    private readonly key: string,
    private readonly line: number,
  ) {}

  parse(): unknown {
    return this.tuple(/$/y, 0);
  }

  private take(pattern: RegExp): string | undefined {
    GAP.lastIndex = this.index;
    pattern.lastIndex = this.index += GAP.exec(this.text)?.[0].length ?? 0;
    const token = pattern.exec(this.text)?.[0];
    this.index += token?.length ?? 0;
    return token;
  }

  private takes(pattern: RegExp): boolean {
    return this.take(pattern) !== undefined;
  }

  private fail(problem: string, index = this.index): never {
    throw new LineError(this.line, `${this.key}, at character ${index + 1}: ${problem}`);
  }

  /** Calls `item` for each item up to `end`. Returns whether there was a comma. */
  private items(end: RegExp, item: () => void): boolean {
    let hasComma = false;
    while (!this.takes(end)) {
      item();
      if (this.takes(end)) break;
      if (!this.takes(/,/y)) this.fail('expected a comma or a closing bracket.');
      hasComma = true;
    }
    return hasComma;
  }

  private tuple(end: RegExp, depth: number): unknown {
    const list: unknown[] = [];
    const hasComma = this.items(end, () => list.push(this.expression(depth)));
    return list.length === 1 && !hasComma ? list[0] : list;
  }

  private expression(depth: number, rank = 0): unknown {
    if (rank === OPERATORS.length) return this.signed(depth);
    let left = this.expression(depth, rank + 1);
    for (let operator; (operator = this.take(OPERATORS[rank]));) {
      left = this.compute(operator, left, this.expression(depth, rank + 1));
    }
    return left;
  }

  private signed(depth: number): unknown {
    if (depth > MOST_DEPTH) this.fail('is nested too deeply.');
    const sign = this.take(/[-+]/y);
    if (sign) return this.compute(sign, 0, this.signed(depth + 1));
    const base = this.atom(depth + 1);
    return this.takes(/\*\*/y) ? this.compute('**', base, this.signed(depth + 1)) : base;
  }

  private compute(operator: string, left: unknown, right: unknown): unknown {
    if (operator === '+' && typeof left === 'string' && typeof right === 'string')
      return left + right;
    const result =
      typeof left === 'number' && typeof right === 'number'
        ? ARITHMETIC[operator](left, right)
        : NaN;
    return Number.isFinite(result) ? result : this.fail(`${operator} gives no number here.`);
  }

  private atom(depth: number): unknown {
    if (this.takes(/\(/y)) return this.tuple(/\)/y, depth);
    if (this.takes(/\[/y)) {
      const list: unknown[] = [];
      this.items(/\]/y, () => list.push(this.expression(depth)));
      return list;
    }
    if (this.takes(/\{/y)) return this.dictionary(depth);
    const parts: string[] = [];
    for (let token; (token = this.take(STRING));) parts.push(textOf(token));
    if (parts.length > 0) return parts.join('');
    const number = Number(this.take(NUMBER)?.replaceAll('_', ''));
    return Number.isNaN(number) ? this.constant() : number;
  }

  private dictionary(depth: number): object {
    const result = {};
    this.items(/\}/y, () => {
      const key = this.expression(depth);
      if (typeof key !== 'string' || !this.takes(/:/y)) this.fail("expected 'key': value.");
      define(result, key, this.expression(depth));
    });
    return result;
  }

  private constant(): unknown {
    const start = this.index;
    const name = this.take(NAME) ?? this.fail('expected a value. Is a quote or a bracket missing?');
    if (this.takes(/\(/y)) {
      this.fail("a config file runs no code. For the environment, write '${env:NAME}'.", start);
    }
    const value = KEYWORDS.has(name) ? KEYWORDS.get(name) : pythonConstant(name);
    if (value !== undefined) return value;
    return this.fail(
      'is no known constant, such as sys.stdout or True. Put text in quotes.',
      start,
    );
  }
}

/** Reads Python's literals, simple arithmetic and logging's constants. Tuples become arrays. */
export function parseLiteral(text: string, key: string, line: number): unknown {
  return new LiteralParser(text, key, line).parse();
}
