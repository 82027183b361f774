import { colorDepth } from '../../ansi/depth';
import { suggest } from '../../validation/suggest';
import { COMMAND_NAMES, type Command, fromArgument } from '../arguments';
import { printLines } from '../input/lines';
import { INPUT_OPTIONS, sourcesOf } from '../input/sources';
import { Filter } from '../logs/filter';
import { createLayout } from '../logs/layout';
import { type ViewOptions, Viewer } from '../logs/viewer';

/** A file that is missing may be a command that is misspelled. */
function nearestCommand(path: string): string {
  const advice = /^[a-z]+$/i.test(path) ? suggest(path, COMMAND_NAMES) : '';
  return advice.endsWith('?') ? `. ${advice}` : '';
}

export const command: Command = {
  help: `Usage: huelog [OPTION...] [FILE...]
       huelog COMMAND [ARGUMENT...]

Shows logs in colour: JSON lines from huelog, winston, pino and bunyan, and
huelog's text lines. Other lines pass through. Reads standard input if there is
no FILE, or for "-". Input may be gzipped.

Options:
  -l, --level LEVEL      only records at LEVEL or above
  -n, --name LOGGER      only records of LOGGER and the loggers below it
  -w, --where KEY=VALUE  only records with that field; KEY may be like req.id
      --records-only     leave out the lines that are no record
  -f, --format TEMPLATE  lay records out like '%(levelname)s %(message)s'
      --encoding NAME    the encoding of input that has no byte order mark
      --color            use colour, even into a pipe
      --no-color         use no colour
  -h, --help             show this help, or that of a command
  -V, --version          show the version

Commands:
  highlight REGEX STYLE...  colour the groups of a pattern in any text
  strip [FILE...]           remove escape sequences
  markup TEXT...            print markup such as '<b>bold</b>'
  check CONFIG              validate a config file and show its loggers
  demo                      show the levels, the styles and the colours

Examples:
  tail -f app.log | huelog --level warn
  huelog --name shop.db --where requestId=7 app.log.gz app.log
  huelog --color app.log | less -R
`,

  options: {
    level: { type: 'string', short: 'l' },
    name: { type: 'string', short: 'n' },
    where: { type: 'string', short: 'w' },
    'records-only': { type: 'boolean' },
    format: { type: 'string', short: 'f' },
    ...INPUT_OPTIONS,
  },

  async run(given) {
    const format = given.last('format');
    const options: ViewOptions = {
      filter: new Filter({
        level: given.last('level'),
        names: given.all('name'),
        conditions: given.all('where'),
      }),
      layout: fromArgument('--format', () => createLayout(format)),
      isCustom: format !== undefined,
      depth: colorDepth(process.stdout, given.color),
      recordsOnly: given.has('records-only'),
    };
    for (const source of sourcesOf(given.operands, given, nearestCommand)) {
      const viewer = new Viewer(options);
      await printLines(source, (out, line) => viewer.write(out, line));
    }
  },
};
