import { ChunkJoiner } from '../../ansi/chunk-joiner';
import { isTerminal } from '../../ansi/depth';
import { stripAnsi } from '../../ansi/strip';
import { safeText } from '../../formats/text/escape';
import type { Command } from '../arguments';
import { INPUT_OPTIONS, type Source, sourcesOf } from '../sources';
import { print } from '../output';

async function* stripped(source: Source): Source {
  const joiner = new ChunkJoiner();
  for await (const text of source) yield stripAnsi(joiner.push(text));
  yield stripAnsi(joiner.end());
}

/** A lone carriage return or a backspace is no escape sequence, but moves a terminal's cursor too. */
async function* withControlsShown(source: Source): Source {
  const show = (text: string): string =>
    safeText(text, { depth: 0, active: '', indent: undefined });
  let held = '';
  for await (const piece of source) {
    const text = held + piece;
    held = text.endsWith('\r') ? '\r' : '';
    yield show(text.slice(0, text.length - held.length));
  }
  yield show(held);
}

export const command: Command = {
  help: `Usage: huelog strip [OPTION...] [FILE...]

Copies the files, or standard input, without escape sequences: colours, cursor
movements, titles and links.

Options:
      --encoding NAME  the encoding of input that has no byte order mark

Example:
  npm test 2>&1 | huelog strip > test.log
`,

  options: INPUT_OPTIONS,

  async run(given) {
    for (const source of sourcesOf(given.operands, given)) {
      const plain = stripped(source);
      for await (const text of isTerminal(process.stdout) ? withControlsShown(plain) : plain) {
        await print(text);
      }
    }
  },
};
