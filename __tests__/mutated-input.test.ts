import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createMarkup, format, parseMarkup, stripAnsi, stripMarkup } from '../src';
import { ConfigFile } from '../src/config/file';
import { parseLiteral } from '../src/config/file/literal';
import { draftBlueprint, readBlueprint } from '../src/config/read/blueprint';
import { Problems } from '../src/config/read/problems';
import { Secrets } from '../src/config/read/secrets';
import { read } from './support/files';
import { expectResultOrError, mutants, withDeadline } from './support/mutate';

describe('the search', () => {
  test('stops a hang, in a loop or in a regular expression', () => {
    const loop = () => {
      for (;;);
    };
    expect(() => withDeadline(loop, 20)).toThrow('timed out');
    expect(() => withDeadline(() => /^(a+)+$/.test(`${'a'.repeat(99)}!`), 20)).toThrow('timed out');
  });

  test('fails on an error of another kind', () => {
    const search = () => expectResultOrError(fc.constant('{'), JSON.parse, 'ConfigError');
    expect(search).toThrow('Property failed');
  });
});

const sample = (name) => read(__dirname, 'config', 'samples', name);
const REFERENCES = ['cfg://', 'cfg://root', 'ext://', '${env:', '${env:SHOP_UNSET}'];

test.each([
  [
    'ini',
    [
      ...'[]=:,%#;(){}',
      '\n ',
      '%(args)s',
      '%(here)s',
      '\n[DEFAULT]\n',
      '\nkwargs=',
      '\ntype=',
      '\nclass={}',
      'None',
    ],
  ],
  ['json', [...'[]{}:,/*', '\\u', 'null', '{}', '[]', '"class":', '".":']],
  ['yaml', [...'[]{}:,-&*!|>%#?', '\n  ', '<<: ', '&a ', '*a', '---', '~']],
])('a config in %s is read or refused, and the list of its errors agrees', (syntax, words) => {
  const file = new ConfigFile(`logging.${syntax}`);
  const samples = [sample(`shop.${syntax}`), sample(`office.${syntax}`)];
  const readBothWays = (text) => {
    const problems = new Problems(100);
    const { errors } = problems;
    problems.at('', () =>
      file.use(text, (config) => draftBlueprint(config, new Secrets(), problems)),
    );
    try {
      file.use(text, readBlueprint);
    } catch (error) {
      assert.ok(errors.length > 0, error);
      throw error;
    }
    assert.equal(errors.join(), '');
  };
  expectResultOrError(mutants(samples, [...words, ...REFERENCES]), readBothWays, 'ConfigError');
});

test('a Python literal is read or refused', () => {
  const samples = [
    String.raw`('a' "b" + u'\x41\u00e9\101\U0001F600', r'C:\new', 10*1024**2, 1 << 4, -7//2, .5e3, 0x1F)`,
    "{'secure': (), 'to': ['a', None, True], 'at': (handlers.SYSLOG_UDP_PORT, sys.stdout)} # note",
  ];
  const words = [...'()[]{},:+-*/#._', '**', '<<', '\\U000', '\\x', '\\\n', "'''", 'ERROR'];
  const parse = (text) => parseLiteral(text, 'args', 1);
  expectResultOrError(mutants(samples, words), parse, 'ConfigError');
});

describe('a template prints a line or is refused', () => {
  const VALUES = [
    0,
    -1234.5678,
    1e21,
    5e-324,
    Number.MAX_VALUE,
    NaN,
    2n ** 70n,
    '日本',
    null,
    { a: 1 },
  ];
  const print = (options) => {
    const template = format.template({ color: true, ...options });
    for (const value of VALUES) {
      const info = { level: 'info', [Symbol.for('level')]: 'info', message: 'paid', value };
      assert.equal(typeof template.transform(info)[Symbol.for('message')], 'string');
    }
  };

  test.each([
    [
      'its fields',
      [
        '%(log_color)s%(levelname)-8s$RESET %(value)+08.2f%% %(meta)s',
        '{asctime} {{{value!r:>9}}} {value.a}',
        '${name} $$ $message',
      ],
      [...'%(){}$:!.', '%(', ')s', '${', '_log_color', '$BG_RED'],
      (text) => ({ format: text }),
    ],
    [
      'a format spec',
      ['*^+#012,.3f', '_x', '.60e', '#.0g', '=9.1%', 'c', '010_b', '.9'],
      [...'<>=^+- #019,_.bcdeEfFgGnosxX%', '60', '1000'],
      (spec) => ({ format: `{value:${spec}}` }),
    ],
    [
      'a % spec',
      ['+08.2f', '#x', '-9.3s', '.60G', 'c', 'ld'],
      [...'-+ #019.diouxXeEfFgGcrsa', '60', '1000'],
      (spec) => ({ format: `%(value)${spec}` }),
    ],
    [
      'its datefmt',
      ['%Y-%m-%d %H:%M:%S.%f %z', '%a %-d %b %_H %j %G-%V %% %:z', '%c %x %s %L'],
      [...'%-_0:EOfLjUo', '%%'],
      (datefmt) => ({ format: '%(asctime)s', datefmt, timeZone: 'UTC' }),
    ],
    [
      'its markup',
      ['<b>%(levelname)-8s</b> <fg #f80>%(message)s</fg #f80>'],
      [...'<>/%()', '<r>', '</b>', '<lt>'],
      (text) => ({ format: text, markup: true }),
    ],
  ])('whatever %s', (_part, samples, words, optionsFor) => {
    expectResultOrError(mutants(samples, words), (text) => print(optionsFor(text)), 'ConfigError');
  });
});

test('markup keeps its text, and only strict markup is refused', () => {
  const samples = [
    '<b>a <red>b</red></b> <fg #ff8800>c</fg #ff8800> <bg 1,2,3>d</bg 1,2,3>',
    '<b,r,y>a</b,r,y> <lt>b<gt> <LIGHT-RED><fg 208>c</fg 208></LIGHT-RED> a < b',
  ];
  const words = [...'<>/,# ', '<b>', '</b>', '<nop>', 'fg ', 'bg ', '256'];
  const { parse: parseOwn } = createMarkup({ tags: { ok: 'green' }, delimiters: '<>' });
  const parse = (text) => {
    try {
      const coloured = parseOwn(text);
      if (!text.includes('\x1b')) assert.equal(stripAnsi(coloured), stripMarkup(text));
    } catch (error) {
      assert.fail(String(error));
    }
    parseMarkup(text, { strict: true });
  };
  expectResultOrError(mutants(samples, words), parse, 'MarkupError');
});
