import fs from 'node:fs';
import net from 'node:net';
import { once } from 'node:events';
import { version } from '../../package.json';
import { sharedLevels } from '../../src/record/levels';
import { linesOf, read } from '../support/files';
import { until } from '../support/until';
import { screen } from '../support/screen';
import { bin, folderWith, huelog, joinLines, shown, startHuelog } from './support';

describe('usage', () => {
  test('it can be run as a program, and tells its version', async () => {
    expect(read(bin)).toMatch(/^#!\/usr\/bin\/env node\n/);
    expect(await shown(['--version'])).toBe(`${version}\n`);
  });

  test('--help lists the commands, and a command has its own', async () => {
    expect(await shown(['-h'])).toMatch(/highlight[^]*strip[^]*markup[^]*check[^]*demo/);
    expect(await shown(['highlight', '--help'])).toMatch(/^Usage: huelog highlight/);
  });

  test('wrong usage exits with 2, and points to the help', async () => {
    expect(await huelog(['highlight', 'x'], 'x\n')).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/^huelog: highlight needs.*\nRun "huelog highlight --help"/),
    });
  });
});

describe('highlight', () => {
  const runsOf = async (args, input) =>
    (await screen(await shown(['highlight', '--color', ...args], input))).runs;

  test('gives each group its style in every match, and drops no line', async () => {
    const input = 'GET 200, PUT\nnothing\n\nget 404';
    expect(await runsOf(['-i', '(GET|PUT)(?: (\\d+))?', 'bold green', '208'], input)).toEqual([
      [
        ['GET', 'bold fg=2'],
        [' ', ''],
        ['200', 'fg=208'],
        [', ', ''],
        ['PUT', 'bold fg=2'],
      ],
      [['nothing', '']],
      [],
      [
        ['get', 'bold fg=2'],
        [' ', ''],
        ['404', 'fg=208'],
      ],
    ]);
  });

  test('takes the whole match if there is no group, and joins spare styles', async () => {
    expect(await runsOf(['a\\-*', 'bold', 'red'], 'a-b\n')).toEqual([
      [
        ['a-', 'bold fg=1'],
        ['b', ''],
      ],
    ]);
  });

  test('an inner group shows over an outer one, and both over the line’s own colour', async () => {
    expect(await runsOf(['(b(c)d)', 'underline', 'green'], '\x1b[31mab\x1b[39mcde\nf\n')).toEqual([
      [
        ['a', 'fg=1'],
        ['b', 'underline fg=1'],
        ['c', 'underline fg=2'],
        ['d', 'underline'],
        ['e', ''],
      ],
      [['f', '']],
    ]);
  });

  test('without colour, only harmful characters change', async () => {
    expect(await shown(['highlight', 'a', 'red'], 'a\x1b[2J\n\x1b[31mb\n')).toBe('a\\x1b[2J\nb\n');
  });
});

describe('strip', () => {
  test('removes sequences and nothing else', async () => {
    const input =
      '\x1b[1;31mred\x1b[0m\r\n\n\x1b]8;;http://x\x1b\\link\x1b]8;;\x1b\\\t\x1b]0;open\nend';
    expect(await shown(['strip'], input)).toBe('red\r\n\nlink\t0;open\nend');
  });

  test('joins a sequence that two chunks split', async () => {
    const { child, output, done } = startHuelog(['strip']);
    for (const [piece, soFar] of [
      ['one \x1b[3', 'one '],
      ['1mtwo \x1b]0;ti', 'one two '],
      ['tle\x07three\x1b', 'one two three'],
    ]) {
      child.stdin.write(piece);
      await until(() => output.stdout === soFar);
    }
    child.stdin.end('[0m');
    expect((await done).stdout).toBe('one two three');
  });
});

describe('markup', () => {
  test('prints its texts in as much colour as there is', async () => {
    const texts = ['<b>a', 'b</b>', '<T>'];
    expect(await shown(['--color', 'markup', ...texts])).toBe('\x1b[1ma b\x1b[0m <T>\n');
    expect(await shown(['markup', '--', ...texts, '-x'])).toBe('a b <T> -x\n');
  });

  test('--strict fails on tags that do not balance', async () => {
    expect(await huelog(['markup', '--strict', '<b>a</i>'])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('"</i>" at position 4 has no opening tag'),
    });
  });
});

describe('demo', () => {
  test('shows every level, and says why colour is off', async () => {
    const output = await shown(['demo'], '', { env: { NO_COLOR: '1' } });
    expect(output.match(/(?<=^\[)\w+/gm)).toEqual(sharedLevels.all.map(({ label }) => label));
    expect(output).not.toContain('\x1b');
    expect(linesOf(output).at(-1)).toBe(
      'Colour is off, because NO_COLOR is set. --color switches it on.',
    );
  });

  test('shows 24-bit colour where there is some', async () => {
    const output = await shown(['demo'], '', { env: { FORCE_COLOR: '3' } });
    expect(output).toContain('\x1b[38;2;255;0;0m█');
    expect(linesOf(output).at(-1)).toBe('Colour is on (24-bit colour), because FORCE_COLOR is 3.');
  });
});

describe('check', () => {
  test('shows the tree, and opens nothing that the config names', async () => {
    let connections = 0;
    const server = net.createServer((socket) => socket.destroy(void connections++));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address();
    const cwd = folderWith({
      'logging.yaml': joinLines(
        'version: 1',
        'handlers:',
        '  screen: { type: console }',
        '  audit: { type: file, filename: logs/shop.log, level: INFO }',
        `  central: { type: syslog, protocol: tcp, host: 127.0.0.1, port: ${port} }`,
        'root: { level: WARNING, handlers: [screen] }',
        'loggers:',
        '  shop: { level: DEBUG, handlers: [audit, central], propagate: false }',
        '  shop.db: {}',
      ),
    });
    const output = await shown(['check', 'logging.yaml'], '', { cwd }).finally(() =>
      server.close(),
    );
    expect(linesOf(output)).toEqual([
      'LOGGER       LEVEL              PROPAGATES  HANDLERS',
      'root         warn                           screen: console stdout',
      '  shop       debug              no          audit: file logs/shop.log (info)',
      `                                            central: syslog 127.0.0.1:${port}`,
      '    shop.db  debug (inherited)  yes',
    ]);
    expect([fs.readdirSync(cwd), connections]).toEqual([['logging.yaml'], 0]);
  });

  test.each([
    ['bad.json', /^huelog: bad\.json.*handlers\.screen\.level: .*Did you mean "warn"\?\n$/],
    ['missing.json', /^huelog: missing\.json: .*\n$/],
  ])('%s exits with 1', async (file, message) => {
    const config = { version: 1, handlers: { screen: { type: 'console', level: 'wran' } } };
    const cwd = folderWith({ 'bad.json': JSON.stringify(config) });
    expect(await huelog(['check', file], '', { cwd })).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
