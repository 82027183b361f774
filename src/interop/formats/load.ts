import type { Format } from 'logform';
import { LayoutFormat } from './layout-format';

/** logform, and huelog's repairs to it. A program that has only layouts never loads them. */
export const loadLogform = (): typeof import('./logform') =>
  require('./logform') as typeof import('./logform');

/** A `colorize()` that comes straight from logform counts on the colours that winston registers. */
export function prepareFormat(format: Format | undefined): void {
  if (format && !(format instanceof LayoutFormat)) loadLogform();
}
