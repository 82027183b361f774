import type { Call } from '../../record/call';
import { recordOf } from '../../record/read';
import type { LogRecord } from '../../record/record';
import type { Report } from '../problems';
import type { Sink } from '../sink';

/** Lets a record pass, or not. */
export type Filter = (record: LogRecord) => boolean;

/** Passes on the calls that every filter accepts. */
export function withFilters(filters: readonly Filter[], report: Report, next: Sink): Sink {
  if (filters.length === 0) return next;
  const accepts = (filter: Filter, call: Call): boolean => {
    try {
      return filter(recordOf(call));
    } catch (error) {
      // A broken filter must not cost the record.
      report(call, error);
      return true;
    }
  };
  return {
    floor: next.floor,
    write(call) {
      if (filters.every((filter) => accepts(filter, call))) next.write(call);
    },
  };
}
