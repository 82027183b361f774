import { format } from '../../src';
import { memoryLogger } from '../support/memory';

function lineOf(args, options = {}) {
  const { log, lines, problems } = memoryLogger(options);
  log.query(...args);
  expect([lines.length, problems]).toEqual([1, []]);
  return lines[0];
}

const withSplat = { format: format.combine(format.splat(), format.json()) };
const LIKE = "SELECT 1 WHERE a LIKE '%smith%' AND b = ?";

describe.each([
  LIKE,
  "SELECT 1 WHERE a LIKE '%s'",
  "SELECT strftime('%Y-%m-%d', at), '100%%'",
  "SELECT 'it''s %s', ''",
  String.raw`SELECT 'it\'s %s', E'\'%d'`,
  String.raw`SELECT 1 WHERE a LIKE 'x\' OR b LIKE '%s' ESCAPE '\'`,
  'SELECT "%d", `%i`',
  "SELECT $$it's %s$$, $fn$ $$ %I %s $fn$, $1, $2",
  "SELECT 1 -- it's 5%off\nWHERE a LIKE '%s' /* it's %f */",
  "SELECT 1 WHERE a LIKE '%smi",
])('%s', (sql) => {
  const shown = sql.replaceAll('\n', '\n    ');

  test('stays as typed in a layout', () => {
    expect(lineOf([sql, 'x', 7])).toBe(`${shown} x 7`);
    expect(lineOf([sql, [7], { rows: 3 }])).toBe(`${shown} [ 7 ] rows=3`);
    expect(lineOf([sql, { rows: 3 }])).toBe(`${shown} rows=3`);
    expect(lineOf([{ rows: 3 }, sql, 'x'])).toBe(`${shown} x rows=3`);
    expect(lineOf([{ message: sql, rows: 3 }, 'x'])).toBe(`${shown} x rows=3`);
  });

  test.each([
    { redact: true },
    { highlightArgs: true, markup: true },
    { format: format.combine(format.timestamp(), format.template('%(message)s')) },
  ])('and with options (%#)', (options) => {
    expect(lineOf([sql, 'x'], options)).toBe(`${shown} x`);
  });

  test.each([withSplat, { format: format.json() }])('and for formats (%#)', (options) => {
    const head = { level: 'query', message: sql, rows: 3 };
    expect(JSON.parse(lineOf([sql, { rows: 3 }], options))).toEqual(head);
    expect(JSON.parse(lineOf([sql, 'x', { rows: 3 }], options))).toEqual({
      ...head,
      params: ['x'],
    });
  });
});

test.each([
  [["LIKE '%s%' AND id = %d -- %s", 7], "LIKE '%s%' AND id = 7 -- %s"],
  [['%s took %d ms', LIKE, 3], `${LIKE} took 3 ms`],
  [["can't run %s", 'it'], "can't run it"],
  [["$1 = %d AND $2 = %d AND '%d'", 1, 2], "$1 = 1 AND $2 = 2 AND '%d'"],
])('placeholders outside the quotes are filled: %j', (args, expected) => {
  expect(lineOf(args)).toBe(expected);
  expect(JSON.parse(lineOf(args, withSplat)).message).toBe(expected);
});

test('log("query") and children do the same, and other levels fill as util.format does', () => {
  const { log, lines } = memoryLogger();
  log.log('query', "'%s'", 'x');
  log.child({ id: 7 }).query("'%s'", 'x').info("'%s'", 'x');
  expect(lines).toEqual(["'%s' x", "'%s' x id=7", "'x' id=7"]);
});

test.each([{}, withSplat])('an entry with a splat does the same (%#)', (options) => {
  const [message, splat] = [`${LIKE} AND id = %d`, [7, 'x']];
  const { log, lines } = memoryLogger(options);
  log.log({ level: 'query', message, splat, rows: 3 });
  log.log({ level: 'query', message, [Symbol.for('splat')]: splat, rows: 3 });
  log.log('query', { message, splat, rows: 3 });
  expect(lines).toEqual(Array(3).fill(lineOf([message, ...splat, { rows: 3 }], options)));
  expect(lines[0]).toContain(`${LIKE} AND id = 7`);
});

test.each([{}, withSplat])('errors show, and redaction and serializers apply (%#)', (options) => {
  const hiding = { ...options, redact: ['pin'], serializers: { user: ({ id }) => id } };
  const fields = { user: { id: 7, name: 'Kim' }, message: 'mine' };
  const line = lineOf(
    [`${LIKE} %j`, { pin: 4711 }, [{ pin: 4711 }], new Error('boom'), fields],
    hiding,
  );
  for (const part of [LIKE, 'boom', 'mine']) expect(line).toContain(part);
  expect(line).not.toMatch(/4711|Kim/);
});

test.each([{}, withSplat, { redact: true }])(
  'a value meant for a quoted password is hidden (%#)',
  (options) => {
    const line = lineOf(["UPDATE u SET name='%s', password='%s'", 'kim', 'hunter2'], options);
    expect(line).toContain('kim');
    expect(line).not.toContain('hunter2');
  },
);
