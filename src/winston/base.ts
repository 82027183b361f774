import type { Transform } from 'node:stream';
import type * as winston from 'winston';

/** winston's class alone. Its main module would also make a default logger. The path is literal, for bundlers. */
export const loadWinstonLogger = (): typeof winston.Logger =>
  require('winston/lib/winston/logger') as typeof winston.Logger;

export const WinstonLogger = loadWinstonLogger();

/** The class that winston's extends. A tool that wraps winston's `write` leaves this one's alone. */
export const WinstonStream = Object.getPrototypeOf(WinstonLogger) as typeof Transform;
