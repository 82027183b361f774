// A program's config stops at its first error. `huelog check` reads a bad one a second time, with
// the same code, inside `collectProblems`: each error is then noted, and reading goes on.
import { ConfigError, joinPath } from '../../validation/config-error';

/** Stands in a config for a value whose error has been noted. */
export const UNREAD = Symbol('unread');

/** Leaves a part of the config whose errors have all been noted. */
export class Abandoned extends Error {}

class TooMany extends Error {}

/** Each error costs a search for its line and its suggestion. */
const MOST_PROBLEMS = 1000;

let noted: ConfigError[] | undefined;

export const isCollecting = (): boolean => noted !== undefined;

/** Throws the error, unless errors are being collected. */
export function refuse(error: ConfigError): void {
  if (!noted) throw error;
  if (noted.length >= MOST_PROBLEMS) throw new TooMany();
  noted.push(error);
}

/** Reads one part of a config. While errors are collected, a part that fails gives undefined. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ConfigError) refuse(error);
    else if (!(error instanceof Abandoned)) throw error;
    return undefined;
  }
}

/** Passes the errors of `read`, thrown or noted, through `change`. */
export function rewording<T>(change: (error: ConfigError) => ConfigError, read: () => T): T {
  const from = noted?.length ?? 0;
  try {
    return read();
  } catch (error) {
    throw error instanceof ConfigError ? change(error) : error;
  } finally {
    noted?.push(...noted.splice(from).map(change));
  }
}

/** Like `attempt`, and puts `path` in front of the path of each error. */
export function attemptAt<T>(path: string, read: () => T): T | undefined {
  const place = (error: ConfigError): ConfigError =>
    new ConfigError(joinPath(path, error.path), error.problem);
  return attempt(() => rewording(place, read));
}

/** Forgets the errors that `read` notes and that only follow from another. */
export function withoutFollowOns<T>(follows: (error: ConfigError) => boolean, read: () => T): T {
  const from = noted?.length ?? 0;
  try {
    return read();
  } finally {
    noted?.push(...noted.splice(from).filter((error) => !follows(error)));
  }
}

/** The errors of `read`, and whether it was stopped because they are too many. */
export function collectProblems(read: () => unknown): { errors: ConfigError[]; isCut: boolean } {
  const errors: ConfigError[] = (noted = []);
  try {
    attempt(read);
    return { errors, isCut: false };
  } catch (error) {
    if (error instanceof TooMany) return { errors, isCut: true };
    throw error;
  } finally {
    noted = undefined;
  }
}
