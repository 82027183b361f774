import { finished } from 'node:stream/promises';
import { memoryLogger } from '../support/memory';

afterEach(() => jest.restoreAllMocks());

test('timers log their duration at PROFILE, once each, and equal labels do not mix', () => {
  const clock = jest.spyOn(performance, 'now').mockReturnValue(0);
  const { log, lines } = memoryLogger({ template: '%(level)s %(message)s %(meta)s' });
  const first = log.time('load', { id: 1 });
  clock.mockReturnValue(10);
  {
    using second = log.time('load');
    clock.mockReturnValue(12.5);
    expect(second.done).toBeInstanceOf(Function);
  }
  expect([first.done({ rows: 3 }), first.done()]).toEqual([12.5, 12.5]);
  expect(lines).toEqual([
    'profile load durationMs=2.5',
    'profile load id=1 rows=3 durationMs=12.5',
  ]);
});

test('writable(level) logs each line as data, however the bytes are cut', async () => {
  const { log, lines } = memoryLogger({ markup: true, template: '%(level)s %(message)s' });
  const stream = log.writable('http');
  for (const byte of Buffer.from('<b>é %s\r\n\nlast')) stream.write(Buffer.of(byte));
  await finished(stream.end());
  expect(lines).toEqual(['http <b>é %s', 'http last']);
  expect(() => log.writable('htp')).toThrow('level: no level named "htp"');
});

test('a timer that is given a text or an error keeps it as a field', () => {
  const { log, lines } = memoryLogger();
  log.time('a').done('finished');
  log.time('b').done(new RangeError('late'));
  expect(lines).toEqual([
    expect.stringMatching(/^a note=finished durationMs=/),
    expect.stringContaining('RangeError: late'),
  ]);
});
