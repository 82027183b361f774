import { fieldsOf } from '../../src/cli/logs/json-entry';
import { readJsonEntry } from './in-process';
import { format } from '../../src';
import { freezeTime, memoryLogger } from '../support/memory';

freezeTime();

test.each([
  ['Google Cloud', { timestamp: 'time', level: 'severity' }, 'WARNING'],
  ['Datadog', { level: 'status', logger: 'logger.name' }, 'warning'],
])('the command reads a line for %s', (_service, keys, value) => {
  const { log, lines } = memoryLogger({ format: format.ndjson({ keys, level: () => value }) });
  log.child('shop').warn('slow', { ms: 950 });
  const entry = readJsonEntry(lines[0]);
  expect(entry).toMatchObject({
    time: Date.now(),
    level: { name: 'warn' },
    name: 'shop',
    message: 'slow',
  });
  expect(fieldsOf(entry)).toEqual({ ms: 950 });
});

test.each([
  { status: 'error', message: 'no such order', timestamp: '2026-12-20T14:03:07.125Z' },
  { timestamp: '2026-12-20T14:03:07.125Z', status: 'shipped', message: 'on its way' },
])('%j is no record', (data) => {
  expect(readJsonEntry(JSON.stringify(data))).toBeUndefined();
});
