#!/usr/bin/env node
/** The `huelog` command: picks the subcommand, and turns its outcome into an exit code. */
import { UsageError, readArguments } from './arguments';
import { OutputError, complain, print } from './output';

/** Only the one that runs is loaded. */
const COMMANDS = {
  check: () => require('./commands/check') as typeof import('./commands/check'),
  demo: () => require('./commands/demo') as typeof import('./commands/demo'),
  highlight: () => require('./commands/highlight') as typeof import('./commands/highlight'),
  markup: () => require('./commands/markup') as typeof import('./commands/markup'),
  strip: () => require('./commands/strip') as typeof import('./commands/strip'),
};

async function main(argv: string[]): Promise<void> {
  const first = argv.findIndex((word) => !/^--(no-)?color(=|$)/.test(word));
  const [name, load] = Object.entries(COMMANDS).find(([known]) => known === argv[first]) ?? [];
  const { command } = load?.() ?? (require('./commands/view') as typeof import('./commands/view'));
  try {
    const given = readArguments(name ? argv.toSpliced(first, 1) : argv, command.options);
    if (given.has('help')) await print(command.help);
    else if (given.has('version')) {
      await print(`${(require('../../package.json') as { version: string }).version}\n`);
    } else await command.run(given);
  } catch (error) {
    if (error instanceof UsageError) {
      complain(error.message, 2);
      process.stderr.write(`Run "huelog ${name ? `${name} ` : ''}--help" for usage.\n`);
    } else if (error instanceof OutputError) {
      if (!error.isReaderGone) complain(error.message, 1);
      // A read may be pending on a pipe that nobody writes to any more.
      process.exit();
    } else {
      throw error;
    }
  }
}

// Each write reports its own failure, and there is nowhere to report one of stderr.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
void main(process.argv.slice(2));
