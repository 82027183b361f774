import { type ColorDepth, colorDepth } from '../../ansi/depth';
import { paint, parseStyle } from '../../ansi/style';
import { visibleWidth } from '../../ansi/width';
import { type LoggerSummary, describeConfigFile } from '../../config/describe';
import { styleOf } from '../../record/level-styles';
import { levelNamed } from '../../record/levels';
import { type Command, UsageError } from '../arguments';
import { complain, harmless, print } from '../output';
import { loadRegistrations } from '../registrations';

type Row = [logger: string, level: string, propagates: string, handler: string];

const HEADINGS: Row = ['LOGGER', 'LEVEL', 'PROPAGATES', 'HANDLERS'];

/** A row for each of the logger's handlers. Its name is indented below its parent's. */
function rowsOf(logger: LoggerSummary, depth: ColorDepth): Row[] {
  const { name, level, isLevelInherited, propagate } = logger;
  const [first = '', ...others] = logger.handlers.map((text) => harmless(text));
  const note = isLevelInherited ? paint(' (inherited)', parseStyle('faint'), depth) : '';
  return [
    [
      name === '' ? 'root' : '  '.repeat(name.split('.').length) + harmless(name),
      paint(harmless(level), styleOf(levelNamed(level)), depth) + note,
      name === '' ? '' : propagate ? 'yes' : 'no',
      first,
    ],
    ...others.map((handler): Row => ['', '', '', handler]),
  ];
}

function table(loggers: LoggerSummary[], depth: ColorDepth): string {
  const rows = [
    HEADINGS.map((heading) => paint(heading, parseStyle('bold'), depth)),
    ...loggers.flatMap((logger) => rowsOf(logger, depth)),
  ];
  const widths = HEADINGS.map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, visibleWidth(row[column])), 0),
  );
  const padded = (cell: string, column: number): string =>
    cell + ' '.repeat(widths[column] - visibleWidth(cell));
  return rows.map((row) => `${row.map(padded).join('  ').trimEnd()}\n`).join('');
}

async function check(config: string, depth: ColorDepth): Promise<void> {
  const result = describeConfigFile(config);
  if (Array.isArray(result)) return print(table(result, depth));
  for (const message of result.errors) complain(message, 1);
}

export const command: Command = {
  help: `Usage: huelog check [OPTION...] CONFIG

Validates a JSON, YAML or INI config file, and shows its loggers with their
effective levels and handlers. It opens no file or socket that CONFIG names.
If CONFIG is bad, it lists the errors and exits with 1.

Options:
      --require FILE  first run FILE, a CommonJS or ES module that registers
                      transports, formats, filters or levels (repeatable)
      --color         use colour, even into a pipe
      --no-color      use no colour
`,

  options: { require: { type: 'string' } },

  async run({ operands, color, all }) {
    if (operands.length !== 1) {
      throw new UsageError('check needs one config file, as in: check logging.yaml');
    }
    const depth = colorDepth(process.stdout, color);
    const files = all('require');
    if (files.length === 0) return check(operands[0], depth);
    if (await loadRegistrations(files)) await check(operands[0], depth);
    // The program's files may have left a server or a timer running.
    await new Promise((resolve) => process.stderr.write('', resolve));
    process.exit();
  },
};
