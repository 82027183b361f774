import type * as winston from 'winston';

/** winston's Container, with the types of one entry point. */
export interface ContainerOf<Logger, Options> {
  /** The loggers by id. */
  loggers: Map<string, Logger>;
  /** The options of a logger that is given none. */
  options: Options;
  /** The logger of that id, made now if there is none. */
  add(id: string, options?: Options): Logger;
  /** The same as `add`. */
  get(id: string, options?: Options): Logger;
  /** Whether there is a logger of that id. */
  has(id: string): boolean;
  /** Closes and forgets one logger, or all. */
  close(id?: string): void;
}

/** A class of containers that are filled with loggers from `create`. */
export function containerClass<
  Logger extends winston.Logger,
  Options extends { transports?: unknown },
>(create: (options: Options) => Logger): new (options?: Options) => ContainerOf<Logger, Options> {
  return class Container {
    loggers = new Map<string, Logger>();

    constructor(public options = {} as Options) {}

    add(id: string, options = this.options): Logger {
      const existing = this.loggers.get(id);
      if (existing) return existing;
      const transports = options.transports ?? this.options.transports;
      const logger = create({ ...options, transports });
      logger.on('close', () => this.loggers.delete(id));
      this.loggers.set(id, logger);
      return logger;
    }

    get(id: string, options?: Options): Logger {
      return this.add(id, options);
    }

    has(id: string): boolean {
      return this.loggers.has(id);
    }

    close(id?: string): void {
      for (const [key, logger] of this.loggers) if (!id || key === id) logger.close();
    }
  };
}
