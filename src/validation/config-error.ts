/** Bad configuration. The message says where it is, what is wrong, and what to write instead. */
export class ConfigError extends Error {
  /** The key that is wrong, such as `handlers.console.formatter`. Empty if there is none. */
  readonly path: string;
  /** The message without the path. */
  readonly problem: string;
  readonly #echo: string | undefined;

  /** @param echo The text from outside huelog that `problem` repeats, if there is any. */
  constructor(path: string, problem: string, echo?: string) {
    super(path === '' ? problem : `${path}: ${problem}`);
    this.path = path;
    this.problem = problem;
    this.#echo = echo;
  }

  /** @internal A config hides it if it came from the environment. */
  get echo(): string | undefined {
    return this.#echo;
  }

  static {
    this.prototype.name = 'ConfigError';
  }
}

export function joinPath(outer: string, inner: string): string {
  return outer === '' || inner === '' || inner.startsWith('[')
    ? outer + inner
    : `${outer}.${inner}`;
}

/** Runs `build`, and puts `path` in front of the path of a ConfigError that it throws. */
export function at<T>(path: string, build: () => T): T {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(joinPath(path, error.path), error.problem, error.echo);
  }
}
