import util from 'node:util';
import fc from 'fast-check';
import { format, markup, raw } from '../../src';
import { jsonOf, memoryLogger, textOf } from '../support/memory';

test.each([
  [['100% sure %s'], '100% sure %s'],
  [['%s took %d ms', 'load', 12], 'load took 12 ms'],
  [['%i%% of %f', 12.7, '1.5'], '12% of 1.5'],
  [['%s and %s', 'one'], 'one and %s'],
  [['a', 'b', 3, [4]], 'a b 3 [ 4 ]'],
  [['paid %d', 5, { user: 7 }], 'paid 5 user=7'],
  [['got %j', { user: 7 }], 'got {"user":7}'],
  [['got %O', { a: 1 }, { b: 2 }], 'got { a: 1 } b=2'],
  [['GET /caf%c3%a9/%d0%b0', { user: 7 }], 'GET /caf%c3%a9/%d0%b0 user=7'],
  [['two', { a: 1 }, { b: 2 }], 'two { a: 1 } b=2'],
  [['%s', '%s', 'x'], '%s x'],
  [[{ message: 'hi', a: 1 }], 'hi a=1'],
  [[{ a: 1 }, 'as in %s', 'pino'], 'as in pino a=1'],
  [[42], '42'],
  [[undefined], ''],
  [[undefined, { a: 1 }], 'a=1'],
  [[undefined, 'as in %s', 'pino'], 'as in pino'],
  [[{ a: 1 }, undefined], 'a=1'],
  [[() => {}], ''],
  [['%s', undefined], 'undefined'],
  [[null, 'x'], 'null x'],
  [[['%s'], 'x'], "[ '%s' ] x"],
  [[], ''],
])('%j gives %j', (args, expected) => expect(textOf(args)).toBe(expected));

test('placeholders are filled as util.format fills them', () => {
  const literal = fc
    .array(fc.constantFrom('%s', '%d', '%i', '%f', '%j', '%o', '%O', '%%', '%', '%x', 'a', ' '), {
      maxLength: 6,
    })
    .map((parts) => parts.join(''));
  const value = fc.oneof(
    fc.stringMatching(/^[\w%. ]*$/),
    fc.double(),
    fc.integer(),
    fc.boolean(),
    fc.constantFrom(null, undefined, -0),
    fc.array(fc.integer(), { maxLength: 2 }),
  );
  fc.assert(
    fc.property(literal, fc.array(value, { minLength: 1, maxLength: 4 }), (text, values) => {
      // Such a placeholder takes no array.
      fc.pre(!values.some(Array.isArray) || !/%[sdifjoO](a|%(?![sdifjoO%]))/.test(text));
      expect(jsonOf([text, ...values]).message).toBe(util.format(text, ...values));
    }),
    { numRuns: Number(process.env.TEST_RUNS ?? 700) },
  );
});

describe('a placeholder that the text runs on from', () => {
  const SQL = "name LIKE '%smith%'";
  const error = Object.assign(new Error('no table'), { stack: 'here' });

  test.each([
    [[SQL, { rows: 3 }], { message: SQL, rows: 3 }],
    [["LIKE '%s%'", { rows: 3 }], { message: "LIKE '%s%'", rows: 3 }],
    [["LIKE '%söder'", { rows: 3 }], { message: "LIKE '%söder'", rows: 3 }],
    [['GET /?q=50%off&r=%j1', { user: 7 }], { message: 'GET /?q=50%off&r=%j1', user: 7 }],
    [[SQL, error], { message: SQL, error: { type: 'Error', message: 'no table', stack: 'here' } }],
    [[SQL, [1, 2], { rows: 3 }], { message: `${SQL} [ 1, 2 ]`, rows: 3 }],
    [[`${SQL} gave %j`, { a: 1 }, { b: 2 }], { message: `${SQL} gave {"a":1}`, b: 2 }],
    [['took %dms', 12, { a: 1 }], { message: 'took 12ms', a: 1 }],
    [['%sth', raw('4')], { message: '4th' }],
    [['%j%s', { a: 1 }, 'x'], { message: '{"a":1}x' }],
    [['%j%%', { a: 1 }], { message: '{"a":1}%' }],
  ])('takes only a primitive: %j', (args, expected) => {
    expect(jsonOf(args)).toEqual(expected);
    const chain = format.combine(format.splat(), format.ndjson());
    expect(jsonOf(args, { format: chain })).toEqual(expected);
  });

  test("takes no object from an entry's splat", () => {
    const { log, lines } = memoryLogger({
      format: format.combine(
        format.splat(),
        format.printf(({ message, rows }) => `${message} ${rows}`),
      ),
    });
    log.log({ level: 'info', message: SQL, [Symbol.for('splat')]: [{ rows: 3 }] });
    expect(lines).toEqual([`${SQL} 3`]);
  });

  test('leaves the fields to a format too', () => {
    expect(jsonOf([SQL, { rows: 3 }], { format: format.json() })).toEqual({
      message: SQL,
      rows: 3,
    });
  });
});

test("with a user's format, interpolation is left to format.splat()", () => {
  const printf = format.printf(({ message }) => message);
  expect(textOf(['n=%d', 1], { format: printf })).toBe('n=%d');
  expect(textOf(['n=%d', 1], { format: format.combine(format.splat(), printf) })).toBe('n=1');
});

