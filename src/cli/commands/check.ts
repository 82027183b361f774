import { type ColorDepth, colorDepth } from '../../ansi/depth';
import { paint, parseStyle } from '../../ansi/style';
import { visibleWidth } from '../../ansi/width';
import { type LoggerSummary, describeConfigFile } from '../../config/describe';
import { styleOf } from '../../record/level-styles';
import { levelNamed } from '../../record/levels';
import { ConfigError } from '../../validation/config-error';
import { type Command, UsageError } from '../arguments';
import { complain, harmless, print } from '../output';

type Row = [logger: string, level: string, propagates: string, handler: string];

const HEADINGS: Row = ['LOGGER', 'LEVEL', 'PROPAGATES', 'HANDLERS'];

function handlerText({ name, type, level, target }: LoggerSummary['handlers'][number]): string {
  return harmless(`${name}: ${type}${target ? ` ${target}` : ''}${level ? ` (${level})` : ''}`);
}

/** A row for each of the logger's handlers. Its name is indented below its parent's. */
function rowsOf(logger: LoggerSummary, depth: ColorDepth): Row[] {
  const { name, level, isLevelInherited, propagate } = logger;
  const [first = '', ...others] = logger.handlers.map(handlerText);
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

export const command: Command = {
  help: `Usage: huelog check [OPTION...] CONFIG

Validates a JSON, YAML or INI config file, and shows its loggers with their
effective levels and handlers. It opens no file or socket that CONFIG names.
Exits with 1 if CONFIG is bad.

Options:
      --color     use colour, even into a pipe
      --no-color  use no colour
`,

  async run({ operands, color }) {
    if (operands.length !== 1) {
      throw new UsageError('check needs one config file, as in: check logging.yaml');
    }
    try {
      await print(table(describeConfigFile(operands[0]), colorDepth(process.stdout, color)));
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      complain(error.message, 1);
    }
  },
};
