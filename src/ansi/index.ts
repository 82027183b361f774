export {
  type ColorizeOutputDecorator,
  type ColorizeOutputOptions,
  colorizeOutput,
} from './colorize-output';
export { Back, Cursor, Fore, Style, clearLine, clearScreen, setTitle } from './constants';
export type { ColorOption } from './depth';
export { type GradientOptions, gradient } from './gradient';
export {
  type Markup,
  type MarkupOptions,
  type ParseMarkupOptions,
  type PrintMarkupOptions,
  createMarkup,
  escapeMarkup,
  markup,
  parseMarkup,
  printMarkup,
  stripMarkup,
} from './markup';
export { MarkupError } from './markup-parser';
export {
  type Shortcodes,
  type ShortcodesOptions,
  createShortcodes,
  parseShortcodes,
} from './shortcodes';
export { stripAnsi } from './strip';
export type { Style as ParsedStyle, StyleOptions, StyleSpec } from './style';
export { styled } from './styled';
export { type MarkupText, type Verbatim, raw } from './verbatim';
export { visibleWidth } from './width';
export { type WrapStreamOptions, wrapStream } from './wrap-stream';
