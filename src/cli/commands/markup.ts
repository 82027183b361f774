import { MarkupError, parseMarkup } from '../../ansi';
import { colorDepth } from '../../ansi/depth';
import { safeText } from '../../formats/text/escape';
import { type Command, UsageError } from '../arguments';
import { complain, print } from '../output';

export const command: Command = {
  help: `Usage: huelog markup [OPTION...] TEXT...

Prints the texts on one line, with tags such as <b>, <red> and <fg #ff8800> as
colours. Unknown tags stay as text. Put -- before a TEXT that begins with a dash.

Options:
      --strict    fail if the tags do not balance
      --color     use colour, even into a pipe
      --no-color  use no colour

Example:
  huelog markup '<b>Deployed</b> to <green>production</green>'
`,

  options: { strict: { type: 'boolean' } },

  async run(given) {
    if (given.operands.length === 0) {
      throw new UsageError("markup needs some text, as in: markup '<b>done</b>'");
    }
    try {
      const text = parseMarkup(given.operands.join(' '), { strict: given.has('strict') });
      const depth = colorDepth(process.stdout, given.color);
      await print(
        `${safeText(text, { depth, active: '', indent: undefined, mayConceal: true })}\n`,
      );
    } catch (error) {
      if (!(error instanceof MarkupError)) throw error;
      complain(error.message, 1);
    }
  },
};
