import type { Transform } from 'node:stream';
import Transport from 'winston-transport';
import { endStream } from '../interop/outlet';
import { outputOf } from '../pipeline/output';
import type { Info } from '../record/record';
import { announceFinish } from '../transports/built-in';
import type { Scope } from '../route/scope';
import { change } from '../route/apply';
import { drainLogger } from './flush';

// As in winston, a logger is also a stream. Records do not pass through it, but it still works as one.

/** Whether a listener of this event reads the logger as a stream. */
export const isReading = (event: string | symbol): boolean =>
  event === 'data' || event === 'readable';

/**
 * Starts to give records to the logger's readable side, by way of `push`. A slow reader gets a
 * bounded queue, like any transport.
 */
export function startReading({ base: scope }: Scope, push: Transform['push']): void {
  if (scope.reader) return;
  const logger = scope.owner as Transform;
  let resume: (() => void) | undefined;
  logger._read = () => {
    const next = resume;
    resume = undefined;
    next?.();
  };
  const transport = new Transport({
    log(info: Info, next: () => void) {
      const isRead = logger.listenerCount('data') + logger.listenerCount('readable') > 0;
      resume = next;
      if (!isRead || push.call(logger, info)) logger._read(0);
    },
  });
  scope.reader = { transport: Object.assign(transport, { name: 'reader' }), isHidden: true };
  change(scope, { attachments: [...scope.settings.attachments, scope.reader] });
}

/** What `logger.end()` waits for: every record written, and every transport that it alone uses ended. */
export async function finishTransports(scope: Scope): Promise<void> {
  const outputs = scope.settings.attachments.map(({ transport }) => outputOf(transport));
  await Promise.all([
    // A transport that other loggers use too is only flushed.
    drainLogger(scope),
    ...outputs.map(async (output) => {
      await output.queue.drain();
      if (output.isOnlyUsedBy(scope)) await endStream(output.transport);
      else if (output.destination) await announceFinish(output.destination);
    }),
  ]);
}
