import { gradient } from '../../ansi';
import { ATTRIBUTES } from '../../ansi/codes';
import { type ColorDepth, type ColorOption, explainColor } from '../../ansi/depth';
import { COLOR_NAMES } from '../../ansi/palette';
import { type StyleSpec, paint, parseStyle } from '../../ansi/style';
import { render } from '../../formats/layout';
import { templateLayout } from '../../formats/template';
import { sharedLevels } from '../../record/levels';
import { DEFAULT_BOUNDS } from '../../interop/info/origin';
import { type Command, UsageError } from '../arguments';
import { print } from '../output';

const DEPTH_NAMES = ['', '16 colours', '256 colours', '24-bit colour'];
const WIDTH = 72;

const range = (from: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => from + index);

function verdict(color: ColorOption): { depth: ColorDepth; text: string } {
  const { depth, reason } = explainColor(process.stdout, color);
  const because =
    color === 'auto'
      ? reason.replace('the stream', 'standard output')
      : `${color ? '--color' : '--no-color'} was given`;
  const text =
    depth > 0
      ? `Colour is on (${DEPTH_NAMES[depth]}), because ${because}.`
      : `Colour is off, because ${because}. --color switches it on.`;
  return { depth, text };
}

function levelLines(depth: ColorDepth): string[] {
  const layout = templateLayout({});
  const common = { time: Date.now(), name: 'demo', ...DEFAULT_BOUNDS };
  return sharedLevels.all.map((level) => {
    const [message, fields] = [`log.${level.name}()`, { levelno: level.number }];
    return render(layout, { ...common, level, message, fields }, depth);
  });
}

function sections(depth: ColorDepth): [title: string, lines: string[]][] {
  const styled = (text: string, spec: StyleSpec): string => paint(text, parseStyle(spec), depth);
  const cell = (spec: string): string => styled(spec, spec) + ' '.repeat(18 - spec.length);
  const swatches = (indexes: number[], width: number): string =>
    indexes.map((background) => styled(' '.repeat(width), { background })).join('');

  const attributes = Object.keys(ATTRIBUTES).map((name) =>
    name === 'hidden' ? `hidden (${styled(name, name)})` : styled(name, name),
  );
  const named = COLOR_NAMES.map((name) =>
    ['', 'light_', 'bg_', 'bg_light_']
      .map((prefix) => cell(prefix + name))
      .join('')
      .trimEnd(),
  );
  const cube = range(0, 6).map((row) => swatches(range(16 + row * 36, 36), 2));
  const blend = range(0, WIDTH).map((step) => styled('█', gradient(step, { max: WIDTH - 1 })));
  const all: [string, string[]][] = [
    ['Levels', levelLines(depth)],
    ['Styles', [attributes.join(' ')]],
    ['16 colours, by name', named],
    ['256 colours, by number, such as 208', [...cube, swatches(range(232, 24), 3)]],
    ['24-bit colour, such as #ff8800', [blend.join('')]],
  ];
  const shown = all.slice(0, 2 + Math.max(depth, 1));
  return shown.map(([title, lines]) => [styled(title, 'bold'), lines]);
}

export const command: Command = {
  help: `Usage: huelog demo [OPTION...]

Shows every level, the styles and the colours that this terminal supports, and
says why colour is on or off.

Options:
      --color     use colour, even into a pipe
      --no-color  use no colour
`,

  async run({ operands, color }) {
    if (operands.length > 0) throw new UsageError('demo takes no arguments.');
    const { depth, text } = verdict(color);
    const blocks = sections(depth).map(([title, lines]) => [title, ...lines].join('\n'));
    await print(`${[...blocks, text].join('\n\n')}\n`);
  },
};
