import type { Fields } from './properties';

/** The parts of an error that the layouts show in places of their own. */
export interface ErrorParts {
  type: string;
  message: string;
  stack?: string;
  /** Its own properties, such as `code`. */
  properties: Fields;
  cause?: unknown;
  /** The members of an AggregateError. */
  errors?: unknown[];
}

/** The parts of an error that show, though they are not enumerable. */
export const HIDDEN_PARTS: readonly string[] = ['message', 'stack', 'cause', 'errors'];
