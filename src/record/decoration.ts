import { type Style, type StyleSpec, parseStyle } from '../ansi/style';
import { at } from '../validation/config-error';
import type { Rule, Rules } from '../validation/rules';

/** Turns marked-up text into coloured text, as the results of `createMarkup` and `createShortcodes` do. */
export interface MarkupParser {
  parse(text: string): string;
}

/** Colour inside the message. A logger and a template both take these. */
export interface DecorationOptions {
  /** Reads the message literal as markup. Arguments and fields are never read so. */
  markup?: boolean | 'shortcodes' | MarkupParser;
  /** Shows interpolated arguments in alternating colours: two by default, or those listed. */
  highlightArgs?: boolean | readonly StyleSpec[];
}

/** The options, ready for use. Undefined inherits, and false switches off. */
export interface Decoration {
  markup?: MarkupParser | false;
  highlights?: readonly Style[] | false;
}

/** @internal */
export function decorationRules({ v, flag }: Rules): Record<keyof DecorationOptions, Rule> {
  const parser = v.custom((value) => typeof (value as MarkupParser | null)?.parse === 'function');
  return {
    markup: v.union(
      [flag, v.literal('shortcodes'), parser],
      'must be true, false, "shortcodes" or a result of createMarkup().',
    ),
    highlightArgs: v.union(
      [flag, v.pipe(v.array(v.unknown()), v.nonEmpty('must not be empty.'))],
      'must be true, false or a list of styles.',
    ),
  };
}

function parserFor(markup: DecorationOptions['markup']): Decoration['markup'] {
  if (markup === true)
    return (require('../ansi/markup') as typeof import('../ansi/markup')).standard;
  if (markup !== 'shortcodes') return markup;
  return (require('../ansi/shortcodes') as typeof import('../ansi/shortcodes')).standard;
}

export function readDecoration({ markup, highlightArgs }: DecorationOptions): Decoration {
  const specs = highlightArgs === true ? ['cyan', 'magenta'] : highlightArgs;
  return {
    markup: parserFor(markup),
    highlights:
      specs && specs.map((spec, index) => at(`highlightArgs[${index}]`, () => parseStyle(spec))),
  };
}
