import { setImmediate } from 'node:timers/promises';
import { format, withContext } from '../../src';
import { jsonOf, memoryLogger } from '../support/memory';

test('concurrent requests keep their own fields across awaits, in any logger', async () => {
  const { log, lines } = memoryLogger();
  const request = (id) =>
    withContext({ id }, async () => {
      for (let turn = 0; turn < 3 - id; turn++) await setImmediate();
      log.child('db').info(`from ${id}`);
      return id;
    });
  expect(await Promise.all([0, 1, 2].map(request))).toEqual([0, 1, 2]);
  log.info('outside');
  expect(lines).toEqual(['from 2 id=2', 'from 1 id=1', 'from 0 id=0', 'outside']);
});

test('an inner context adds to the outer one', () => {
  expect(withContext({ a: 1, b: 1 }, () => withContext({ b: 2 }, () => jsonOf(['m'])))).toEqual({
    message: 'm',
    a: 1,
    b: 2,
  });
});

test.each([
  ['a built-in layout', format.ndjson()],
  ["a user's format", format.json()],
])('in %s, call beats child beats context beats defaultMeta', (_, layout) => {
  const from = (source, keys) => Object.fromEntries([...keys].map((key) => [key, source]));
  const { log, lines } = memoryLogger({ format: layout, defaultMeta: from('default', 'abcd') });
  const child = log.child(from('child', 'cd'));
  withContext(from('context', 'bcd'), () =>
    child.info('m', from('call', 'd')).info({ message: 'm', d: 'call' }),
  );
  expect(lines).toHaveLength(2);
  for (const line of lines)
    expect(JSON.parse(line)).toMatchObject({ a: 'default', b: 'context', c: 'child', d: 'call' });
});

test('wrong arguments get a clear error', () => {
  expect(() => withContext(() => {})).toThrow(/takes an object and a function/);
});
