import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createLogger } from '../../../src';
import { closeAfterEach } from '../../support/network';

const closing = closeAfterEach();
const OK = { ok: true, unfinished: [] };

test('a flush waits for its own lines, though the queue is never empty', async () => {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  closing(socket.unref());
  const { port } = socket.address();
  const transport = { type: 'syslog', host: '127.0.0.1', port, exitTimeout: 0 } as const;
  const log = closing(createLogger({ transports: [transport] }));
  const burst = () => Array.from({ length: 200 }, () => log.info('busy'));
  burst();
  const timer = setInterval(burst, 1);
  const result = await log.flush({ timeout: '1h' }).finally(() => clearInterval(timer));
  expect(result).toEqual(OK);
  expect(await log.flush({ timeout: '1h' })).toEqual(OK);
});
