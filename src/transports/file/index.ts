export { File } from './file';
export type { FileOptions } from './options';
export type { QueryOptions } from './query';
export type { LogTail, TailOptions } from './tail';
/** @internal */
export { fileOptions } from './options';
