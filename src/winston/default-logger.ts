import { makeLogger } from './logger';
import type { Logger } from './types';

let defaultLogger: Logger | undefined;

/** The logger behind the module-level functions of `huelog/winston`. */
export const theDefault = (): Logger => (defaultLogger ??= makeLogger() as unknown as Logger);
