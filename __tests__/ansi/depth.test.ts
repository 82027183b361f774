import { explainColor } from '../../src/ansi/depth';
import { isolateEnv, printed } from './looks';

isolateEnv();

/** How many colours reach the stream: none (0), 16, 256, or 24-bit ones (3). */
const colorDepth = (stream, option = 'auto') =>
  ['', '\x1b[91m', '\x1b[38;5;196m', '\x1b[38;2;255;0;0m'].indexOf(
    printed('\x1b[38;2;255;0;0m', stream, option),
  );

const streams = { terminal: { isTTY: true }, pipe: {}, none: undefined };

test.each([
  ['terminal', 'auto', {}, 2, 'the stream is a terminal'],
  ['pipe', 'auto', {}, 0, 'the stream is not a terminal'],
  ['none', 'auto', {}, 0, 'the stream is not a terminal'],
  ['terminal', 'auto', { TERM: 'dumb' }, 0, 'TERM is dumb'],
  ['terminal', 'auto', { NO_COLOR: '1' }, 0, 'NO_COLOR is set'],
  ['terminal', 'auto', { NO_COLOR: '', FORCE_COLOR: '', CI: '1' }, 2, 'the stream is a terminal'],
  ['terminal', 'auto', { FORCE_COLOR: '0' }, 0, 'FORCE_COLOR is 0'],
  ['terminal', 'auto', { FORCE_COLOR: 'false' }, 0, 'FORCE_COLOR is false'],
  ['terminal', 'auto', { FORCE_COLOR: '1' }, 1, 'FORCE_COLOR is 1'],
  ['pipe', 'auto', { FORCE_COLOR: 'true' }, 1, 'FORCE_COLOR is true'],
  ['pipe', 'auto', { FORCE_COLOR: '3', NO_COLOR: '1', TERM: 'dumb' }, 3, 'FORCE_COLOR is 3'],
  ['terminal', 'auto', { NODE_DISABLE_COLORS: '1' }, 0, 'NODE_DISABLE_COLORS is set'],
  ['terminal', 'auto', { CLICOLOR: '0' }, 0, 'CLICOLOR is 0'],
  ['pipe', 'auto', { CLICOLOR: '1' }, 0, 'the stream is not a terminal'],
  ['pipe', 'auto', { CLICOLOR_FORCE: '1', CLICOLOR: '0' }, 2, 'CLICOLOR_FORCE is 1'],
  ['pipe', 'auto', { CLICOLOR_FORCE: '0' }, 0, 'the stream is not a terminal'],
  ['terminal', 'auto', { CLICOLOR_FORCE: '0' }, 2, 'the stream is a terminal'],
  ['terminal', 'auto', { CLICOLOR: '', NODE_DISABLE_COLORS: '' }, 2, 'the stream is a terminal'],
  [
    'pipe',
    'auto',
    { CLICOLOR_FORCE: '1', NODE_DISABLE_COLORS: '1' },
    0,
    'NODE_DISABLE_COLORS is set',
  ],
  ['pipe', 'auto', { CLICOLOR_FORCE: '1', NO_COLOR: '1' }, 0, 'NO_COLOR is set'],
  ['pipe', 'auto', { CLICOLOR_FORCE: '1', TERM: 'dumb' }, 0, 'TERM is dumb'],
  ['pipe', 'auto', { CLICOLOR_FORCE: '1', FORCE_COLOR: '0' }, 0, 'FORCE_COLOR is 0'],
  [
    'pipe',
    'auto',
    { FORCE_COLOR: '1', NODE_DISABLE_COLORS: '1', CLICOLOR: '0' },
    1,
    'FORCE_COLOR is 1',
  ],
  ['terminal', false, { FORCE_COLOR: '3' }, 0, 'the color option is false'],
  ['pipe', true, { FORCE_COLOR: '0', NO_COLOR: '1', TERM: 'dumb' }, 1, 'the color option is true'],
  ['pipe', true, { FORCE_COLOR: '3' }, 3, 'the color option is true'],
  ['pipe', true, { COLORTERM: 'truecolor' }, 3, 'the color option is true'],
])('a %s with color %s and %j has depth %d', (stream, option, env, depth, reason) => {
  Object.assign(process.env, env);
  expect(colorDepth(streams[stream], option)).toBe(depth);
  // What `huelog demo` says.
  expect(explainColor(streams[stream], option).reason).toBe(reason);
});

test.each([
  [{ TERM: 'xterm' }, 1],
  [{ TERM: 'never-heard-of' }, 1],
  [{ TERM: 'screen-256color' }, 2],
  [{ COLORTERM: 'truecolor' }, 3],
])('a terminal with %j has depth %d', (env, depth) => {
  Object.assign(process.env, env);
  expect(colorDepth(streams.terminal)).toBe(depth);
});

test('a stream that knows its depth is believed', () => {
  expect(colorDepth({ isTTY: true, getColorDepth: () => 24 })).toBe(3);
});
