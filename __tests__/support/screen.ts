import { Terminal } from '@xterm/headless';

const ATTRIBUTES = [
  'Bold',
  'Dim',
  'Italic',
  'Underline',
  'Blink',
  'Inverse',
  'Invisible',
  'Strikethrough',
];

function colorOf(cell, layer) {
  if (cell[`is${layer}Default`]()) return [];
  const value = cell[`get${layer}Color`]();
  const shown = cell[`is${layer}RGB`]() ? `#${value.toString(16).padStart(6, '0')}` : value;
  return [`${layer.toLowerCase()}=${shown}`];
}

function runsOf(line) {
  const runs = [];
  for (let x = 0; x < line.length; x++) {
    const cell = line.getCell(x);
    if (cell.getChars() === '') continue;
    const attributes = ATTRIBUTES.filter((name) => cell[`is${name}`]());
    const style = [...attributes, ...colorOf(cell, 'Fg'), ...colorOf(cell, 'Bg')]
      .join(' ')
      .toLowerCase();
    if (runs.at(-1)?.[1] === style) runs.at(-1)[0] += cell.getChars();
    else runs.push([cell.getChars(), style]);
  }
  return runs;
}

/**
 * What a terminal shows after receiving `output`: `lines` of text, and for each line its `runs`
 * as `[text, style]`, with styles such as `'bold fg=1'`, `'bg=#00005f'` or `''`.
 */
export async function screen(output, { cols = 240 } = {}) {
  const terminal = new Terminal({
    cols,
    rows: 50,
    scrollback: 5000,
    convertEol: true,
    allowProposedApi: true,
    logLevel: 'off',
  });
  let title;
  terminal.onTitleChange((text) => (title = text));
  await new Promise((resolve) => terminal.write(output, resolve));
  const buffer = terminal.buffer.active;
  const rows = Array.from({ length: buffer.length }, (_, y) => buffer.getLine(y));
  while (rows.length > 0 && rows.at(-1).translateToString(true) === '') rows.pop();
  const shown = {
    lines: rows.map((row) => row.translateToString(true)),
    runs: rows.map(runsOf),
    title,
  };
  terminal.dispose();
  return shown;
}
