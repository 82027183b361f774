import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { levels } from '../../../src';
import { deadPort } from '../../support/network';
import { start } from '../../support/process';
import { until } from '../../support/until';
import { OK, closing, sender } from './setup';

// otel-tui holds the OTLP receiver of the OpenTelemetry Collector.
const isInstalled = process.env.PATH.split(path.delimiter).some((folder) =>
  fs.existsSync(path.join(folder, 'otel-tui')),
);
if (!isInstalled)
  process.stderr.write(
    'Skipping the test against a real OTLP receiver: otel-tui is not installed.\n',
  );

(isInstalled ? test : test.skip)("the Collector's receiver takes whatever is logged", async () => {
  const [http, grpc] = [await deadPort(), await deadPort()];
  const options = `--host 127.0.0.1 --http ${http} --grpc ${grpc} --disable-internal-metrics`;
  const command = `stty cols 200 rows 50; exec otel-tui ${options}`;
  const { child, done, output } = start('script', ['-qec', command, '/dev/null']);
  closing({ close: () => (child.kill(), done) });
  const url = `http://127.0.0.1:${http}/v1/logs`;
  const malformed = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({
      resourceLogs: [{ scopeLogs: [{ logRecords: [{ traceId: 'order-7' }] }] }],
    }),
  };
  await until(async () => (await fetch(url, malformed).catch(() => {}))?.status === 400);

  const { log, errors } = sender(
    { type: 'otlp', url, resource: { 'service.name': 'the-shop' } },
    { name: 'real' },
  );
  log.info('first-of-all', {
    trace_id: 'a'.repeat(32),
    span_id: 'b'.repeat(16),
    trace_flags: '01',
  });
  for (const level of Object.keys(levels))
    log.child(level).log(level, 'a', new Error('boom', { cause: 1 }));
  log.info('half \ud800 a pair', {
    trace_id: 'order-7',
    '': 1,
    edge: [2 ** 63, -0, 5e-324, NaN, 2n ** 64n],
  });
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withTypedArray: true,
    stringUnit: 'binary',
  });
  for (const [message, value] of fc.sample(fc.tuple(fc.string({ unit: 'binary' }), anything), 300))
    log.info(message, { value });
  expect(await log.flush({ timeout: '30s' })).toEqual(OK);
  expect(errors).toEqual([]);

  // Its third page lists the logs, as it has read them.
  child.stdin.write('\t\t');
  await until(() => output.stdout.includes('first-of-all') && output.stdout.includes('the-shop'));
});
