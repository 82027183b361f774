import type { Layout } from '../../formats/layout';
import type { Origin } from '../../interop/info/origin';
import type { Info } from '../../record/record';
import type { Line } from '../network/queued-destination';
import type { Payload, Target } from './request';

/** One way to post records: where they go, how each is laid out, and what is made of a batch. */
export interface Protocol {
  target(): Target;
  /** The most records in a request. */
  readonly batchCount: number;
  /** The most bytes of lines in a request, unless it has only one. */
  readonly batchBytes: number;
  readonly batchInterval: number;
  readonly gzip?: boolean;
  /** Set if each record is a request. In turn, those could not keep up with a distant server. */
  readonly isUnordered?: boolean;
  /** Gives the layout of a line, from the one that the logger's formats have chosen. */
  layoutFor(chosen?: Layout): Layout;
  /** If present, lays out an info, which no layout then reads. */
  print?(info: Info, origin: Origin | undefined): string;
  encode(batch: Line[]): Payload | Promise<Payload>;
  /** If present, reads from the text of a success how many records the server has refused, and why. */
  rejectedIn?(answer: string): { count: number; reason: string };
}

/** nginx's default limit on a request, and that of several vendors, is a little more. */
export const BATCHES = { batchCount: 10_000, batchBytes: 1_000_000, batchInterval: 1000 };