test.each([
  ['alone', []],
  ['after timestamp()', [format.timestamp()]],
  ['after splat()', [format.splat()]],
])('a layout in a chain, %s, fills each argument once', (_, before) => {
  const chain = format.combine(...before, format.template('%(message)s %(meta)s'));
  expect(textOf(['%s has %d', 'kim%s', 2, { a: 1 }], { format: chain })).toBe('kim%s has 2 a=1');
});

test('a function as the message is called only if the level is on', () => {
  const { log, lines } = memoryLogger({ level: 'info' });
  const message = jest.fn(() => 'made');
  log.debug(message).info(message, { a: 1 });
  expect(message).toHaveBeenCalledTimes(1);
  expect(lines).toEqual(['made a=1']);
});

test("a missing message adds nothing to an error's in a format's info", () => {
  expect(jsonOf([undefined, new Error('boom')], { format: format.json() }).message).toBe('boom');
});

test.each([
  [[undefined, 5], '5'],
  [[undefined, 5, 'b'], '5 b'],
  [[{ user: 7 }, true], 'true'],
])('a missing message leaves no space in %j', (args, message) => {
  expect(jsonOf(args).message).toBe(message);
});

test.each([
  ['align', {}, '\t'],
  ['colorize', { all: true }, ''],
  ['label', { label: 'db', message: true }, '[db] '],
  ['padLevels', { levels: { info: 0 } }, ' '],
  ['uncolorize', {}, ''],
])('format.%s takes a missing message for an empty one', (name, options, message) => {
  const chain = format.combine(format[name](options), format.ndjson());
  expect(jsonOf([undefined, { id: 7 }], { format: chain })).toEqual({ message, id: 7 });
});

test("simple() prints no missing message, and a format of the program's still finds it undefined", () => {
  const seen = [];
  const look = format((info) => (seen.push(info.message), info));
  const chain = format.combine(format.uncolorize(), look(), format.simple());
  expect([textOf([undefined, { id: 7 }], { format: chain }), seen]).toEqual([
    'info:  {"id":7}',
    [undefined],
  ]);
});

test('a message function that throws still gives a line, and a report', () => {
  const { log, lines, problems } = memoryLogger();
  log.info(() => {
    throw new Error('no');
  });
  expect(lines).toEqual(['[Unreadable: no]']);
  expect(problems).toHaveLength(1);
});

test('raw() and the markup tag are never read as markup or as a template', () => {
  expect(textOf([raw('<b>%s</b>'), 1], { markup: true })).toBe('<b>%s</b> 1');
  expect(textOf([markup`<b>${'<r>x</r>'}</b>`], { markup: true })).toBe('<r>x</r>');
  expect(textOf(['<b>%s</b>', raw('<i>')], { markup: true })).toBe('<i>');
});

describe('a layout after other formats', () => {
  const change = (edit) => format((info) => (edit(info), info))();
  const after = (first, ...args) =>
    textOf(args, { format: format.combine(first, format.template('%(message)s %(meta)s')) });

  test('never reads filled-in text as a template, and fills a message that a format has changed', () => {
    expect(after(format.splat(), '%s', 'LIKE %smith')).toBe('LIKE %smith');
    expect(
      after(
        change((info) => (info.message = info.message.replace(/\d/g, '*'))),
        'card 42 of %s',
        'kim',
      ),
    ).toBe('card ** of kim');
    expect(
      after(
        change((info) => (info.message = info.message.toUpperCase())),
        'paid',
        12,
        'eur',
      ),
    ).toBe('PAID 12 eur');
  });

  test('does not bring back what a format has removed', () => {
    class User {
      id = 1;
      password = 'p';
    }
    expect(
      after(
        change((info) => delete info.password),
        'user',
        new User(),
      ),
    ).toBe('user id=1');
  });

  test('gives what it gives alone', () => {
    const fields = fc.dictionary(
      fc.constantFrom('a', 'b', 'timestamp'),
      fc.jsonValue({ maxDepth: 5 }),
      { noNullPrototype: true },
    );
    const value = fc.oneof(
      fc.integer(),
      fc.stringMatching(/^[x-z%s]+$/),
      fc.array(fc.integer(), { maxLength: 3 }),
    );
    const call = fc.oneof(
      fc
        .tuple(
          fc.constantFrom('m', 'm %s', '%d%% %j'),
          fc.array(value, { maxLength: 3 }),
          fc.array(fields, { maxLength: 1 }),
        )
        .map(([text, values, meta]) => [text, ...values, ...meta]),
      fc.tuple(fields),
      fc.tuple(fields, fc.constant('as in pino')),
    );
    const chain = format.combine(
      change(() => {}),
      format.ndjson(),
    );
    fc.assert(
      fc.property(
        call,
        (args) => void expect(jsonOf(args, { format: chain })).toEqual(jsonOf(args)),
      ),
      { numRuns: Number(process.env.TEST_RUNS ?? 300) },
    );
  });
});

test("an entry's field named logger is no logger's name", () => {
  const { log, lines } = memoryLogger({ template: '%(name)s %(meta)s' });
  log.log('info', { message: 'x', logger: 'auth' });
  expect(lines).toEqual(['root logger=auth']);
});

test('a large Buffer is not spread byte by byte for a format', () => {
  expect(Object.keys(jsonOf(['m', Buffer.alloc(300_000)], { format: format.json() }))).toHaveLength(
    1026,
  );
});
