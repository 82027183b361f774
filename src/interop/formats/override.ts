import type { Format } from 'logform';
import { define } from '../../values/properties';

/**
 * Gives a format's `transform`, for a caller that is about to assign another. That one will not be
 * listed, so two formats with the same options stay deep-equal, as tests of winston's expect.
 */
export function takeTransform(format: Format): Format['transform'] {
  const stock = format.transform.bind(format);
  define(format, 'transform', stock, false);
  return stock;
}
