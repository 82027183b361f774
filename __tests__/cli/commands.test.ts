import fc from 'fast-check';
import { parseStyle } from '../../src/ansi/style';
import { stripAnsi } from '../../src/ansi/strip';
import { UsageError, readArguments } from '../../src/cli/arguments';
import { command as check } from '../../src/cli/commands/check';
import { command as highlighting } from '../../src/cli/commands/highlight';
import { command as markup } from '../../src/cli/commands/markup';
import { command as view } from '../../src/cli/commands/view';
import { highlight } from '../../src/cli/highlighter';

test.each([
  ['--levle warn', 'no option named "--levle". Did you mean "--level"?'],
  ['--level wran', '--level: no level named "wran". Did you mean "warn"?'],
  ['--level --color', '--level needs a value.'],
  ['--records-only=no', '--records-only takes no value.'],
  ['--color=alway', '--color: cannot be "alway". Did you mean "always"?'],
  ['--where status', '--where: cannot read "status". Write it like status=500.'],
  ['--format %(message', '--format: cannot read "%(message" at column 1.'],
  ['--encoding klingon', '--encoding: no encoding named "klingon".'],
  ['highlight x', 'highlight needs a pattern and a style'],
  ['highlight ( red', 'REGEX: Invalid regular expression: /(/: Unterminated group.'],
  ['highlight x gren', 'STYLE: no style named "gren". Did you mean "green"?'],
  ['markup', 'markup needs some text'],
  ['check', 'check needs one config file'],
])('huelog %s is wrong usage', async (line, message) => {
  const words = line.split(' ');
  const named = { check, highlight: highlighting, markup }[words[0]];
  const { run, options } = named ?? view;
  const outcome = (async () => run(readArguments(words.slice(named ? 1 : 0), options)))();
  await expect(outcome).rejects.toThrow(UsageError);
  await expect(outcome).rejects.toThrow(message);
});

describe('highlight', () => {
  test('never changes the text', () => {
    const patterns = [/(a*)(b?)/dgu, /(?=(.{3}))(.)/dgu, /(?<=(a))(\d)|m/dgu, /(^)|($)/dgu];
    const line = fc.string({ unit: fc.constantFrom(...'ab1m🛒', '\x1b[31m', '\x1b[0m') });
    const styles = ['red', 'bold'].map(parseStyle);
    fc.assert(
      fc.property(line, fc.constantFrom(...patterns), (text, pattern) => {
        expect(stripAnsi(highlight(text, pattern, styles))).toBe(stripAnsi(text));
      }),
    );
  });
});
