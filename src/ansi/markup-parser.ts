import { quote } from '../validation/suggest';
import type { Codes } from './codes';
import { MarkupError } from './markup-error';
import { type Span, StyledText } from './styled-text';
import { builtInTag } from './tags';
import type { MarkupText } from './verbatim';

/** The tags that stand for text: the opening bracket, the closing one, and nothing. */
export const ESCAPE_TAGS = ['lt', 'gt', 'nop'];

export type UserTags = ReadonlyMap<string, () => Readonly<Codes>>;

interface Tag {
  readonly name: string;
  readonly closing: boolean;
  readonly position: number;
  /** Set for a built-in tag. A user's is looked up only when it opens, as it may be a function. */
  readonly codes?: Codes;
}

/** Reads markup with one pair of brackets and one set of user tags. */
export class MarkupParser {
  private readonly candidates: RegExp;
  private readonly brackets: RegExp;

  constructor(
    private readonly left: string,
    private readonly right: string,
    private readonly userTags: UserTags = new Map(),
  ) {
    const [start, end] = [left, right].map((char) => `\\u{${char.codePointAt(0)!.toString(16)}}`);
    // A name holds no bracket, so no character is scanned from two starting points.
    this.candidates = new RegExp(`${start}(/?)([^${start}${end}]+)${end}`, 'gu');
    this.brackets = new RegExp(`[${start}${end}]`, 'gu');
  }

  parse(parts: readonly MarkupText[], strict: boolean): string {
    const tokens = this.tokenize(parts, strict);
    const text = new StyledText();
    const spans = new Map<string, Span[]>();
    for (const token of tokens) {
      if (typeof token === 'string') {
        text.add(token);
      } else if (token.closing) {
        const span = spans.get(token.name)?.pop();
        if (span) text.close(span);
      } else {
        const span = text.open(token.codes ?? this.userTags.get(token.name)!());
        if (!spans.get(token.name)?.push(span)) spans.set(token.name, [span]);
      }
    }
    return text.finish();
  }

  strip(parts: readonly MarkupText[], strict: boolean): string {
    return this.tokenize(parts, strict)
      .filter((token) => typeof token === 'string')
      .join('');
  }

  /**
   * Brackets become tags of their own. Unlike a backslash, such a tag means the same whatever
   * stands before or after it, and leaves paths and regular expressions alone.
   */
  escape(text: string): string {
    const [lt, gt, nop] = ESCAPE_TAGS.map((name) => this.written(name));
    const name = text.replace(/^\//, '');
    // In `From: <${user}>`, a user called "red" must not complete a tag.
    if (this.userTags.has(name) || ESCAPE_TAGS.includes(name) || builtInTag(name)) {
      return nop + text;
    }
    return text.replace(this.brackets, (bracket) => (bracket === this.left ? lt : gt));
  }

  private written(name: string, closing = false): string {
    return this.left + (closing ? '/' : '') + name + this.right;
  }

  private tokenize(parts: readonly MarkupText[], strict: boolean): (string | Tag)[] {
    const tokens: (string | Tag)[] = [];
    let offset = 0;
    for (const part of parts) {
      let taken = 0;
      if (typeof part === 'string' && part.includes(this.left)) {
        for (const { 0: whole, 1: slash, 2: name, index } of part.matchAll(this.candidates)) {
          const token = this.tokenFor(name, slash !== '', offset + index);
          if (token === undefined) continue;
          tokens.push(part.slice(taken, index), token);
          taken = index + whole.length;
        }
      }
      tokens.push(part.slice(taken));
      offset += part.length;
    }
    if (strict) this.checkBalance(tokens.filter((token) => typeof token !== 'string'));
    return tokens;
  }

  private tokenFor(name: string, closing: boolean, position: number): string | Tag | undefined {
    if (this.userTags.has(name)) return { name, closing, position };
    const codes = builtInTag(name);
    if (codes) return { name, closing, position, codes };
    return closing ? undefined : [this.left, this.right, ''][ESCAPE_TAGS.indexOf(name)];
  }

  private checkBalance(tags: Tag[]): void {
    const open: Tag[] = [];
    const closer = ({ name }: Tag): string => quote(this.written(name, true));
    const error = ({ name, closing, position }: Tag, problem: string): MarkupError =>
      new MarkupError(this.written(name, closing), position, problem);
    for (const tag of tags) {
      if (!tag.closing) {
        open.push(tag);
        continue;
      }
      const inner = open.pop();
      if (inner?.name === tag.name) continue;
      throw inner && open.some(({ name }) => name === tag.name)
        ? error(tag, `closes too early. Put ${closer(inner)} before it.`)
        : error(
            tag,
            `has no opening tag. ${inner ? `Did you mean ${closer(inner)}?` : 'Remove it.'}`,
          );
    }
    if (open.length > 0) throw error(open[0], `is never closed. Add ${closer(open[0])}.`);
  }
}
