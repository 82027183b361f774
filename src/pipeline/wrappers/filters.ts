import type { Call } from '../../record/call';
import { recordOf } from '../../record/read';
import type { LogRecord } from '../../record/record';
import { report } from '../problems';
import type { Sink } from '../sink';

/** Lets a record pass, or not. */
export type Filter = (record: LogRecord) => boolean;

/** Whether every filter accepts a call. */
export function passes(filters: readonly Filter[], call: Call): boolean {
  return filters.every((filter) => {
    try {
      return filter(recordOf(call));
    } catch (error) {
      // A broken filter must not cost the record.
      report(call.scope, error);
      return true;
    }
  });
}

/** Passes on the calls that every filter accepts. */
export function withFilters(filters: readonly Filter[] | undefined, next: Sink): Sink {
  if (!filters?.length) return next;
  return {
    floor: next.floor,
    write(call) {
      if (passes(filters, call)) next.write(call);
    },
  };
}
