import { printMarkup, raw, wrapStream } from '../../src';
import { screen } from '../support/screen';

/** The runs of a one-line text. A last `|` shows whether a style was left on. */
export const looks = async (text) => (await screen(`${text}|`)).runs[0];

/** Gives each test of a file its own environment variables, starting from a bare terminal. */
export function isolateEnv() {
  const saved = process.env;
  beforeEach(() => {
    process.env = { TERM: 'xterm-256color' };
  });
  afterEach(() => {
    process.env = saved;
  });
}

/** What `printMarkup` writes of final text, to a stream with these properties. */
export function printed(text, stream, color) {
  let written = '';
  printMarkup(raw(text), {
    stream: { ...stream, write: (given) => (written += given) },
    color,
    end: '',
  });
  return written;
}

/** The text as it reaches a terminal with no colours (0), 16, 256, or 24-bit ones (3). */
export const atDepth = (text, depth) =>
  printed(text, { getColorDepth: () => [1, 4, 8, 24][depth] }, depth > 0);

/** Whether `autoreset` finds a style still on at the end of the text. */
export function endsStyled(text) {
  let written = '';
  const write = (given) => (written += given);
  wrapStream({ write }, { strip: false, autoreset: true }).write(text);
  return written !== text;
}
