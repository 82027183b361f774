// The public names of this folder. What a plain or coloured line does not need loads when first called.
import type * as ColorizeOutput from './colorize-output';
import type * as Gradients from './gradient';
import type * as Markups from './markup';
import type { Markup } from './markup';
import type * as ShortcodeSets from './shortcodes';
import type { Shortcodes } from './shortcodes';
import type { Style as ParsedStyle } from './style';
import type * as WrapStream from './wrap-stream';

export type { ColorizeOutputDecorator, ColorizeOutputOptions } from './colorize-output';
export { Back, Cursor, Fore, Style, clearLine, clearScreen, setTitle } from './constants';
export type { ColorOption } from './depth';
export type { GradientOptions } from './gradient';
export type { Markup, MarkupOptions, ParseMarkupOptions, PrintMarkupOptions } from './markup';
export { MarkupError } from './markup-error';
export type { Shortcodes, ShortcodesOptions } from './shortcodes';
export { stripAnsi } from './strip';
export type { Style as ParsedStyle, StyleOptions, StyleSpec } from './style';
export { styled } from './styled';
export { type MarkupText, type Verbatim, raw } from './verbatim';
export { visibleWidth } from './width';
export type { WrapStreamOptions } from './wrap-stream';

/** Even a `require` of a loaded module costs more than most of these functions do. */
function once<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load());
}

const markups = once(() => require('./markup') as typeof Markups);
const shortcodes = once(() => require('./shortcodes') as typeof ShortcodeSets);
const gradients = once(() => require('./gradient') as typeof Gradients);

/**
 * Makes the markup functions for your own tags or brackets.
 *
 * @example
 * const { parse } = createMarkup({ tags: { ok: 'bold green' }, delimiters: '{}' });
 * parse('{ok}saved{/ok}');
 */
export const createMarkup: typeof Markups.createMarkup = (options) =>
  markups().createMarkup(options);

/**
 * Turns tags such as `<b>`, `<red>` and `<fg #ff8800>` into colour sequences, and closes those that
 * are left open. Unknown tags stay as text. Several arguments are joined, and tags span them.
 *
 * @example
 * parseMarkup('<b>Hello</b>, <green>', raw(name), '</green>');
 */
export const parseMarkup: Markup['parse'] = (...args) => markups().standard.parse(...args);

/** Removes the tags that `parseMarkup` would turn into colours. */
export const stripMarkup: Markup['strip'] = (...args) => markups().standard.strip(...args);

/**
 * Prints its arguments on one line, in as much colour as the stream shows. Strings are markup;
 * other values are shown as `console.log` shows them.
 */
export const printMarkup: Markup['print'] = (...args) => markups().standard.print(...args);

/** Returns a plain string that parses back to `text`, for use inside markup. */
export const escapeMarkup: Markup['escape'] = (...args) => markups().standard.escape(...args);

/**
 * A tagged template whose literal parts are markup and whose values never are.
 *
 * @example
 * console.log(markup`<b>${name}</b> signed in`);
 */
export const markup: Markup['markup'] = (...args) => markups().standard.markup(...args);

/**
 * Makes the shortcode functions for your own table or marker.
 *
 * @example
 * createShortcodes({ marker: '^', table: { e: 'bold red', n: 'reset' } }).parse('^eno^n such file');
 */
export const createShortcodes: typeof ShortcodeSets.createShortcodes = (options) =>
  shortcodes().createShortcodes(options);

/**
 * Turns a backtick and a letter (one of `krgybmcw`) into a colour, which lasts until the next code.
 * Lower case is bright, upper case is dim, `0` is no colour, and two backticks are one.
 *
 * @example
 * parseShortcodes('The `yquick `gbrown `wfox');
 */
export const parseShortcodes: Shortcodes['parse'] = (...parts) =>
  shortcodes().standard.parse(...parts);

/**
 * A style from green at `min` to red at `max`. A value outside the range takes the nearer end, and
 * NaN takes no colour.
 *
 * @example
 * gradient(durationMs, { max: 500 });
 */
export const gradient = (value: number, options?: Gradients.GradientOptions): ParsedStyle =>
  gradients().gradientOf(options)(Number(value));

/**
 * Returns a stream that passes text on to `stream` with only the escape sequences that it can show:
 * none if it is no terminal. Ending it ends `stream`, unless that is stdout or stderr.
 *
 * @example
 * const out = wrapStream(process.stdout, { autoreset: true });
 * out.write(`${Fore.RED}failed\n`);
 */
export const wrapStream: typeof WrapStream.wrapStream = (stream, options) =>
  (require('./wrap-stream') as typeof WrapStream).wrapStream(stream, options);

/**
 * Returns a function that does what `fn` does, with what it prints in colour on a terminal. For an
 * async function that lasts until its promise settles. What other code prints meanwhile stays as it is.
 *
 * @example
 * const build = colorizeOutput(runBuild, { stdout: 'cyan', stderr: 'bold red' });
 */
export const colorizeOutput: typeof ColorizeOutput.colorizeOutput = (...args: unknown[]) =>
  Reflect.apply(
    (require('./colorize-output') as typeof ColorizeOutput).colorizeOutput,
    undefined,
    args,
  );
