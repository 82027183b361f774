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
