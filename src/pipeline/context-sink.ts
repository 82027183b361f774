import type { Layout } from '../formats/layout';
import { recordOfInfo } from '../interop/info/read';
import { layoutOfInfo } from '../interop/info/text';
import { recordOf } from '../record/read';
import type { Destination } from '../transports/destination';
import { type InfoMaker, logformSink } from './logform-sink';
import type { Sink } from './sink';

/** Shows a transport the records below its level, as mail does with the lines before an alert. */
export function contextSink(
  floor: number,
  destination: Destination,
  source: Layout | InfoMaker,
): Sink {
  if (typeof source !== 'function')
    return { floor, write: (call) => destination.observe?.(recordOf(call), source) };
  return logformSink(floor, source, ({ info, origin }) =>
    destination.observe?.(recordOfInfo(info, origin), layoutOfInfo(info, origin)),
  );
}
