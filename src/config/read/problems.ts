import { ConfigError, joinPath } from '../../validation/config-error';

/**
 * Gathers the errors of a config, so that reading can go on with its next part. Each part gets a
 * view of the one list, which knows the way to that part.
 */
export class Problems {
  /** @param limit Reading stops at so many errors. */
  constructor(
    private readonly limit: number,
    readonly errors: ConfigError[] = [],
    private readonly fullPath = (path: string): string => path,
  ) {}

  get isFull(): boolean {
    return this.errors.length >= this.limit;
  }

  /** A view whose errors' paths pass through `change`. */
  mapped(change: (path: string) => string): Problems {
    return new Problems(this.limit, this.errors, (path) => this.fullPath(change(path)));
  }

  /** A value has one error at most, since any further one follows from the first. */
  add(error: ConfigError): void {
    const path = this.fullPath(error.path);
    const isKnown = (one: ConfigError): boolean => [one.path, `${one.path}[0]`].includes(path);
    if (this.isFull || this.errors.some(isKnown)) return;
    this.errors.push(new ConfigError(path, error.problem, error.echo));
  }

  /** Reads the part at `path`. If that throws a ConfigError, it is added, and the result is undefined. */
  at<T>(path: string, read: (problems: Problems) => T): T | undefined {
    if (this.isFull) return undefined;
    const inner = this.mapped((rest) => joinPath(path, rest));
    try {
      return read(inner);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      inner.add(error);
      return undefined;
    }
  }
}

/** The result of `read`, which stops at its first error. That is thrown. */
export function orThrow<T>(read: (problems: Problems) => T | undefined): T {
  const problems = new Problems(1);
  const result = problems.at('', read);
  if (problems.isFull) throw problems.errors[0];
  return result as T;
}
