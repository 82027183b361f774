import type { Format } from 'logform';

const stock = new WeakMap<Format, Format['transform']>();

/** Notes that huelog has made a format, and that it runs none of the program's code on a record. */
export function markStock<Made extends Format>(format: Made): Made {
  stock.set(format, format.transform);
  return format;
}

/** Any other format is the program's. It may be a scrubber that relies on what winston leaves out. */
export function isStock(format: Format): boolean {
  return stock.has(format) && stock.get(format) === format.transform;
}
